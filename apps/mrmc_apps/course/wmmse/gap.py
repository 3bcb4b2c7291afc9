"""Spoil a real receiver's filter or weight, and see which inequality opens."""

from typing import Any, NamedTuple

import numpy as np
from bokeh.models import ColumnDataSource, FactorRange, Range1d

import mrmc_core as mrmc
from mrmc_apps.course.wmmse.bound import BEST, BOUND, lower_bound
from mrmc_apps.figures import style
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings
from mrmc_core.linalg import Real, complex_normal, gram, log2_det

_SCALES = np.linspace(0.2, 2.5, 47)
_RECEIVERS = {"Base station (uplink user 0)": "ul", "Downlink user 0": "dl", "Radar 0": "radar"}
_COLOURS = {"ul": style.UPLINK, "dl": style.DOWNLINK, "radar": style.RADAR}
_STAGES = ("MI in y", "MI in Uy", "−log det E", "Bound")


class Gaps(NamedTuple):
    """The chain of inequalities at one receiver, in bits."""

    receiver: str
    chain: Real  # one value for each of the stages; none exceeds the one before
    scale: float
    curve: Real  # the bound for each scale of the weight


def spoil(link: mrmc.Link, gain: float, stray: float, scales: Real) -> tuple[Real, Real]:
    """Return the chain's first three values for a spoilt filter, and the bound at each scale.

    The filter is `gain` times the sum of the MMSE filter and a fixed random one, whose output is
    about `stray` times as large as the least error. The weight is a scale times E^-1.
    """
    best = mrmc.mmse_receiver(link)
    streams, antennas = best.filter.shape
    random = complex_normal(np.random.default_rng(1), (streams, antennas)) / np.sqrt(antennas)
    whiten = np.linalg.inv(np.linalg.cholesky(gram(link.signal) + link.rest))
    filter = gain * (best.filter + stray * np.linalg.cholesky(best.error) @ random @ whiten)
    error = mrmc.error_after(link, filter)
    weights = scales[:, None, None] * np.linalg.inv(error)
    chain = [best.information, mrmc.information_after(link, filter), -log2_det(error)]
    return np.array(chain), lower_bound(link, filter, weights)


class GapFigures:
    """The chain as bars, and the bound against the weight's scale."""

    def __init__(self) -> None:
        self.bars = ColumnDataSource({n: [] for n in ("stage", "bits", "colour", "text", "above")})
        self.curve, self.point, self.truth = (
            ColumnDataSource({"x": [], "y": []}) for _ in range(3)
        )
        self._heights = Range1d(), Range1d()
        self.chain = style.blank_plot(
            "No bar can be taller than the one to its left",
            "",
            "Information (bit)",
            x_range=FactorRange(factors=list(_STAGES)),
            y_range=self._heights[0],
        )
        self.chain.vbar("stage", 0.6, "bits", color="colour", fill_alpha=0.6, source=self.bars)
        self.chain.text(
            "stage",
            "above",
            "text",
            text_align="center",
            text_font_size="13px",
            y_offset=-4,
            source=self.bars,
        )
        self.weights = style.blank_plot(
            "The best weight is the inverse of the error",
            "Weight W (× E⁻¹)",
            "Information (bit)",
            y_range=self._heights[1],
        )
        plot = self.weights
        marks: dict[str, Any] = {
            "MI in y": plot.line(source=self.truth, color=style.INK, line_width=2.5),
            "Bound": plot.line(source=self.curve, color=BOUND, line_width=3, line_dash="dashed"),
            "Your weight": plot.scatter(
                source=self.point, size=10, color=BOUND, line_color=style.INK
            ),
        }
        style.add_legend(plot, marks)

    def show(self, gaps: Gaps) -> None:
        """Draw one receiver's chain."""
        truth, lowest = gaps.chain[0], min(0, gaps.curve.min())
        for heights in self._heights:
            heights.update(start=1.1 * lowest, end=truth + 0.12 * (truth - lowest))
        self.bars.data = {
            "stage": list(_STAGES),
            "bits": gaps.chain,
            "colour": [_COLOURS[gaps.receiver]] * 2 + [BEST, BOUND],
            "text": [f"{bits:.2f}" for bits in gaps.chain],
            "above": np.maximum(gaps.chain, 0),
        }
        self.truth.data = {"x": _SCALES[[0, -1]], "y": [truth, truth]}
        self.curve.data = {"x": _SCALES, "y": gaps.curve}
        self.point.data = {"x": [gaps.scale], "y": gaps.chain[-1:]}


class GapPanel(Panel[Gaps]):
    """The three kinds of receiver in the paper's scene, at the first guess."""

    def __init__(self) -> None:
        scenario = mrmc.Scenario()
        channels = mrmc.draw_channels(scenario, seed=0)
        guess = mrmc.solve(scenario, channels, max_iterations=0).design
        self._links = {
            name: mrmc.Link(*(part.reshape(-1, *part.shape[-2:])[0] for part in link))
            for name, link in mrmc.links(scenario, channels, guess)._asdict().items()
        }
        self._figures = GapFigures()
        super().__init__(
            {
                "receiver": controls.choice("Receiver", _RECEIVERS, "ul"),
                "stray": controls.number("Filter: random part", 0, 1, 0.5, 0.05, "0 is best."),
                "gain": controls.number("Filter: gain", 0.5, 1.5, 1, 0.05, "1 is best."),
                "scale": controls.number("Weight (× E⁻¹)", 0.2, 2.5, 1.8, 0.1, "1 is best."),
            },
            [self._figures.chain, self._figures.weights],
        )

    def compute(self, settings: Settings, job: Job) -> Gaps:
        name, scale = settings["receiver"], settings["scale"]
        scales = np.append(_SCALES, scale)
        chain, bounds = spoil(self._links[name], settings["gain"], settings["stray"], scales)
        return Gaps(name, np.append(chain, bounds[-1]), scale, bounds[:-1])

    def show(self, numbers: Gaps) -> None:
        self._figures.show(numbers)

    def caption(self, numbers: Gaps) -> str:
        lost, misread, loose = gaps = np.abs(np.diff(numbers.chain))
        if gaps.sum() < 1e-6:
            return f"All four are <b>{numbers.chain[0]:.2f} bit</b>: the bound touches."
        return (
            f"The gap is <b>{gaps.sum():.2f} bit</b>. The filter throws away {lost:.2f}. Another "
            f"{misread:.2f} is still in Uy, but not in the form of a small error. "
            f"The weight loses {loose:.2f}."
        )
