"""The unit of work: one scheme's design for one draw, scored on the true channels."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import mrmc_core as mrmc

CODESIGN = "codesign"
SCHEMES = (CODESIGN, *mrmc.BASELINES)


class Solved(NamedTuple):
    """`result` is what the designer believes, and `truth` what the real `channels` give."""

    channels: mrmc.Channels
    result: mrmc.Result
    truth: mrmc.Metrics

    def scores(self) -> dict[str, Any]:
        """Return the figures that every table keeps."""
        return {
            "status": str(self.result.status),
            "feasible": self.truth.feasible,
            "cwsm": self.truth.cwsm,
            "radar": self.truth.radar,
            "uplink": self.truth.uplink,
            "downlink": self.truth.downlink,
            "shortfall": self.truth.shortfall,
            "iterations": self.result.iterations,
            "sweeps": int(self.result.history["sweeps"][-1]),
        }


@dataclass(frozen=True)
class Trial:
    """The seed fixes the channels and their error, so schemes with one seed meet one scene."""

    scenario: mrmc.Scenario
    scheme: str
    seed: int
    csi_error: float

    def solve(self, **options: Any) -> Solved:
        """Design on the estimated channels. The options are those of `mrmc.solve`."""
        known = channels = mrmc.draw_channels(self.scenario, self.seed)
        if self.csi_error:
            known = mrmc.estimate_channels(self.scenario, channels, self.csi_error, self.seed)
        baseline = None if self.scheme == CODESIGN else self.scheme
        result = mrmc.solve(self.scenario, known, baseline=baseline, seed=self.seed, **options)
        return Solved(channels, result, mrmc.evaluate(self.scenario, channels, result.design))
