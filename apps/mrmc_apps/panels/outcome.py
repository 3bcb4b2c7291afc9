"""From settings to numbers: the part of the co-design panel that needs no widget."""

from collections.abc import Callable
from dataclasses import dataclass

import mrmc_core as mrmc


@dataclass(frozen=True)
class Outcome:
    """A solved scenario."""

    scenario: mrmc.Scenario
    result: mrmc.Result


def codesign(scenario: mrmc.Scenario, seed: int, should_stop: Callable[[], bool]) -> Outcome:
    """Solve from a cold start, so that the numbers depend on nothing but the settings."""
    channels = mrmc.draw_channels(scenario, seed=seed)  # si_db acts here
    result = mrmc.solve(scenario, channels, callback=lambda _iterate: should_stop())
    return Outcome(scenario, result)
