"""A Doppler shift as a phase ramp, and the Hadamard product that it leaves in a covariance."""

from typing import NamedTuple

import numpy as np
from bokeh.models import ColumnDataSource, FixedTicker, Range1d

from mrmc_apps.course.signals.drawing import LOW, HeatMap
from mrmc_apps.figures import style
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings
from mrmc_core.linalg import Complex, gram

_PULSE = np.arange(8)
_CODES = {
    "Constant": np.ones(8, dtype=complex),
    "Plus and minus signs": np.array([1, 1, 1, -1, -1, 1, -1, 1], dtype=complex),
    "Chirp: a quadratic phase": np.exp(1j * np.pi * _PULSE**2 / 8),
}


class Echo(NamedTuple):
    """One path's echo over the pulses, for a reflectivity of 1."""

    doppler: float
    code: Complex
    ramp: Complex


class RampFigure:
    """The phase as it turns, and the part of it that the pulses reveal."""

    def __init__(self) -> None:
        self.plot = style.blank_plot(
            "The ramp, sampled once a pulse",
            "Slow time (pulse k)",
            "Real part of exp(2πj f k)",
            x_range=Range1d(start=-0.3, end=7.3),
            y_range=Range1d(start=-1.15, end=1.15),
        )
        self.plot.height = LOW
        self.plot.xaxis.ticker = FixedTicker(ticks=_PULSE.tolist())
        self._wave, self._samples = (ColumnDataSource({"k": [], "real": []}) for _ in range(2))
        wave = self.plot.line("k", "real", source=self._wave, color=style.INK, alpha=0.5)
        self.plot.segment("k", 0, "k", "real", source=self._samples, color=style.RADAR)
        dots = self.plot.scatter("k", "real", source=self._samples, size=11, color=style.RADAR)
        style.add_legend(self.plot, {"What the radar sees": dots, "Between pulses": wave})

    def show(self, echo: Echo) -> None:
        """Draw one ramp."""
        time = np.linspace(0, 7, 281)
        self._wave.data = {"k": time, "real": np.cos(2 * np.pi * echo.doppler * time)}
        self._samples.data = {"k": _PULSE, "real": echo.ramp.real.copy()}


class DopplerPanel(Panel[Echo]):
    """One path's ramp, and its covariance as the product of two matrices."""

    def __init__(self) -> None:
        self._ramp = RampFigure()
        self._maps = [
            HeatMap(title, ("Pulse ℓ", "Pulse k", "Real part"), (8, 8), (-1, 1))
            for title in ("The motion: T(f)", "The code: x xᴴ", "The covariance: x xᴴ ∘ T(f)")
        ]
        super().__init__(
            {
                "doppler": controls.number("Doppler f (cycles a pulse)", 0, 1, 0.1, 0.025),
                "code": controls.choice(
                    "Code x", {name: name for name in _CODES}, "Plus and minus signs"
                ),
            },
            [self._ramp.plot, *(heat.plot for heat in self._maps)],
        )

    def compute(self, settings: Settings, job: Job) -> Echo:
        doppler = settings["doppler"]
        return Echo(doppler, _CODES[settings["code"]], np.exp(2j * np.pi * doppler * _PULSE))

    def show(self, numbers: Echo) -> None:
        self._ramp.show(numbers)
        vectors = numbers.ramp, numbers.code, numbers.code * numbers.ramp
        for heat, vector in zip(self._maps, vectors, strict=True):
            heat.show(gram(vector[:, None]).real)

    def caption(self, numbers: Echo) -> str:
        shared = abs(numbers.ramp.mean()) ** 2
        return (
            f"The phase advances by <b>{360 * numbers.doppler:.0f}°</b> a pulse. "
            f"<b>{shared:.0%}</b> of this echo’s energy lies along the echo of something that "
            "stands still."
        )
