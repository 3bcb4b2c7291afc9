"""One transmitter's code in the complex plane, under a PAR slider."""

from typing import NamedTuple

import numpy as np
from bokeh.models import ColumnDataSource

import mrmc_core as mrmc
from mrmc_apps.course.par import drawing
from mrmc_apps.figures import style
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings
from mrmc_core.linalg import Complex, squared

PULSES = 8
_PHASES = np.exp(1j * np.radians([115, 20, 250, 160, 300, 205, 70, 335]))
_SIZES = {
    "Uneven pulses": (4, 12, 2, 7, 3, 5.5, 1.5, 2.5),
    "One spike": (2, 2.5, 1.5, 6, 2, 3, 1, 2.5),
    "A smooth taper": (1, 3, 5.5, 7, 7, 5.5, 3, 1),
}
CODES = {  # each has an average power of 1
    name: _PHASES * sizes / np.sqrt(np.mean(np.square(sizes))) for name, sizes in _SIZES.items()
}


class Projection(NamedTuple):
    """A wanted code and the nearest allowed one."""

    wanted: Complex
    sent: Complex
    par: float


class PlaneFigure:
    """Each pulse as a point, which moves along its own ray."""

    def __init__(self) -> None:
        self.wanted, self.sent, self.limit = drawing.points(3)
        self.rays = ColumnDataSource({n: [] for n in ("x", "y", "name", "x_name", "y_name")})
        plot = self.plot = drawing.plane(
            "Each pulse keeps its phase",
            "Real part (× RMS amplitude)",
            "Imaginary part",
            -2.55 - 2.2j,
            2.55 + 2.2j,
        )
        plot.patch(source=self.limit, color=style.RADAR, alpha=0.07)
        plot.segment(0, 0, "x", "y", color=drawing.GREY, source=self.rays)
        plot.text(
            "x_name",
            "y_name",
            "name",
            text_align="center",
            text_baseline="middle",
            text_font_size="12px",
            source=self.rays,
        )
        limit = plot.line(source=self.limit, color=style.INK, line_dash="dashed", line_width=2)
        wanted = plot.scatter(source=self.wanted, size=9, fill_color="white", line_color=style.INK)
        sent = plot.scatter(source=self.sent, size=11, marker="diamond", color=style.RADAR)
        style.add_legend(plot, {"Wanted": wanted, "Sent": sent, "Limit": limit})

    def show(self, projection: Projection) -> None:
        """Draw a code before and after the projection."""
        wanted, sent, par = projection
        tips = np.where(abs(wanted) > abs(sent), wanted, sent)
        names = tips * (1 + 0.22 / abs(tips))
        drawing.place(self.wanted, wanted)
        drawing.place(self.sent, sent)
        drawing.place(self.limit, drawing.circle(np.sqrt(par)))
        self.rays.data = {
            "x": tips.real.copy(),
            "y": tips.imag.copy(),
            "name": [str(pulse) for pulse in range(len(tips))],
            "x_name": names.real.copy(),
            "y_name": names.imag.copy(),
        }


class PlanePanel(Panel[Projection]):
    """Tighten the peak limit, and watch the nearest allowed code follow."""

    def __init__(self) -> None:
        self._plane = PlaneFigure()
        self._bars = drawing.PowerBars("What the strong lose, the weak gain", PULSES, 4.8)
        super().__init__(
            {
                "par_db": controls.number(
                    "Peak limit (PAR, dB)",
                    0,
                    6.5,
                    3,
                    0.5,
                    "How far one pulse may rise above the average power.",
                ),
                "code": controls.choice("Wanted code", {n: n for n in CODES}, "Uneven pulses"),
            },
            [self._plane.plot, self._bars.plot],
        )

    def compute(self, settings: Settings, job: Job) -> Projection:
        wanted, par = CODES[settings["code"]], 10 ** (settings["par_db"] / 10)
        return Projection(wanted, mrmc.project_par(wanted, PULSES, par), par)

    def show(self, numbers: Projection) -> None:
        self._plane.show(numbers)
        self._bars.show(squared(numbers.wanted), squared(numbers.sent), numbers.par)

    def caption(self, numbers: Projection) -> str:
        wanted, sent, par = numbers
        lead = f"The wanted code has a PAR of {10 * np.log10(squared(wanted).max()):.1f} dB."
        if squared(wanted).max() <= par:
            return f"{lead} That is within the limit, so it is sent as it is."
        clipped = np.isclose(squared(sent), par).sum()
        moved = np.linalg.norm(sent - wanted) / np.linalg.norm(wanted)
        return (
            f"{lead} The nearest allowed code has <b>{clipped} of {PULSES}</b> pulses at the limit "
            f"and the same energy. The change is {moved:.0%} of the code’s length."
        )
