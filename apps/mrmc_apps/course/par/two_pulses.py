"""Two real pulses of average power 1, so that a whole code is one point a[0] + j a[1]."""

from typing import Any

import numpy as np
from bokeh.models.renderers.glyph_renderer import GlyphRenderer
from bokeh.plotting import figure

import mrmc_core as mrmc
from mrmc_apps.course.par import drawing
from mrmc_apps.figures import style
from mrmc_core.linalg import Real

RADIUS = np.sqrt(2)


def project(code: complex, par: float) -> complex:
    """Return the nearest allowed code."""
    return complex(*mrmc.project_par([code.real, code.imag], 2, par).real)


def allowed_angles(par: float) -> Real:
    """Return the four arcs of the circle that lie within the box, in radians, parted by NaN."""
    edge = np.arccos(np.sqrt(min(par / 2, 1)))
    arc = np.append(np.linspace(edge, np.pi / 2 - edge, 31), np.nan)
    return np.asarray(arc + np.pi / 2 * np.arange(4)[:, None]).ravel()


class AllowedSet:
    """Draws the energy's circle, the peak's box, and the arcs that they share."""

    def __init__(self, plot: figure) -> None:
        self._box, self._arcs, self._ends = drawing.points(3)
        ring = drawing.circle(RADIUS)
        plot.line(ring.real.copy(), ring.imag.copy(), color=drawing.GREY)
        plot.line(source=self._box, color=style.INK, line_dash="dashed")
        plot.scatter(source=self._ends, color=style.RADAR, size=5)  # at 0 dB an arc is one point
        self.mark: GlyphRenderer[Any] = plot.line(
            source=self._arcs, color=style.RADAR, line_width=5
        )

    def show(self, par: float) -> None:
        """Draw the set for a linear PAR limit."""
        angles = allowed_angles(par)
        arcs = RADIUS * (np.cos(angles) + 1j * np.sin(angles))
        drawing.place(self._box, np.sqrt(par) * (1 + 1j) * 1j ** np.arange(5))
        drawing.place(self._arcs, arcs)
        drawing.place(self._ends, arcs.reshape(4, -1)[:, [0, -2]].ravel())
