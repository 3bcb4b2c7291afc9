"""The smallest problem that is not convex: two single-antenna links that hear each other."""

from typing import NamedTuple

import numpy as np
from bokeh.models import ColumnDataSource, DataRange1d, LinearColorMapper, Range1d
from bokeh.models.annotations.legends import ColorBar
from bokeh.models.glyphs import Image
from bokeh.palettes import Blues256
from scipy.ndimage import maximum_filter

from mrmc_apps.figures import style
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings
from mrmc_core.linalg import Real

SNR = 10
POWERS = np.linspace(0, 1, 101)  # as shares of the budget


class Landscape(NamedTuple):
    """The weighted sum of two rates on the grid of `POWERS`. Link 0's power runs along a row."""

    score: Real
    peaks: list[tuple[int, int]]  # rows and columns of the local maxima, highest first


def landscape(cross_db: float, weight: float) -> Landscape:
    """Return the score when link 0 has this weight and link 1 the remainder of 1."""
    p0, p1 = np.meshgrid(SNR * POWERS, SNR * POWERS)
    cross = 10 ** (cross_db / 10)
    rate0, rate1 = np.log2(1 + p0 / (1 + cross * p1)), np.log2(1 + p1 / (1 + cross * p0))
    score = weight * rate0 + (1 - weight) * rate1
    peaks = np.argwhere(score == maximum_filter(score, size=3, mode="nearest"))
    return Landscape(score, sorted(((r, c) for r, c in peaks.tolist()), key=lambda p: -score[p]))


class LandscapePanel(Panel[Landscape]):
    """The score over both powers, and along the straight path from one corner to the other."""

    def __init__(self) -> None:
        self._image, self._peaks, self._path = (ColumnDataSource() for _ in range(3))
        x_range, y_range = (Range1d(start=-0.05, end=1.05) for _ in range(2))
        above = style.blank_plot(
            "The score from above",
            "Power of link 0 (share of its budget)",
            "Power of link 1 (share)",
            x_range=x_range,
            y_range=y_range,
        )
        above.ygrid.visible = False
        self._colours = colours = LinearColorMapper(palette=Blues256[:30:-14], low=0)
        image = Image(image="score", x=0, y=0, dw=1, dh=1, color_mapper=colours)
        above.add_glyph(self._image, image)
        above.add_layout(ColorBar(color_mapper=colours, width=10, title="Score (bit)"), "right")
        cut = above.line([0, 1], [1, 0], color=style.INK, line_width=2)
        peaks = above.scatter(
            "x",
            "y",
            source=self._peaks,
            marker="star",
            size=20,
            color=style.INK,
            fill_color="white",
        )
        style.add_legend(above, {"Local maximum": peaks, "The path": cut})

        along = style.blank_plot(
            "The score along the path",
            "Power of link 0 (link 1 has the remainder)",
            "Score (bit)",
            y_range=DataRange1d(start=0, end=3.5),
        )
        line = along.line("x", "score", source=self._path, color=style.INK, line_width=2.5)
        chord = along.line("x", "chord", source=self._path, color=style.INK, line_dash="dashed")
        style.add_legend(along, {"Score": line, "Chord between its ends": chord})
        dials = {
            "cross_db": controls.number(
                "Cross gain (dB)", -30, 10, 0, 1, "How well each receiver hears the wrong sender."
            ),
            "weight": controls.number(
                "Weight of link 0", 0.1, 0.9, 0.6, 0.05, "Link 1 has the remainder of 1."
            ),
        }
        super().__init__(dials, [above, along])

    def compute(self, settings: Settings, job: Job) -> Landscape:
        return landscape(**settings)

    def show(self, numbers: Landscape) -> None:
        rows, columns = np.array(numbers.peaks).T
        path, chord = _path_and_chord(numbers)
        self._colours.high = float(numbers.score.max())
        self._image.data = {"score": [numbers.score.astype(np.float32)]}
        self._peaks.data = {"x": POWERS[columns], "y": POWERS[rows]}
        self._path.data = {"x": POWERS, "score": path, "chord": chord}

    def caption(self, numbers: Landscape) -> str:
        path, chord = _path_and_chord(numbers)
        heights = ", ".join(f"{numbers.score[peak]:.2f}" for peak in numbers.peaks)
        count = len(numbers.peaks)
        peaks = "One local maximum" if count == 1 else f"{count} local maxima"
        shape = (
            "The score dips below the chord, which a concave function never does."
            if (path < chord - 1e-9).any()
            else "Along this path the score stays above the chord, as a concave function would."
        )
        return f"<b>{peaks}: {heights} bit.</b> {shape}"


def _path_and_chord(found: Landscape) -> tuple[Real, Real]:
    path = np.flipud(found.score).diagonal().copy()
    return path, path[0] + POWERS * (path[-1] - path[0])
