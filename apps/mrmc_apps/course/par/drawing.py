"""What the lesson's figures share: a plane with equal scales, and bars of pulse power."""

import numpy as np
from bokeh.models import ColumnDataSource, DataRange1d, FixedTicker, Range1d
from bokeh.plotting import figure

from mrmc_apps.figures import style
from mrmc_core.linalg import Real

GREY = "#8794A1"
WRONG = "#CC79A7"
TURN = np.linspace(0, 2 * np.pi, 181)


def points(count: int) -> list[ColumnDataSource]:
    """Return empty sources of x and y."""
    return [ColumnDataSource({"x": [], "y": []}) for _ in range(count)]


def place(source: ColumnDataSource, where: object) -> None:
    """Put complex numbers on a source, as x + jy."""
    values = np.atleast_1d(np.asarray(where, dtype=complex))
    source.data = {"x": values.real.copy(), "y": values.imag.copy()}


def circle(radius: float, centre: complex = 0) -> np.ndarray[tuple[int], np.dtype[np.complex128]]:
    """Return a circle's outline as complex numbers."""
    return np.asarray(centre + radius * np.exp(1j * TURN))


def plane(title: str, x_label: str, y_label: str, low: complex, high: complex) -> figure:
    """Return a plot on which circles are round, and which always shows this rectangle."""
    across, up = DataRange1d(range_padding=0), DataRange1d(range_padding=0)
    plot = style.blank_plot(title, x_label, y_label, x_range=across, y_range=up, match_aspect=True)
    corners = plot.scatter([low.real, high.real], [low.imag, high.imag], alpha=0)
    across.renderers = up.renderers = [corners]
    plot.height, plot.ygrid.visible = 420, False
    return plot


class PowerBars:
    """One transmitter's pulse powers, before and after, under the peak limit."""

    def __init__(self, title: str, pulses: int, highest: float) -> None:
        self.bars = ColumnDataSource({"x": [], "before": [], "after": [], "hatch": []})
        (self.limit,) = points(1)
        self.plot = style.blank_plot(
            title, "Pulse", "Power (× the average allowed)", y_range=Range1d(start=0, end=highest)
        )
        self.plot.height = 420
        self.plot.xaxis.ticker = FixedTicker(ticks=list(range(pulses)))
        after = self.plot.vbar(
            "x", 0.7, "after", color=style.RADAR, fill_alpha=0.75, source=self.bars
        )
        after.glyph.update(hatch_pattern="hatch", hatch_color="white", hatch_weight=2)
        before = self.plot.scatter(
            "x", "before", size=9, fill_color="white", line_color=style.INK, source=self.bars
        )
        limit = self.plot.line(source=self.limit, color=style.INK, line_dash="dashed", line_width=2)
        style.add_legend(
            self.plot, {"Wanted": before, "Sent (striped: at the limit)": after, "Limit": limit}
        )

    def show(self, before: Real, after: Real, limit: float) -> None:
        """Draw powers that are multiples of the average."""
        hatch = np.where(np.isclose(after, limit, rtol=1e-9), "/", " ").tolist()
        self.bars.data = {
            "x": np.arange(len(after)),
            "before": before,
            "after": after,
            "hatch": hatch,
        }
        self.limit.data = {"x": [-0.5, len(after) - 0.5], "y": [limit, limit]}
