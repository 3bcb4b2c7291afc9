"""One budget of SNR, shared among more or fewer directions: bits and detections disagree."""

from typing import NamedTuple

import numpy as np
import scipy
from bokeh.models import ColumnDataSource, DataRange1d, Range1d

from mrmc_apps.figures import style
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings
from mrmc_core.linalg import Real

DIRECTIONS = np.arange(1.0, 33.0)


class Spread(NamedTuple):
    """Both scores, for each number of `DIRECTIONS`."""

    bits: Real
    detection: Real


def spread(total: float, false_alarm: float) -> Spread:
    """Return the scores when equal eigenvalues add up to `total`. The statistic is then gamma."""
    each = total / DIRECTIONS
    threshold = scipy.special.gammainccinv(DIRECTIONS, false_alarm)
    detection = scipy.special.gammaincc(DIRECTIONS, threshold / (1 + each))
    return Spread(np.log2(1 + each) * DIRECTIONS, detection)


class SpreadPanel(Panel[Spread]):
    """Information and detection against the number of directions that share the echo."""

    def __init__(self) -> None:
        self._all, self._best = (
            [ColumnDataSource({"r": [], "score": []}) for _ in Spread._fields] for _ in range(2)
        )
        across = "Directions r that share the SNR equally"
        plots = [
            style.blank_plot("Information", across, "MI (bit)", y_range=DataRange1d(start=0)),
            style.blank_plot(
                "Detection", across, "Chance of detection", y_range=Range1d(start=-0.04, end=1.04)
            ),
        ]
        for plot, every, best in zip(plots, self._all, self._best, strict=True):
            plot.line("r", "score", source=every, color=style.RADAR, line_width=2)
            dots = plot.scatter("r", "score", source=every, color=style.RADAR, size=6)
            top = plot.scatter("r", "score", source=best, marker="star", size=18, color=style.INK)
            style.add_legend(plot, {"Each choice": dots, "The best": top})
        rates = {f"1 in {10**n:,}": 10.0**-n for n in range(1, 7)}
        super().__init__(
            {
                "snr": controls.number("Total SNR, the sum of all λ (dB)", 0, 16, 13),
                "false_alarm": controls.scale("False alarms", rates, rates["1 in 1,000"]),
            },
            plots,
        )

    def compute(self, settings: Settings, job: Job) -> Spread:
        return spread(10 ** (settings["snr"] / 10), settings["false_alarm"])

    def show(self, numbers: Spread) -> None:
        for scores, every, best in zip(numbers, self._all, self._best, strict=True):
            every.data = {"r": DIRECTIONS, "score": scores}
            best.data = {"r": [int(DIRECTIONS[scores.argmax()])], "score": [float(scores.max())]}

    def caption(self, numbers: Spread) -> str:
        return " ".join(
            f"{name} is best with <b>r = {DIRECTIONS[best]:.0f}</b>: {numbers.bits[best]:.1f} bit, "
            f"and a chance of detection of {numbers.detection[best]:.3f}."
            for name, best in (
                ("Information", numbers.bits.argmax()),
                ("Detection", numbers.detection.argmax()),
            )
        )
