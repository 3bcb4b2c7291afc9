"""The lessons' trade-off and comparison panels as tabs, which follow the page's settings."""

from mrmc_apps.dashboard import caps
from mrmc_apps.dashboard.settings import Settings
from mrmc_apps.dashboard.solving import Follower, Solver
from mrmc_apps.job import Job
from mrmc_apps.panels import base
from mrmc_apps.panels.compare import Compared, ComparePanel
from mrmc_apps.panels.tradeoff import TradeOffPanel
from mrmc_apps.studies.compare import Contest
from mrmc_apps.studies.rivals import Scene
from mrmc_apps.studies.tradeoff import TradeOff, trade_off


class TradeOffTab(Follower, TradeOffPanel):
    """The frontier, on which the current point is the first screen's design."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        super().__init__(start=False)

    def compute(self, settings: base.Settings, job: Job) -> TradeOff:
        assert self.wanted is not None
        job = caps.limited(job)
        wanted, found = self._solver.solve(self.wanted, Job(job.should_stop))
        scene = Scene(found.scenario, found.channels, wanted.seed)
        return trade_off(scene, wanted.false_alarm, job, found.result.design)

    def caption(self, numbers: TradeOff) -> str:
        note = " The current design is the paper’s method’s; all others are the fast method’s."
        return super().caption(numbers) + note * _by_paper(self.wanted)


class CompareTab(Follower, ComparePanel):
    """All designs over several draws, of which the first is the first screen's."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        super().__init__(start=False)

    def follow(self, settings: Settings) -> None:
        if settings != self.wanted:
            scenario, channels, _ = settings.scene()
            self._contest = Contest(Scene(scenario, channels, settings.seed), settings.false_alarm)
        super().follow(settings)

    def compute(self, settings: base.Settings, job: Job) -> Compared:
        assert self.wanted is not None
        job = caps.limited(job)
        self._solver.solve(self.wanted, Job(job.should_stop))  # the downloads need it
        return super().compute(settings, job)

    def headline(self, numbers: Compared) -> str:
        note = "This tab always uses the fast method, as the paper’s would take too long."
        return super().headline(numbers) + note * _by_paper(self.wanted)


def _by_paper(settings: Settings | None) -> bool:
    return settings is not None and settings.method == "paper"
