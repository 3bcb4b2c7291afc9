"""Co-design against its rivals over several draws, which all of them share."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

import mrmc_core as mrmc
from mrmc_apps.job import Job
from mrmc_apps.studies.rivals import RIVALS, Scene, Score, attempt
from mrmc_apps.sweeps.summary import Estimate, estimate
from mrmc_apps.sweeps.trial import CODESIGN
from mrmc_core import checks
from mrmc_core.linalg import Real

Quantity = Literal["cwsm", "rate", "detection"]
Draw = dict[str, Score | None]  # None where the sizes rule a scheme out

COMPARED = (CODESIGN, *RIVALS)


@dataclass(frozen=True)
class Comparison:
    """The draws that are done. Infeasible designs stay in every mean, as in a sweep."""

    draws: tuple[Draw, ...]
    csi_error: float
    false_alarm: float
    given: bool  # whether the channels were given, and so are the same in every draw

    @property
    def schemes(self) -> list[str]:
        """The schemes that the sizes allow."""
        return [scheme for scheme, one in self.draws[0].items() if one is not None]

    def values(self, scheme: str, quantity: Quantity | Literal["feasible"]) -> Real:
        """Return one figure from each draw."""
        return np.array([getattr(draw[scheme], quantity) for draw in self.draws], dtype=float)

    def leads(self, rival: str, quantity: Quantity) -> Real:
        """Return the co-design's figure less a rival's, draw by draw, so that luck cancels."""
        return self.values(CODESIGN, quantity) - self.values(rival, quantity)

    def lead(self, rival: str, quantity: Quantity) -> Estimate:
        """Return the mean of the `leads`, with its 95% interval."""
        return estimate(self.leads(rival, quantity))

    def infeasible(self, scheme: str) -> int:
        """Return in how many draws a scheme misses a guarantee on the true channels."""
        return int((self.values(scheme, "feasible") == 0).sum())


class Contest:
    """All schemes on the draws from a scene's seed upwards. A finished draw is kept.

    Channels that are not the seed's own draw have no others like them. Every draw then uses them,
    with a new CSI error; without an error there is one draw only.
    """

    def __init__(self, scene: Scene, false_alarm: float = 0.01) -> None:
        self.scene, self.false_alarm, self.given = scene, false_alarm, not scene.is_drawn
        self._done: dict[tuple[int, float], Draw] = {}

    def run(self, draws: int, csi_error: float = 0.0, job: Job | None = None) -> Comparison:
        """Return the comparison. After each draw, the job is told the comparison so far."""
        job = job or Job()
        draws = checks.whole("draws", draws, 1)
        count = 1 if self.given and not csi_error else draws
        finished: list[Draw] = []

        def so_far() -> Comparison:
            return Comparison(tuple(finished), csi_error, self.false_alarm, self.given)

        for number in range(count):
            if (number, csi_error) not in self._done:
                scene, draw = self._scene(number), {}
                for done, scheme in enumerate(COMPARED, start=number * len(COMPARED)):
                    job.progress(done, count * len(COMPARED), so_far() if finished else None)
                    draw[scheme] = attempt(scene, scheme, self.false_alarm, job, csi_error)
                self._done[number, csi_error] = draw
            finished.append(self._done[number, csi_error])
        return so_far()

    def _scene(self, number: int) -> Scene:
        scenario, channels, first = self.scene
        seed = first + number
        return Scene(scenario, channels if self.given else mrmc.draw_channels(scenario, seed), seed)
