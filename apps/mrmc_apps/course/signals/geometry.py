"""From places to delays, and from delays to the symbol slots that land in the cell under test."""

import math
from typing import NamedTuple

Place = tuple[float, float]  # metres east and north

SLOT = 300.0  # metres that a wave travels in a slot of one microsecond
HEAD_START = 1  # slots by which a frame begins before its pulse

TRANSMITTER: Place = (-300.0, 0.0)
RECEIVER: Place = (300.0, 0.0)
BASE_STATION: Place = (-300.0, -300.0)
USER: Place = (600.0, -300.0)


class Timing(NamedTuple):
    """The delays into the radar receiver, in slots."""

    target: Place
    cell: int  # the radar's own echo, which makes this the cell under test
    delays: dict[str, int]  # of the three paths that carry symbols

    def slot(self, path: str, cell: int | None = None) -> int:
        """Return the slot that a path puts in a range cell. Below 0 it is of the frame before."""
        return (self.cell if cell is None else cell) + HEAD_START - self.delays[path]


def routes(target: Place) -> dict[str, list[Place]]:
    """Return the four paths into the radar receiver."""
    return {
        "Radar echo": [TRANSMITTER, target, RECEIVER],
        "Downlink echo": [BASE_STATION, target, RECEIVER],
        "Direct path": [BASE_STATION, RECEIVER],
        "Uplink": [USER, RECEIVER],
    }


def timing(target: Place) -> Timing:
    """Return the delays, each to the nearest slot."""
    delays = {
        path: math.floor(sum(map(math.dist, stops, stops[1:])) / SLOT + 0.5)
        for path, stops in routes(target).items()
    }
    return Timing(target, delays.pop("Radar echo"), delays)
