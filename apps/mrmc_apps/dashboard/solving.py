"""The solve that all tabs share, and what makes a panel a tab."""

import time
from typing import Any, NamedTuple

import mrmc_core as mrmc
from mrmc_apps.dashboard import caps
from mrmc_apps.dashboard.settings import Settings
from mrmc_apps.job import Job
from mrmc_apps.panels import base, notices
from mrmc_apps.studies.versus import Versus, versus

_QUIET_SECONDS = 0.7  # a solve that ends sooner reports no progress


class Solved(NamedTuple):
    """Settings with their numbers."""

    settings: Settings
    numbers: Versus


class Solver:
    """Solves from a cold start, and keeps the latest answer for the next tab that asks."""

    def __init__(self) -> None:
        self._latest: Solved | None = None

    def known(self, settings: Settings) -> Solved | None:
        """Return the answer for these settings, if it is at hand."""
        latest = self._latest
        return latest if latest and latest.settings == settings else None

    def solve(self, settings: Settings, job: Job) -> Solved:
        """Return the answer for these settings. Progress is counted in steps of the search."""
        if known := self.known(settings):
            return known
        scenario, channels, _ = settings.scene()
        limit, loud_from = caps.ITERATIONS[settings.method], time.monotonic() + _QUIET_SECONDS

        def report(now: mrmc.Iterate) -> None:
            if time.monotonic() > loud_from:
                job.progress(now.iteration, limit)

        options = {"method": settings.method, "max_iterations": limit, "callback": report}
        numbers = versus(scenario, channels, job, settings.false_alarm, **options)
        self._latest = solved = Solved(settings, numbers)
        return solved


class Follower(base.Panel[Any]):
    """A panel that follows the page's settings. `compute` finds them in `wanted`."""

    wanted: Settings | None = None

    def follow(self, settings: Settings) -> None:
        """Catch up with the settings, unless the panel already shows them."""
        if settings != self.wanted or self.numbers is None:
            self.wanted = settings
            self.refresh()


class SolvedPanel(Follower):
    """A tab that shows the shared solve and nothing else."""

    def __init__(self, solver: Solver, figures: list[Any]) -> None:
        self._solver = solver
        super().__init__({}, figures, pace="slow", start=False)

    def compute(self, settings: base.Settings, job: Job) -> Solved:
        assert self.wanted is not None
        return self._solver.solve(self.wanted, caps.limited(job))

    def _advance(self, done: int, total: int, so_far: object) -> None:
        steps = f"Step {done} of at most {total}. Anything faded is for the earlier settings."
        self._say(notices.notice("working", "Working…", steps), "Stop")
