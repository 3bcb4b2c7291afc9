"""A plot of named curves and dots, for the lessons on the solver."""

from typing import Any

import numpy as np
from bokeh.models import ColumnDataSource, Range1d
from numpy.typing import ArrayLike

from mrmc_apps.figures import style

BOUND = "#CC79A7"  # whatever bounds the true value from below
POWER = "#E69F00"
SKY = "#56B4E9"
GREY = "#8794A1"


class Chart:
    """Declare the marks, call `legend`, and then `put` numbers on them by name.

    A mark's name is its entry in the legend, unless it begins with an underscore.
    """

    def __init__(self, title: str, x_label: str, y_label: str, **options: Any) -> None:
        self.x_range, self.y_range = Range1d(start=1, end=2), Range1d(start=1, end=2)
        self.plot = style.blank_plot(
            title, x_label, y_label, x_range=self.x_range, y_range=self.y_range, **options
        )
        self.sources: dict[str, ColumnDataSource] = {}
        self._marks: dict[str, Any] = {}

    def line(self, name: str, colour: str, dashes: str = "solid", width: float = 2.5) -> None:
        """Add a curve."""
        self._add(name, self.plot.line, color=colour, line_dash=dashes, line_width=width)

    def dots(self, name: str, colour: str, marker: str = "circle", **look: Any) -> None:
        """Add a set of markers."""
        look = {"size": 8, "fill_color": colour, "line_width": 1.5} | look
        self._add(name, self.plot.scatter, line_color=colour, marker=marker, **look)

    def area(self, name: str, colour: str) -> None:
        """Add a shaded polygon."""
        self._add(name, self.plot.patch, color=colour, fill_alpha=0.15, line_alpha=0)

    def legend(self) -> None:
        """Name the marks under the plot, in two rows if one would be too wide."""
        marks = {name: mark for name, mark in self._marks.items() if name[0] != "_"}
        style.add_legend(self.plot, marks)
        if sum(len(name) + 7 for name in marks) > 66:
            self.plot.legend.update(nrows=2, spacing=4, padding=4)

    def put(self, name: str, x: ArrayLike, y: ArrayLike) -> None:
        """Give a mark its points. One number stands for the same at every point."""
        xs, ys = np.broadcast_arrays(np.atleast_1d(x), np.atleast_1d(y))
        self.sources[name].data = {"x": xs.astype(float), "y": ys.astype(float)}

    def level(self, name: str, y: float) -> None:
        """Lay a line across the whole of the `frame`."""
        self.put(name, np.array([self.x_range.start, self.x_range.end]), y)

    def frame(self, x: ArrayLike, y: ArrayLike, margin: float = 0.04) -> None:
        """Set the axes to hold these values, with a margin. A log axis needs `margin=0`."""
        for span, values in ((self.x_range, np.asarray(x)), (self.y_range, np.asarray(y))):
            spare = margin * (np.ptp(values) or 1)
            span.update(start=float(values.min() - spare), end=float(values.max() + spare))

    def _add(self, name: str, glyph: Any, **look: Any) -> None:
        self.sources[name] = ColumnDataSource({"x": [], "y": []})
        self._marks[name] = glyph("x", "y", source=self.sources[name], **look)
