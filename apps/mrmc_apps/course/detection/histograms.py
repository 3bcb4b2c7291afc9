"""The statistic's two histograms, cut by a threshold."""

import numpy as np
from bokeh.models import ColumnDataSource, Range1d

from mrmc_apps.figures import style
from mrmc_core.linalg import Real

_TOP = 1.8
_LOOKS = {"No target": (style.INK, None), "Target": (style.RADAR, "/")}


class HistogramsFigure:
    """An outline for each hypothesis, filled where the detector raises the alarm.

    The statistic is in units of its expected mean without a target, from 0 to `end`.
    """

    def __init__(self, end: float) -> None:
        self._edges = np.linspace(0, end, 81)
        self.plot = style.blank_plot(
            "The statistic, with and without a target",
            "Statistic t (expected mean without a target = 1)",
            "Probability density",
            x_range=Range1d(start=0, end=end),
            y_range=Range1d(start=0, end=_TOP),
        )
        self.outlines, self.alarms = (
            {name: ColumnDataSource({"t": [], "density": []}) for name in _LOOKS} for _ in range(2)
        )
        self._threshold = ColumnDataSource({"t": []})
        marks = {}
        for name, (colour, hatch) in reversed(_LOOKS.items()):
            self.plot.line("t", "density", source=self.outlines[name], color=colour, line_width=2)
            marks[name] = self.plot.varea(
                "t",
                0,
                "density",
                source=self.alarms[name],
                fill_color=colour,
                fill_alpha=0.2 if hatch else 0.6,
                hatch_pattern=hatch,
                hatch_color=colour,
                hatch_scale=7,
            )
        line = self.plot.segment(
            "t", 0, "t", _TOP, source=self._threshold, color=style.INK, line_dash="dashed"
        )
        style.add_legend(self.plot, {name: marks[name] for name in _LOOKS} | {"Threshold": line})

    def show(self, absent: Real, present: Real, threshold: float) -> None:
        """Draw two samples of the statistic."""
        t = self._edges.repeat(2)[1:-1]
        for name, sample in zip(_LOOKS, (absent, present), strict=True):
            counts = np.histogram(sample, self._edges)[0]
            density = counts.repeat(2) / (len(sample) * self._edges[1])
            self.outlines[name].data = {"t": t, "density": density}
            self.alarms[name].data = {"t": np.maximum(t, threshold), "density": density}
        self._threshold.data = {"t": [threshold]}
