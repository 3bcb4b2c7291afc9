"""Inside the design: six figures of the co-design, each above what it shows."""

import contextlib
from html import escape

import ipywidgets
import numpy as np

import mrmc_core as mrmc
from mrmc_apps.dashboard.overview import verdict
from mrmc_apps.dashboard.solving import Solved, SolvedPanel, Solver
from mrmc_apps.figures import style
from mrmc_apps.figures.code import PulsePhaseFigure, PulsePowerFigure
from mrmc_apps.figures.convergence import ConvergenceFigure
from mrmc_apps.figures.interference import InterferenceFigure
from mrmc_apps.figures.rates import RatesFigure
from mrmc_apps.figures.roc import RocFigure
from mrmc_apps.live_bokeh import LiveBokeh
from mrmc_apps.panels.versus_words import chance_text
from mrmc_apps.studies.versus import Versus

_FALSE_ALARMS = np.logspace(-6, 0, 25)
_CURVES = ("Co-design", "Separate design")
_LOOKS = [(style.INK, "solid"), ("#56B4E9", "dashed")]  # as on the other tabs
_SLANTED_FROM = 6  # users, whose names no longer fit side by side


class Inside(SolvedPanel):
    """What each user gets, the ROC, the interference, the search and the radar's code."""

    def __init__(self, solver: Solver) -> None:
        self.rates = RatesFigure()
        self.roc = RocFigure(_CURVES, marked="As on the Overview", looks=_LOOKS)
        self.interference, self.search = InterferenceFigure(), ConvergenceFigure()
        self.powers, self.phases = PulsePowerFigure(), PulsePhaseFigure()
        drawn = self.rates, self.roc, self.interference, self.search, self.powers, self.phases
        self._plots = [LiveBokeh(figure.plot) for figure in drawn]
        self._notes = [ipywidgets.HTML() for _ in drawn]
        cards = [ipywidgets.VBox(pair) for pair in zip(self._plots, self._notes, strict=True)]
        super().__init__(solver, cards)
        self.add_class("mrmc-inside")

    def show(self, numbers: Solved) -> None:
        found = numbers.numbers
        scenario, ours = found.scenario, found.together
        scores = dict(zip(_CURVES, (ours, found.apart), strict=True))
        curves = {
            name: mrmc.detection_probability(scenario, found.channels, s.design, _FALSE_ALARMS)
            for name, s in scores.items()
        }
        marked = {name: (found.false_alarm, s.detection) for name, s in scores.items()}
        with contextlib.ExitStack() as batches:
            for plot in self._plots:
                batches.enter_context(plot.batch())
            self.rates.show(scenario, ours.metrics)
            slope = 1.0 if ours.users >= _SLANTED_FROM else 0.0
            self.rates.plot.xaxis.major_label_orientation = slope
            self.roc.show(_FALSE_ALARMS, curves, marked)
            self.interference.show(ours.heard)
            self.search.show(found.result.history)
            self.powers.show(scenario, ours.design.code)
            self.phases.show(scenario, ours.design.code)
        for note, words in zip(self._notes, _explanations(found), strict=True):
            note.value = f'<div class="mrmc-note">{escape(words)}</div>'

    def verdict(self, numbers: Solved) -> str:
        return verdict(numbers.numbers.result)


def _explanations(found: Versus) -> list[str]:
    scenario, metrics, result = found.scenario, found.together.metrics, found.result
    rates = np.hstack([metrics.rate_ul, metrics.rate_dl])
    at_limit = int((metrics.slack_par < 1e-3).sum())
    return [
        "A frame is the time from one radar pulse to the next, and a guarantee must hold in "
        f"every frame. The lowest rate is {rates.min():.2f} bit/s/Hz."
        if rates.size
        else "There are no users.",
        f"Accepting more false alarms finds more targets. At {100 * found.false_alarm:g}%, "
        f"co-design finds {chance_text(found.together.detection)} of them and the separate "
        f"design {chance_text(found.apart.detection)}.",
        "Powers at the antennas, before any filter. A receiver can reject interference that is "
        "louder than its signal, if the design makes the two arrive differently.",
        "The score adds up what the radar learns and what the users exchange. The first guess "
        f"scored {result.history['cwsm'][0]:.1f} bit, and the design scores {result.cwsm:.1f}.",
        "An amplifier limits how far one pulse may rise above the average (PAR). Transmitters "
        f"at that limit: {at_limit} of {scenario.radar_tx}.",
        "The phases set the target’s echo apart from clutter and from the cell’s signals, and "
        "steer each pulse as the cell hears it.",
    ]
