"""The bound touching the true CWSM along a line, and the climb from one bound to the next."""

import numpy as np
from bokeh.models import ColumnDataSource, Range1d

from mrmc_apps.course.wmmse.bound import BEST, BOUND
from mrmc_apps.course.wmmse.climb import GRID, Climb, climb
from mrmc_apps.figures import style
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings

_LAST = 12
_FINE = np.linspace(0, 1, 201)


class TouchFigures:
    """The score and its bound against the position, and the score against the iteration."""

    def __init__(self) -> None:
        self.truth, self.bound, self.top = (ColumnDataSource({"x": [], "y": []}) for _ in range(3))
        self.path, self.scores = (
            ColumnDataSource({"x": [], "y": [], "size": []}) for _ in range(2)
        )
        self.promises = ColumnDataSource({"x": [], "y": []})
        self._heights = Range1d(), Range1d()
        self.slice = style.blank_plot(
            "A parabola under the true score",
            "Downlink balance (0: all to user 1; 1: all to user 0)",
            "CWSM (bit)",
            x_range=Range1d(start=-0.03, end=1.03),
            y_range=self._heights[0],
        )
        self.history = style.blank_plot(
            "Each step gains at least what the bound promised",
            "Iteration",
            "CWSM (bit)",
            x_range=Range1d(start=-0.5, end=_LAST + 1.5),
            y_range=self._heights[1],
        )
        truth = self.slice.line(source=self.truth, color=style.INK, line_width=2.5)
        bound = self.slice.line(source=self.bound, color=BOUND, line_width=3, line_dash="dashed")
        here = self.slice.scatter(source=self.path, size="size", color=style.INK)
        top, promised = (
            plot.scatter(source=source, marker="triangle", size=11, color=BEST)
            for plot, source in ((self.slice, self.top), (self.history, self.promises))
        )
        self.history.line(source=self.scores, color=style.INK)
        reached = self.history.scatter(source=self.scores, size="size", color=style.INK)
        style.add_legend(
            self.slice, {"True score": truth, "Bound": bound, "Design": here, "Bound’s top": top}
        )
        style.add_legend(self.history, {"Reached": reached, "Promised by the bound": promised})

    def show(self, walk: Climb) -> None:
        """Draw the iterations so far, and the last one's bound."""
        low, span = walk.line.cwsm.min(), np.ptp(walk.line.cwsm)
        for heights in self._heights:
            heights.update(start=low - 0.45 * span, end=low + 1.1 * span)
        count = np.arange(len(walk.cwsm))
        self.truth.data = {"x": GRID, "y": walk.line.cwsm}
        self.bound.data = {"x": _FINE, "y": np.polyval(walk.parabolas[-1], _FINE)}
        self.top.data = {"x": walk.top[-1:], "y": walk.promised[-1:]}
        self.promises.data = {"x": count + 1, "y": walk.promised}
        size = np.where(count == count[-1], 10, 6)
        self.path.data = {"x": walk.position, "y": walk.cwsm, "size": size}
        self.scores.data = {"x": count, "y": walk.cwsm, "size": size}


class TouchPanel(Panel[Climb]):
    """Choose where to build the bound, then climb from bound to bound."""

    def __init__(self) -> None:
        self._figures = TouchFigures()
        super().__init__(
            {
                "start": controls.number(
                    "Starting balance", 0, 1, 0.62, 0.02, "Where the first bound is built."
                ),
                "iterations": controls.player("Iteration", _LAST),
                "snr_db": controls.number(
                    "Every transmitter’s SNR (dB)", -5, 20, 0, 5, "Power over noise, for all."
                ),
            },
            [self._figures.slice, self._figures.history],
        )

    def compute(self, settings: Settings, job: Job) -> Climb:
        return climb(**settings)

    def show(self, numbers: Climb) -> None:
        self._figures.show(numbers)

    def caption(self, numbers: Climb) -> str:
        here, top, score = numbers.position[-1], numbers.top[-1], numbers.cwsm[-1]
        touch = (
            f"At balance {here:.3f} the bound and the true score are both <b>{score:.3f} bit</b>."
        )
        if abs(top - here) < 1e-9:
            return f"{touch} The bound is highest right here, so the climb has ended."
        return (
            f"{touch} The bound’s top, at {top:.3f}, promises {numbers.promised[-1]:.3f} bit. "
            f"The true score there is {numbers.line.at(top).cwsm:.3f} bit."
        )
