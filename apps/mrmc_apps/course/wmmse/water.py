"""Water-filling as it emerges from WMMSE iterations, against the closed form."""

from typing import Any, NamedTuple

import numpy as np
from bokeh.models import ColumnDataSource, FixedTicker, Range1d

from mrmc_apps.course.wmmse.bound import BEST
from mrmc_apps.course.wmmse.pouring import pour, rate, water_level
from mrmc_apps.figures import style
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings
from mrmc_core.linalg import Real

GAINS = np.array([4, 2, 1, 0.4])
STARTS = {
    "Most on the worst channel": (1, 2, 4, 13),
    "Equal shares": (1, 1, 1, 1),
    "Nothing on channel 0": (0, 1, 1, 1),
    "A trace on channel 0": (1e-12, 1, 1, 1),
}
_LAST = 30


class Pouring(NamedTuple):
    """The iterations so far, and the closed form."""

    powers: Real  # (iterations + 1, channels)
    rates: Real
    level: float
    capacity: float


class WaterFigures:
    """The powers as water above each channel's bed, and the rate against the iteration."""

    def __init__(self) -> None:
        self.water = ColumnDataSource({"x": [], "bed": [], "surface": []})
        self.level, self.rates, self.capacity = (
            ColumnDataSource({"x": [], "y": []}) for _ in range(3)
        )
        self._depth, self._bits = Range1d(), Range1d()
        self.vessel = style.blank_plot(
            "Power, poured over each channel’s noise",
            "Channel, from best to worst",
            "Power (× noise power)",
            y_range=self._depth,
        )
        self.vessel.xaxis.ticker = FixedTicker(ticks=list(range(len(GAINS))))
        self.history = style.blank_plot(
            "The rate against the most that is possible",
            "Iteration",
            "Rate (bit/s/Hz)",
            x_range=Range1d(start=-1, end=_LAST + 1),
            y_range=self._bits,
        )
        bar: dict[str, Any] = {"x": "x", "width": 0.96, "line_color": None, "source": self.water}
        ideal: dict[str, Any] = {"color": BEST, "line_width": 3, "line_dash": "dashed"}
        left: dict[str, Any] = {
            "1 / gain": self.vessel.vbar(
                top="bed", fill_color="#BCC6D0", hatch_pattern="/", hatch_color="white", **bar
            ),
            "Power": self.vessel.vbar(bottom="bed", top="surface", color="#56B4E9", **bar),
            "Water-filling level": self.vessel.line(source=self.level, **ideal),
        }
        self.history.line(source=self.rates, color=style.INK)
        right: dict[str, Any] = {
            "Water-filling": self.history.line(source=self.capacity, **ideal),
            "Iterates": self.history.scatter(source=self.rates, color=style.INK, size=6),
        }
        style.add_legend(self.vessel, left)
        style.add_legend(self.history, right)

    def show(self, pouring: Pouring) -> None:
        """Draw the last iteration's powers, and every rate so far."""
        powers, rates, level, capacity = pouring
        surfaces, spread = 1 / GAINS + powers, capacity - rates.min()
        self._depth.update(start=0, end=1.08 * max(surfaces.max(), level))
        margin = 0.1 * max(spread, 0.1)
        self._bits.update(start=rates.min() - margin, end=capacity + margin)
        self.water.data = {"x": np.arange(len(GAINS)), "bed": 1 / GAINS, "surface": surfaces[-1]}
        self.level.data = {"x": [-0.5, len(GAINS) - 0.5], "y": [level, level]}
        self.rates.data = {"x": np.arange(len(rates)), "y": rates}
        self.capacity.data = {"x": [-1, _LAST + 1], "y": [capacity, capacity]}


class WaterPanel(Panel[Pouring]):
    """Step through WMMSE on four parallel channels."""

    def __init__(self) -> None:
        self._figures = WaterFigures()
        weights = {"W = E⁻¹": True, "W = I": False}
        super().__init__(
            {
                "iterations": controls.player("Iteration", _LAST, 1, pause_ms=400),
                "budget": controls.number("Power budget", 0.5, 12, 3, 0.5, "In noise powers."),
                "start": controls.choice("Start", {n: n for n in STARTS}, next(iter(STARTS))),
                "weighted": controls.choice("Weight", weights, True),
            },
            [self._figures.vessel, self._figures.history],
        )

    def compute(self, settings: Settings, job: Job) -> Pouring:
        budget, shares = settings["budget"], np.array(STARTS[settings["start"]])
        start = budget * shares / shares.sum()
        powers = pour(GAINS, start, settings["iterations"], settings["weighted"])
        level = water_level(GAINS, budget)
        capacity = float(rate(GAINS, np.maximum(level - 1 / GAINS, 0)))
        return Pouring(powers, rate(GAINS, powers), level, capacity)

    def show(self, numbers: Pouring) -> None:
        self._figures.show(numbers)

    def caption(self, numbers: Pouring) -> str:
        now, ideal = (
            ", ".join(f"{power:.2f}" for power in powers)
            for powers in (numbers.powers[-1], np.maximum(numbers.level - 1 / GAINS, 0))
        )
        return (
            f"The powers {now} carry <b>{numbers.rates[-1]:.3f} bit/s/Hz</b>. "
            f"Water-filling gives {ideal}, which carry {numbers.capacity:.3f}."
        )
