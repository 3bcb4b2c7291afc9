"""Minimise then project, against majorise then project, on a quadratic cost of two pulses."""

from typing import NamedTuple

import numpy as np
from bokeh.models import DataRange1d, Range1d

from mrmc_apps.course.par import drawing
from mrmc_apps.course.par.two_pulses import RADIUS, AllowedSet, project
from mrmc_apps.figures import style
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings
from mrmc_core.linalg import Complex, Real

PAR = 1.9
_BOTTOM = 2.2 + 0.9j  # where the cost is least
_ALONG = np.exp(-0.19j)  # the direction of its valley
_LAST = 10


class Valley(NamedTuple):
    """A quadratic cost with curvature 1 across its valley and 1 / ratio along it."""

    ratio: float

    def cost(self, codes: Complex) -> Real:
        """Return the cost of codes given as a[0] + j a[1]."""
        offset = (codes - _BOTTOM) / _ALONG
        return np.asarray(offset.real**2 / self.ratio + offset.imag**2)

    def downhill(self, code: complex) -> complex:
        """Return the centre of the round bound that touches the cost at `code`."""
        offset = (code - _BOTTOM) / _ALONG
        return complex(code - _ALONG * (offset.real / self.ratio + 1j * offset.imag))

    def contour(self, code: complex) -> Complex:
        """Return the ellipse of codes that cost as much as this one."""
        ring = drawing.circle(float(np.sqrt(self.cost(np.array(code)))))
        return np.asarray(_BOTTOM + _ALONG * (np.sqrt(self.ratio) * ring.real + 1j * ring.imag))


class Race(NamedTuple):
    """The iterates of both methods, from one start."""

    valley: Valley
    minimised: Complex
    majorised: Complex


def race(ratio: float, degrees: float, steps: int) -> Race:
    """Run both methods from the allowed code in this direction."""
    valley, path = Valley(ratio), [complex(RADIUS * np.exp(1j * np.radians(degrees)))]
    for _ in range(steps):
        path.append(project(valley.downhill(path[-1]), PAR))
    return Race(valley, np.array([path[0], *[project(_BOTTOM, PAR)] * steps]), np.array(path))


class AscentFigures:
    """The two paths in the plane, and their costs."""

    def __init__(self) -> None:
        self.contour, self.jump, self.start = drawing.points(3)
        self.paths, self.costs = drawing.points(2), drawing.points(2)
        plane = self.plane = drawing.plane(
            "Nearest is not cheapest", "Pulse 0, a[0]", "Pulse 1, a[1]", 0j, 2.5 + 1.75j
        )
        cheaper = plane.patch(source=self.contour, color="#56B4E9", fill_alpha=0.18)
        allowed = AllowedSet(plane)
        allowed.show(PAR)
        plane.line(source=self.jump, color=drawing.WRONG, line_dash="dotted", line_width=2)
        bottom = plane.scatter([_BOTTOM.real], [_BOTTOM.imag], marker="star", size=16)
        bottom.glyph.update(fill_color="#E69F00", line_color=style.INK)
        plot = self.history = style.blank_plot(
            "The cost after each step",
            "Step",
            "Cost (lower is better)",
            x_range=Range1d(start=-0.4, end=_LAST + 0.4),
            y_range=DataRange1d(start=0, range_padding=0.2),
        )
        plot.height = plane.height
        marks = {}
        for name, path, costs, marker, size, colour in zip(
            ("Minimise, then project", "Majorise, then project"),
            self.paths,
            self.costs,
            ("square", "circle"),
            (12, 8),
            (drawing.WRONG, style.INK),
            strict=True,
        ):
            plane.scatter(source=path, marker=marker, size=size, color=colour)
            plot.line(source=costs, color=colour)
            marks[name] = plot.scatter(source=costs, marker=marker, size=size, color=colour)
        start = plane.scatter(source=self.start, size=12, fill_color="white", line_color=style.INK)
        style.add_legend(plot, marks)
        style.add_legend(
            plane, {"Start": start, "Cheaper": cheaper, "Cheapest": bottom, "Allowed": allowed.mark}
        )

    def show(self, now: Race) -> None:
        """Draw both methods' steps so far."""
        valley, *paths = now
        drawing.place(self.start, now.majorised[0])
        drawing.place(self.contour, valley.contour(now.majorised[0]))
        drawing.place(self.jump, [_BOTTOM, project(_BOTTOM, PAR)])
        for path, places, costs in zip(paths, self.paths, self.costs, strict=True):
            drawing.place(places, path[1:])
            costs.data = {"x": np.arange(len(path)), "y": valley.cost(path)}


class AscentPanel(Panel[Race]):
    """Narrow the valley until projecting its lowest point does harm."""

    def __init__(self) -> None:
        self._figures = AscentFigures()
        super().__init__(
            {
                "ratio": controls.number(
                    "Narrowness of the valley", 1, 30, 16, 1, "Largest over least eigenvalue of Q."
                ),
                "degrees": controls.number("Start: direction (°)", 15, 75, 70, 5),
                "steps": controls.player("Steps", _LAST, 4),
            },
            [self._figures.plane, self._figures.history],
        )

    def compute(self, settings: Settings, job: Job) -> Race:
        return race(**settings)

    def show(self, numbers: Race) -> None:
        self._figures.show(numbers)

    def caption(self, numbers: Race) -> str:
        start, minimised = numbers.valley.cost(numbers.minimised[[0, -1]])
        majorised = numbers.valley.cost(numbers.majorised)[-1]
        lead = f"The start costs {start:.3f}, and every code in the blue region costs less."
        if len(numbers.majorised) == 1:
            return lead
        verdict = ", <b>worse than not moving</b>" if minimised > start else ""
        return (
            f"{lead} Minimising and then projecting gives {minimised:.3f}{verdict}. "
            f"Majorising and then projecting has reached <b>{majorised:.3f}</b>."
        )
