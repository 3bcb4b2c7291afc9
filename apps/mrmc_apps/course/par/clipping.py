"""The clipping loop one pass at a time, beside the shortcut that clips and rescales everything."""

from typing import NamedTuple

import numpy as np
from bokeh.models import Range1d

import mrmc_core as mrmc
from mrmc_apps.course.par import drawing
from mrmc_apps.course.par.plane import CODES, PULSES
from mrmc_apps.figures import style
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings
from mrmc_core.linalg import Real

_WANTED = np.abs(CODES["Uneven pulses"])


def clipping_loop(sizes: Real, par: float, passes: int) -> Real:
    """Return the magnitudes after some passes, each of which pins one more at the peak.

    `sizes` are positive, and their mean square is 1, as is the result's.
    """
    now, free = sizes.copy(), np.ones(len(sizes), dtype=bool)
    for _ in range(passes):
        if now.max() ** 2 <= par * (1 + 1e-12):
            break
        free[now.argmax()] = False
        scale = np.sqrt((len(sizes) - par * (~free).sum()) / (sizes[free] ** 2).sum())
        now = np.where(free, scale * sizes, np.sqrt(par))
    return now


def clip_and_rescale(sizes: Real, par: float, passes: int) -> Real:
    """The same for passes that clip every magnitude and then scale them all up again."""
    for _ in range(passes):
        sizes = np.minimum(sizes, np.sqrt(par))
        sizes = sizes / np.sqrt(np.mean(sizes**2))
    return sizes


_METHODS = {"Pin one, rescale the free": clipping_loop, "Clip all, rescale all": clip_and_rescale}


class Pass(NamedTuple):
    """The magnitudes after a pass, and those of the nearest allowed code."""

    sizes: Real
    nearest: Real
    par: float


class RuleFigure:
    """Each pulse's magnitude as sent against its magnitude as wanted."""

    def __init__(self) -> None:
        self.pulses, self.rule, self.limit = drawing.points(3)
        plot = self.plot = style.blank_plot(
            "The goal: one slope, then a ceiling",
            "Wanted magnitude (× RMS amplitude)",
            "Sent magnitude (× RMS amplitude)",
            x_range=Range1d(start=0, end=2.3),
            y_range=Range1d(start=0, end=2.3),
        )
        plot.height = 420
        rule = plot.line(source=self.rule, color=drawing.GREY, line_width=5, line_alpha=0.6)
        limit = plot.line(source=self.limit, color=style.INK, line_dash="dashed", line_width=2)
        pulses = plot.scatter(source=self.pulses, size=13, marker="diamond", color=style.RADAR)
        style.add_legend(plot, {"Pulses now": pulses, "Nearest allowed code": rule, "Limit": limit})

    def show(self, now: Pass) -> None:
        """Draw the pulses against the rule that the projection follows."""
        peak, slope = np.sqrt(now.par), (now.nearest / _WANTED).max()
        self.pulses.data = {"x": _WANTED, "y": now.sizes}
        self.rule.data = {"x": [0, peak / slope, 2.3], "y": [0, peak, peak]}
        self.limit.data = {"x": [0, 2.3], "y": [peak, peak]}


class ClippingPanel(Panel[Pass]):
    """Step through the loop, or through the shortcut."""

    def __init__(self) -> None:
        self._bars = drawing.PowerBars("The powers after this pass", PULSES, 4.8)
        self._rule = RuleFigure()
        super().__init__(
            {
                "passes": controls.player("Pass", PULSES, 1, pause_ms=900),
                "par_db": controls.number("Peak limit (PAR, dB)", 0, 6, 2, 0.5),
                "method": controls.choice("Method", {n: n for n in _METHODS}, next(iter(_METHODS))),
            },
            [self._bars.plot, self._rule.plot],
        )

    def compute(self, settings: Settings, job: Job) -> Pass:
        par = 10 ** (settings["par_db"] / 10)
        sizes = _METHODS[settings["method"]](_WANTED, par, settings["passes"])
        return Pass(sizes, np.abs(mrmc.project_par(_WANTED, PULSES, par)), par)

    def show(self, numbers: Pass) -> None:
        self._bars.show(_WANTED**2, numbers.sizes**2, numbers.par)
        self._rule.show(numbers)

    def caption(self, numbers: Pass) -> str:
        over = numbers.sizes**2 / numbers.par - 1
        scale = (numbers.sizes / _WANTED).max()
        lead = f"The energy is right, and the weakest pulse is {scale:.2f} times its wanted size."
        if over.max() < 1e-9:
            return f"{lead} <b>No pulse is over the limit: done.</b>"
        return (
            f"{lead} <b>Over the limit: {(over >= 1e-9).sum()} of {PULSES}.</b> "
            f"Pulse {over.round(9).argmax()} has {100 * over.max():.3g}% too much power."
        )
