"""The co-design panel: three sliders, the solver's progress and each user's rate."""

import mrmc_core as mrmc
from mrmc_apps.figures.convergence import ConvergenceFigure
from mrmc_apps.figures.rates import RatesFigure
from mrmc_apps.job import Job
from mrmc_apps.panels import controls, words
from mrmc_apps.panels.base import Panel, Settings
from mrmc_apps.panels.outcome import Outcome, codesign

_FIELDS = ("snr_radar_db", "si_db", "par_db")


class CodesignPanel(Panel[Outcome]):
    """Three sliders that solve the co-design problem again whenever one moves.

    Parameters
    ----------
    scenario
        Where the sliders start, and the value of every other field. The paper's by default.
    seed
        The draw of the channels.
    """

    def __init__(self, scenario: mrmc.Scenario | None = None, *, seed: int = 0) -> None:
        self._scenario = mrmc.Scenario() if scenario is None else scenario
        self._seed = seed
        self._convergence, self._rates = ConvergenceFigure(), RatesFigure()
        super().__init__(
            {name: controls.for_field(name, self._scenario) for name in _FIELDS},
            [self._convergence.plot, self._rates.plot],
            pace="slow",
        )
        self.sliders = self.controls

    @property
    def result(self) -> mrmc.Result | None:
        """The result for the sliders as they stand; None while solving, or after an error."""
        outcome = self.numbers
        return None if outcome is None else outcome.result

    def compute(self, settings: Settings, job: Job) -> Outcome:
        return codesign(self._scenario.replace(**settings), self._seed, job.should_stop)

    def show(self, numbers: Outcome) -> None:
        self._convergence.show(numbers.result.history)
        self._rates.show(numbers.scenario, numbers.result.metrics)

    def headline(self, numbers: Outcome) -> str:
        return words.headline(numbers)

    def verdict(self, numbers: Outcome) -> str:
        return words.verdict(numbers)
