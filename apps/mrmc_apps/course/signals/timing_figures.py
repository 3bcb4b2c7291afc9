"""Three views of the same delays: a map, the start of one frame, and the whole burst."""

import numpy as np
from bokeh.models import ColumnDataSource, FixedTicker, Range1d
from bokeh.plotting import figure

import mrmc_core as mrmc
from mrmc_apps.course.signals import geometry
from mrmc_apps.course.signals.geometry import Timing
from mrmc_apps.figures import style

_SHADE = "#F0E442"
_PATHS = {  # colour, dashes
    "Radar echo": (style.RADAR, "solid"),
    "Downlink echo": (style.DOWNLINK, "dashed"),
    "Direct path": (style.DOWNLINK, "dotted"),
    "Uplink": (style.UPLINK, "dotdash"),
}
_SLOTS, _PULSES = mrmc.Scenario().range_cells, mrmc.Scenario().pulses
_CELLS_SHOWN = 9


class MapFigure:
    """The four paths, over the ring of places whose echoes share the target's range cell."""

    def __init__(self) -> None:
        self.plot = style.blank_plot(
            "Four paths into one radar receiver",
            "East (m)",
            "North (m)",
            x_range=Range1d(start=-1250, end=1250),
            y_range=Range1d(start=-480, end=1150),
        )
        self._ring, self._target = (ColumnDataSource({"x": [], "y": []}) for _ in range(2))
        self._paths = {path: ColumnDataSource({"x": [], "y": []}) for path in _PATHS}
        self.plot.patch("x", "y", source=self._ring, color=_SHADE, alpha=0.4, line_color=None)
        lines = {
            path: self.plot.line(
                "x", "y", source=self._paths[path], color=colour, line_dash=dashes, line_width=2.5
            )
            for path, (colour, dashes) in _PATHS.items()
        }
        style.add_legend(self.plot, lines)
        self.plot.scatter("x", "y", source=self._target, marker="star", size=17, color=style.INK)
        self._name(self._target, "Target", 1)
        for name, (x, y), marker, colour in (
            ("Transmitter", geometry.TRANSMITTER, "triangle", style.RADAR),
            ("Receiver", geometry.RECEIVER, "inverted_triangle", style.RADAR),
            ("Base station", geometry.BASE_STATION, "square", style.DOWNLINK),
            ("User", geometry.USER, "circle", style.UPLINK),
        ):
            place = ColumnDataSource({"x": [x], "y": [y]})
            self.plot.scatter("x", "y", source=place, marker=marker, size=12, color=colour)
            self._name(place, name, 1 if x > 0 else -1)

    def show(self, timing: Timing) -> None:
        """Draw the paths and the ring."""
        for path, stops in geometry.routes(timing.target).items():
            self._paths[path].data = {"x": [x for x, _ in stops], "y": [y for _, y in stops]}
        self._target.data = {"x": [timing.target[0]], "y": [timing.target[1]]}
        # An ellipse, with the transmitter and the receiver as foci, for each edge of the cell.
        turn = np.linspace(0, 2 * np.pi, 90)
        wide = (timing.cell + np.array([[-0.5], [0.5]])) * geometry.SLOT / 2
        tall = np.sqrt(wide**2 - geometry.RECEIVER[0] ** 2)
        x, y = wide * np.cos(turn), tall * np.sin([turn, -turn])
        self._ring.data = {"x": x.ravel(), "y": y.ravel()}

    def _name(self, place: ColumnDataSource, name: str, side: int) -> None:
        self.plot.text(
            "x",
            "y",
            text={"value": name},
            source=place,
            x_offset=11 * side,
            text_align="left" if side > 0 else "right",
            text_baseline="middle",
            text_font_size="12px",
            text_color=style.INK,
        )


class FrameFigure:
    """What each path delivers in the first range cells after a pulse."""

    def __init__(self) -> None:
        title = "One frame: which symbol slot arrives when"
        self.plot = _lanes(
            title, "Range cell (µs after the pulse)", list(_PATHS), -0.6, _CELLS_SHOWN - 0.4
        )
        self.plot.xaxis.ticker = FixedTicker(ticks=list(range(_CELLS_SHOWN)))
        self._cell = ColumnDataSource({"x": []})
        self.boxes = ColumnDataSource({key: [] for key in ("x", "y", "text", "colour", "alpha")})
        band = self.plot.vbar(
            "x", 1, top=3.6, bottom=-0.6, source=self._cell, color=_SHADE, alpha=0.4
        )
        self.plot.rect("x", "y", 0.9, 0.55, source=self.boxes, color="colour", fill_alpha="alpha")
        _write(self.plot, self.boxes)
        style.add_legend(self.plot, {"Cell under test": band})

    def show(self, timing: Timing) -> None:
        """Draw the echo, and each path's numbered slots."""
        boxes = [(timing.cell, 0, "", style.RADAR, 1.0)]
        for lane, path in enumerate(timing.delays, start=1):
            for cell in range(_CELLS_SHOWN):
                slot = timing.slot(path, cell)
                alpha = 0.6 if cell == timing.cell else 0.18 * (slot >= 0)
                boxes.append((cell, lane, str(slot % _SLOTS), _PATHS[path][0], alpha))
        self._cell.data = {"x": [timing.cell]}
        columns = map(list, zip(*boxes, strict=True))
        self.boxes.data = dict(zip(("x", "y", "text", "colour", "alpha"), columns, strict=True))


class BurstFigure:
    """The pulse train and its echoes, above the frames of the network."""

    def __init__(self) -> None:
        lanes = ["Pulses sent", "Echoes heard", "Symbols sent"]
        title = "The whole burst"
        self.plot = _lanes(title, "Time (µs)", lanes, -3, _PULSES * _SLOTS)
        self._starts = _SLOTS * np.arange(_PULSES, dtype=float)
        self._echoes = ColumnDataSource({"x": []})
        self.plot.rect(self._starts, 0, 1, 0.7, color=style.RADAR)
        self.plot.rect("x", 1, 1, 0.4, source=self._echoes, color=style.RADAR)
        middles = self._starts - geometry.HEAD_START + (_SLOTS - 1) / 2
        names = [f"frame {k}" for k in range(_PULSES)]
        frames = ColumnDataSource({"x": middles, "y": [2] * _PULSES, "text": names})
        self.plot.rect("x", "y", _SLOTS, 0.7, source=frames, color=style.DOWNLINK, fill_alpha=0.18)
        _write(self.plot, frames)
        self.plot.xaxis.ticker = FixedTicker(ticks=self._starts.tolist())

    def show(self, timing: Timing) -> None:
        """Move the echoes."""
        self._echoes.data = {"x": self._starts + timing.cell}


def _lanes(title: str, label: str, lanes: list[str], start: float, end: float) -> figure:
    ranges = {
        "x_range": Range1d(start=start, end=end),
        "y_range": Range1d(start=len(lanes) - 0.4, end=-0.6),
    }
    plot = style.blank_plot(title, label, "", **ranges)
    plot.yaxis.ticker = FixedTicker(ticks=list(range(len(lanes))))
    plot.yaxis.major_label_overrides = dict(enumerate(lanes))
    plot.ygrid.visible = False
    return plot


def _write(plot: figure, source: ColumnDataSource) -> None:
    plot.text(
        "x",
        "y",
        "text",
        source=source,
        text_align="center",
        text_baseline="middle",
        text_font_size="12px",
        text_color=style.INK,
    )
