"""One row for each scheme: its draws, their mean and the mean's interval."""

from collections.abc import Mapping, Sequence

import numpy as np
from bokeh.models import ColumnDataSource, DataRange1d, FactorRange, HoverTool
from bokeh.models.annotations.geometry import Span
from bokeh.transform import dodge

from mrmc_apps.figures import style
from mrmc_apps.figures.rivals import LOOKS
from mrmc_apps.studies.rivals import NAMES
from mrmc_apps.sweeps.summary import Estimate, estimate
from mrmc_core.linalg import Real


class IntervalFigure:
    """Rows from the top down. With `zero`, an upright line at 0 stays in view."""

    def __init__(self, title: str, label: str, schemes: Sequence[str], *, zero: bool) -> None:
        self.means, self.draws = ColumnDataSource(), ColumnDataSource()
        self.show({})
        rows = FactorRange(factors=[NAMES[scheme] for scheme in reversed(schemes)])
        self.plot = plot = style.blank_plot(
            title, label, "", x_range=DataRange1d(range_padding=0.12), y_range=rows
        )
        plot.min_border_right = 16
        if zero:
            plot.add_layout(Span(location=0, dimension="height", line_color=style.INK))
            plot.scatter([0], [NAMES[schemes[0]]], alpha=0)
        below = dodge("name", -0.25, range=rows)
        draws = plot.scatter(
            "value", below, source=self.draws, size=5, fill_color="white", line_color=style.INK
        )
        bars = plot.segment(
            "low", "name", "high", "name", source=self.means, color="colour", line_width=3
        )
        means = plot.scatter(
            "mean", "name", source=self.means, marker="marker", color="colour", size=13
        )
        style.add_legend(plot, {"Mean": means, "95% interval": bars, "One draw": draws})
        tips = [("Design", "@name"), ("Mean", "@mean{0.00}")]
        plot.add_tools(HoverTool(tooltips=tips, renderers=[means]))

    def show(self, samples: Mapping[str, Real]) -> None:
        """Draw each scheme's figures, one a draw. A single draw has no interval."""
        estimates = [estimate(values) for values in samples.values()]
        self.means.data = {
            "name": [NAMES[scheme] for scheme in samples],
            "colour": [LOOKS[scheme][0] for scheme in samples],
            "marker": [LOOKS[scheme][1] for scheme in samples],
            **{part: np.array([getattr(e, part) for e in estimates]) for part in Estimate._fields},
        }
        self.draws.data = {
            "name": [NAMES[scheme] for scheme, values in samples.items() for _ in values],
            "value": [value for values in samples.values() for value in values.tolist()],
        }
