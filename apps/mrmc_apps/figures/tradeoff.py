"""Designs in the plane of data rate and detection."""

from collections.abc import Mapping
from typing import Any

from bokeh.models import ColumnDataSource, DataRange1d, HoverTool, Range1d

from mrmc_apps.figures import style
from mrmc_apps.figures.rivals import LOOKS
from mrmc_apps.studies.rivals import NAMES, RIVALS, Score
from mrmc_apps.studies.tradeoff import TradeOff, frontier


class TradeOffFigure:
    """The priority sweep and its frontier, the current design, and a marker for each rival."""

    def __init__(self) -> None:
        names = ("line", "sweep", "current", "missed", *RIVALS)
        self.sources = sources = {name: ColumnDataSource(_columns({})) for name in names}
        self.plot = plot = style.blank_plot(
            "Up and to the right is better",
            "Total data rate of all users (bit/s/Hz)",
            "Chance of detecting the target (%)",
            x_range=DataRange1d(range_padding=0.15),
            y_range=Range1d(start=-4, end=105),
        )
        plot.height = 480

        def mark(name: str, **look: Any) -> Any:
            return plot.scatter("rate", "detection", source=sources[name], **look)

        line = plot.line("rate", "detection", source=sources["line"], color=style.INK, line_width=2)
        sweep = mark("sweep", size=8, fill_color="white", line_color=style.INK, line_width=1.5)
        rivals = {
            NAMES[name]: mark(name, color=LOOKS[name][0], marker=LOOKS[name][1], size=14)
            for name in RIVALS
        }
        current = mark("current", marker="star", size=20, color=style.INK)
        missed = mark("missed", marker="x", size=20, color=style.INK, line_width=1.2)
        ours = {"Co-design now": current, "Other priorities": sweep, "Best of those": line}
        style.add_legend(plot, ours | rivals | {"Misses a guarantee": missed})
        self._legend: Any = plot.legend[0]
        self._legend.update(ncols=2, spacing=4, label_standoff=6)
        tips = [
            ("Design", "@name"),
            ("Rate", "@rate{0.00} bit/s/Hz"),
            ("Detection", "@detection{0.0}%"),
        ]
        plot.add_tools(HoverTool(tooltips=tips, renderers=[sweep, current, *rivals.values()]))

    def show(self, found: TradeOff) -> None:
        """Draw the designs that are done."""
        sweep = {f"{share:.0%} of the weight on the radar": s for share, s in found.sweep.items()}
        points = {"sweep": sweep, "current": {"Co-design now": found.current}}
        for rival in RIVALS:
            one = found.rivals.get(rival)
            points[rival] = {} if one is None else {NAMES[rival]: one}
        points["missed"] = {
            name: one
            for group in points.values()
            for name, one in group.items()
            if not one.feasible
        }
        points["line"] = {str(n): one for n, one in enumerate(frontier(list(sweep.values())))}
        for name, group in points.items():
            self.sources[name].data = _columns(group)
        for item in self._legend.items:
            item.visible = bool(item.renderers[0].data_source.data["name"])


def _columns(scores: Mapping[str, Score]) -> dict[str, Any]:
    return {
        "name": list(scores),
        "rate": [one.rate for one in scores.values()],
        "detection": [100 * one.detection for one in scores.values()],
    }
