"""The co-design panel: the controls that join the numbers to the figures."""

from collections.abc import Callable
from pathlib import Path

import ipywidgets

import mrmc_core as mrmc
from mrmc_apps.figures.convergence import ConvergenceFigure
from mrmc_apps.figures.rates import RatesFigure
from mrmc_apps.live_bokeh import LiveBokeh
from mrmc_apps.panels import controls, words
from mrmc_apps.panels.outcome import Outcome, codesign
from mrmc_apps.runner import LatestRunner

_FIELDS = ("snr_radar_db", "si_db", "par_db")
_CSS = Path(__file__).with_name("panel.css").read_text(encoding="utf-8")


class CodesignPanel(ipywidgets.VBox):  # type: ignore[misc]
    """Three sliders that solve the co-design problem again whenever one moves.

    Parameters
    ----------
    scenario
        Where the sliders start, and the value of every other field. The paper's by default.
    seed
        The draw of the channels.

    Attributes
    ----------
    sliders
        The sliders, by scenario field. Setting a `value` is the same as moving one.
    result
        The result for the sliders as they stand; None while solving, or after an error.
    """

    def __init__(self, scenario: mrmc.Scenario | None = None, *, seed: int = 0) -> None:
        super().__init__()
        self._scenario = mrmc.Scenario() if scenario is None else scenario
        self._seed = seed
        self.result: mrmc.Result | None = None
        self.sliders = {field: controls.slider(field, self._scenario) for field in _FIELDS}
        self._settings = self._read_sliders()

        self._notice = ipywidgets.HTML()
        self._headline = ipywidgets.HTML()
        self._convergence, self._rates = ConvergenceFigure(), RatesFigure()
        self._live = [LiveBokeh(self._convergence.plot), LiveBokeh(self._rates.plot)]
        self._results = ipywidgets.VBox(
            [self._headline, ipywidgets.Box(self._live).add_class("mrmc-figures")]
        ).add_class("mrmc-results")
        dials = [controls.with_help(field, slider) for field, slider in self.sliders.items()]
        self.children = [
            ipywidgets.HTML(f"<style>{_CSS}</style>", layout={"display": "none"}),
            ipywidgets.Box(dials).add_class("mrmc-controls"),
            self._notice,
            self._results,
        ]
        self.add_class("mrmc-panel")

        # The first solve is made here and now: Voila loses what is sent while its page loads.
        self._show(codesign(self._scenario, seed, lambda: False))
        self._runner = LatestRunner(
            self._solve,
            on_start=self._show_working,
            on_result=self._show,
            on_error=self._show_error,
        )
        for slider in self.sliders.values():
            slider.observe(self._moved, names="value")

    def __repr__(self) -> str:
        return "CodesignPanel(): run this cell to move the sliders"

    def wait(self, timeout: float | None = None) -> bool:
        """Block until the panel has caught up with its sliders. False if the time ran out."""
        return self._runner.wait(timeout)

    def _read_sliders(self) -> dict[str, float]:
        # The browser reports 3 as 3.0000000000000004, even while it first draws a slider.
        return {field: round(slider.value, 6) for field, slider in self.sliders.items()}

    def _moved(self, _change: object) -> None:
        settings = self._read_sliders()
        if settings != self._settings:
            self._settings = settings
            self._runner.submit(settings)

    def _solve(self, settings: dict[str, float], is_stale: Callable[[], bool]) -> Outcome:
        return codesign(self._scenario.replace(**settings), self._seed, is_stale)

    def _show_working(self) -> None:
        self.result = None
        self._results.add_class("mrmc-stale")
        self._notice.value = words.working()

    def _show(self, outcome: Outcome) -> None:
        with self._live[0].batch(), self._live[1].batch():
            self._convergence.show(outcome.result.history)
            self._rates.show(outcome.scenario, outcome.result.metrics)
        self._headline.value = words.headline(outcome)
        self._results.remove_class("mrmc-stale")
        self._notice.value = words.verdict(outcome)
        self.result = outcome.result

    def _show_error(self, error: Exception) -> None:
        self._results.add_class("mrmc-stale")
        self._notice.value = words.failure(error)
