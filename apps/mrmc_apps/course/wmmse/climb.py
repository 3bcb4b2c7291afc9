"""WMMSE along one line through the paper's problem, where every bound is a parabola.

At position x the downlink precoders of the first guess are multiplied by sqrt(2) x for user 0 and
by sqrt(2) (1 - x) for user 1. The two ends spend the whole budget, and the middle half of it.
"""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

import mrmc_core as mrmc
from mrmc_apps.course.wmmse.bound import lower_bound
from mrmc_core.linalg import Real

GRID = np.linspace(0, 1, 41)
_KNOTS = (0, 0.5, 1)  # three values fix a parabola


class Line:
    """The designs on the line, with all three kinds of transmitter at one SNR."""

    def __init__(self, snr_db: float) -> None:
        self.scenario = mrmc.Scenario(snr_radar_db=snr_db, snr_ul_db=snr_db, snr_dl_db=snr_db)
        self.channels = mrmc.draw_channels(self.scenario, seed=0)
        self._guess = mrmc.solve(self.scenario, self.channels, max_iterations=0).design
        self._links = [mrmc.links(self.scenario, self.channels, self.at(x).design) for x in _KNOTS]
        self.cwsm = np.array([self.at(x).cwsm for x in GRID])

    def at(self, x: float) -> mrmc.Iterate:
        """Return the design at a position, with its receivers and its score."""
        shares = np.sqrt(2) * np.array([x, 1 - x])[:, None, None]
        design = replace(self._guess, p_dl=self._guess.p_dl * shares)
        return mrmc.Iterate(self.scenario, self.channels, design)

    def parabola(self, now: mrmc.Iterate) -> Real:
        """Return the coefficients of the bound that holds the filters and weights of `now`."""
        heights = [
            sum(
                (alpha * lower_bound(link, held.filter, held.weight)).sum()
                for alpha, link, held in zip(
                    self.scenario.weights, links, now.receivers, strict=True
                )
            )
            for links in self._links
        ]
        return np.polyfit(_KNOTS, heights, 2)


class Climb(NamedTuple):
    """Row n of each array is iteration n."""

    line: Line
    position: Real
    cwsm: Real
    parabolas: Real  # (iterations + 1, 3), highest power first
    top: Real  # where each parabola is highest within the line: the next position
    promised: Real  # its height there


_line = lru_cache(maxsize=16)(Line)


def climb(snr_db: float, start: float, iterations: int) -> Climb:
    """Build the bound at `start`, move to its top, and repeat."""
    line, x, rows = _line(snr_db), start, []
    for _ in range(iterations + 1):
        now = line.at(x)
        parabola = line.parabola(now)
        top = float(np.clip(-parabola[1] / (2 * parabola[0]), 0, 1))
        rows.append((x, now.cwsm, parabola, top, np.polyval(parabola, top)))
        x = top
    return Climb(line, *map(np.array, zip(*rows, strict=True)))
