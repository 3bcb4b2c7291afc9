"""The allowed set for two pulses, and the distance to each of its points."""

from typing import Any, NamedTuple

import numpy as np
from bokeh.models import FixedTicker, Range1d

from mrmc_apps.course.par import drawing
from mrmc_apps.course.par.two_pulses import RADIUS, AllowedSet, allowed_angles, project
from mrmc_apps.figures import style
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings


class Nearest(NamedTuple):
    """A wanted code and the nearest allowed one, each as a[0] + j a[1]."""

    wanted: complex
    sent: complex
    par: float


class NearestFigures:
    """The set in the plane, and the distance all the way round the circle."""

    def __init__(self) -> None:
        self.wanted, self.sent, self.reach, self.round, self.allowed, self.least = drawing.points(6)
        plane = self.plane = drawing.plane(
            "A circle cut by a box", "Pulse 0, a[0]", "Pulse 1, a[1]", -2.3 - 2.3j, 2.3 + 2.3j
        )
        self._set = AllowedSet(plane)
        plot = self.distances = style.blank_plot(
            "The distance to each point of the circle",
            "Direction of the point (degrees)",
            "Distance from the wanted code",
            y_range=Range1d(start=-0.1, end=3.8),
        )
        plot.height = plane.height
        plot.xaxis.ticker = FixedTicker(ticks=list(range(0, 361, 90)))
        best: dict[str, Any] = {
            "marker": "diamond",
            "size": 15,
            "color": style.INK,
            "line_color": "white",
        }
        left: dict[str, Any] = {
            "Allowed": self._set.mark,
            "Equally far": plane.line(source=self.reach, color=style.UPLINK, line_dash="dotted"),
            "Wanted": plane.scatter(
                source=self.wanted, size=9, fill_color="white", line_color=style.INK
            ),
            "Nearest": plane.scatter(source=self.sent, **best),
        }
        right: dict[str, Any] = {
            "Right energy": plot.line(source=self.round, color=drawing.GREY),
            "Allowed": plot.line(source=self.allowed, color=style.RADAR, line_width=5),
            "Nearest": plot.scatter(source=self.least, **best),
        }
        left["Equally far"].glyph.line_width = right["Right energy"].glyph.line_width = 2
        right["Allowed"].glyph.line_cap = "round"
        style.add_legend(plane, left)
        style.add_legend(plot, right)

    def show(self, nearest: Nearest) -> None:
        """Draw one projection."""
        wanted, sent, par = nearest
        self._set.show(par)
        drawing.place(self.wanted, wanted)
        drawing.place(self.sent, sent)
        drawing.place(self.reach, drawing.circle(abs(sent - wanted), wanted))
        for source, angles in (
            (self.round, drawing.TURN),
            (self.allowed, allowed_angles(par)),
            (self.least, np.angle([sent]) % (2 * np.pi)),
        ):
            across, up = RADIUS * np.cos(angles), RADIUS * np.sin(angles)
            distance = np.hypot(across - wanted.real, up - wanted.imag)
            source.data = {"x": np.degrees(angles), "y": distance}


class NearestPanel(Panel[Nearest]):
    """Move a wanted code round the set, and see the nearest point slide, stick and jump."""

    def __init__(self) -> None:
        self._figures = NearestFigures()
        super().__init__(
            {
                "degrees": controls.number("Wanted code: direction (°)", 0, 360, 100, 5),
                "length": controls.number("Wanted code: length", 0.2, 2, 1.6, 0.1),
                "par": controls.number("Peak limit γ (not in dB)", 1, 2, 1.5, 0.05),
            },
            [self._figures.plane, self._figures.distances],
        )

    def compute(self, settings: Settings, job: Job) -> Nearest:
        wanted = complex(settings["length"] * np.exp(1j * np.radians(settings["degrees"])))
        return Nearest(wanted, project(wanted, settings["par"]), settings["par"])

    def show(self, numbers: Nearest) -> None:
        self._figures.show(numbers)

    def caption(self, numbers: Nearest) -> str:
        wanted, sent, par = numbers
        if abs(np.angle(sent / wanted)) < 1e-6:
            how = "Scaling alone is enough."
        elif min(abs(wanted.real), abs(wanted.imag)) < 1e-9:
            how = "One wanted pulse is zero, so there is a tie: either sign is as near."
        elif par == 1:
            how = "Both pulses are pinned at the limit."
        else:
            how = f"Pulse {int(abs(sent.imag) > abs(sent.real))} is pinned at the limit."
        return (
            f"The nearest allowed code is ({sent.real:z.2f}, {sent.imag:z.2f}), at a distance of "
            f"<b>{abs(sent - wanted):.2f}</b>. {how} No allowed code lies inside the dotted circle."
        )
