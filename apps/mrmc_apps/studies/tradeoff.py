"""Data rate against detection, as weight moves from the cell to the radar."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

import mrmc_core as mrmc
from mrmc_apps.job import Job
from mrmc_apps.studies.priority import with_radar_share
from mrmc_apps.studies.rivals import RIVALS, Scene, Score, attempt, score

# Closer near 1: the cell's information is summed over all frames, so it gives way late.
SHARES = (0.0, 0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 1.0)


@dataclass(frozen=True)
class TradeOff:
    """One scene's designs, or as many as are done."""

    scenario: mrmc.Scenario
    false_alarm: float
    current: Score  # for the scenario's own weights
    sweep: Mapping[float, Score] = field(default_factory=dict)  # by the radar's share of the weight
    rivals: Mapping[str, Score | None] = field(default_factory=dict)  # None if ruled out
    finished: bool = False


def trade_off(
    scene: Scene,
    false_alarm: float = 0.01,
    job: Job | None = None,
    design: mrmc.Design | None = None,
) -> TradeOff:
    """Solve for the scenario's weights unless given their design, then each share and rival."""
    job = job or Job()
    scenario = scene.scenario
    shares = SHARES if scenario.ul_users + scenario.dl_users else ()
    total = 1 + len(shares) + len(RIVALS)
    if design is None:
        design = job.solve(scenario, scene.channels).design
    found = TradeOff(scenario, false_alarm, score(scene, design, false_alarm))
    for done, share in enumerate(shares, start=1):
        job.progress(done, total, found)
        found = replace(
            found, sweep={**found.sweep, share: at_share(scene, share, false_alarm, job)}
        )
    for done, rival in enumerate(RIVALS, start=1 + len(shares)):
        job.progress(done, total, found)
        outcome = attempt(scene, rival, false_alarm, job)
        found = replace(found, rivals={**found.rivals, rival: outcome})
    return replace(found, finished=True)


def at_share(scene: Scene, share: float, false_alarm: float, job: Job) -> Score:
    """Score the co-design in which the radar has this share of weights that sum to 1."""
    weighted = scene._replace(scenario=with_radar_share(scene.scenario, share))
    return score(weighted, job.solve(weighted.scenario, scene.channels).design, false_alarm)


def dominates(one: Score, other: Score) -> bool:
    """Whether a design is ahead in rate or in detection, and behind in neither."""
    ours, theirs = (one.rate, one.detection), (other.rate, other.detection)
    return ours != theirs and ours[0] >= theirs[0] and ours[1] >= theirs[1]


def frontier(scores: Sequence[Score]) -> list[Score]:
    """Return, by rising rate, the designs that keep the guarantees and that no such one beats."""
    feasible = [one for one in scores if one.feasible]
    best = [one for one in feasible if not any(dominates(other, one) for other in feasible)]
    return sorted(best, key=lambda one: one.rate)


def is_beyond(one: Score, line: Sequence[Score]) -> bool:
    """Whether a design lies visibly above a frontier's line, or to the right of its end."""
    if not line:
        return False
    reached = np.interp(one.rate, [s.rate for s in line], [s.detection for s in line])
    return bool(one.detection > reached + 0.005 or one.rate > 1.005 * line[-1].rate)
