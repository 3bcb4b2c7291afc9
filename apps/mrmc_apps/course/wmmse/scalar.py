"""One symbol and one antenna: the error's parabola, and the tangent under -ln e."""

from typing import Any, NamedTuple

import numpy as np
from bokeh.models import ColumnDataSource, Range1d

from mrmc_apps.course.wmmse.bound import BEST, BOUND
from mrmc_apps.figures import style
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings
from mrmc_core.linalg import Real

_NOISE = 0.25  # r, with g = 1: the best filter is 0.8, its error 0.2, and the best weight 5
_BEST_FILTER, _LEAST_ERROR = 1 / (1 + _NOISE), _NOISE / (1 + _NOISE)


class Choice(NamedTuple):
    """A filter and a weight, with the error and the bound in nats that they give."""

    filter: float
    weight: float
    error: float
    bound: float


def _error(filter: Real | float) -> Real:
    return np.asarray((1 - filter) ** 2 + _NOISE * filter**2)


def _tangent(weight: float, error: Real | float) -> Real:
    return np.asarray(np.log(weight) - weight * error + 1)


class ScalarFigures:
    """The error against the filter, and the bound against the error."""

    def __init__(self) -> None:
        self.error, self.bound, self.tangent = (
            ColumnDataSource({"x": [], "y": []}) for _ in range(3)
        )
        self.errors = style.blank_plot(
            "The filter sets the error",
            "Filter u",
            "Mean squared error e",
            y_range=Range1d(start=0, end=1.05),
        )
        self.bounds = style.blank_plot(
            "The weight picks a tangent",
            "Mean squared error e",
            "Information (nat)",
            x_range=Range1d(start=0, end=1),
            y_range=Range1d(start=-1.9, end=3.2),
        )
        filters, errors = np.linspace(0, 1.6, 81), np.geomspace(0.03, 1, 81)
        parabola = self.errors.line(filters, _error(filters), color=style.INK, line_width=2.5)
        curve = self.bounds.line(errors, -np.log(errors), color=style.INK, line_width=2.5)
        line = self.bounds.line(source=self.tangent, color=BOUND, line_width=3, line_dash="dashed")
        star: dict[str, Any] = {"marker": "star", "size": 19, "color": BEST}
        dot: dict[str, Any] = {"size": 10, "color": BOUND, "line_color": style.INK}
        left: dict[str, Any] = {
            "Error": parabola,
            "MMSE filter": self.errors.scatter([_BEST_FILTER], [_LEAST_ERROR], **star),
            "Your filter": self.errors.scatter(source=self.error, **dot),
        }
        right: dict[str, Any] = {
            "−ln e": curve,
            "Tangent": line,
            "True MI": self.bounds.scatter([_LEAST_ERROR], [-np.log(_LEAST_ERROR)], **star),
            "Your bound": self.bounds.scatter(source=self.bound, **dot),
        }
        style.add_legend(self.errors, left)
        style.add_legend(self.bounds, right)

    def show(self, choice: Choice) -> None:
        """Draw one choice of filter and weight."""
        ends = np.array([0.0, 1.0])
        self.tangent.data = {"x": ends, "y": _tangent(choice.weight, ends)}
        self.error.data = {"x": [choice.filter], "y": [choice.error]}
        self.bound.data = {"x": [choice.error], "y": [choice.bound]}


class ScalarPanel(Panel[Choice]):
    """Raise the bound to the true information by hand."""

    def __init__(self) -> None:
        self._figures = ScalarFigures()
        super().__init__(
            {
                "filter": controls.number("Filter u", 0.25, 1.35, 0.4, 0.05, "The estimate is uy."),
                "weight": controls.number(
                    "Weight w", 0.5, 8, 1, 0.25, "The tangent’s slope is −w."
                ),
            },
            [self._figures.errors, self._figures.bounds],
        )

    def compute(self, settings: Settings, job: Job) -> Choice:
        error = float(_error(settings["filter"]))
        bound = float(_tangent(settings["weight"], error))
        return Choice(settings["filter"], settings["weight"], error, bound)

    def show(self, numbers: Choice) -> None:
        self._figures.show(numbers)

    def caption(self, numbers: Choice) -> str:
        truth, allowed = -np.log(_LEAST_ERROR), -np.log(numbers.error)
        lead = f"The true MI is {truth:.3f} nat and your bound is <b>{numbers.bound:.3f} nat</b>."
        if truth - numbers.bound < 1e-9:
            return f"{lead} They touch: this is the MMSE filter, and w = 1/e."
        return (
            f"{lead} The filter loses {abs(truth - allowed):.3f} nat, "
            f"and the weight another {abs(allowed - numbers.bound):.3f}."
        )
