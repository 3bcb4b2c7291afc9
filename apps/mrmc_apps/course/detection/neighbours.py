"""Uplink users join the network: detection, the ROC, and where their signals land."""

from typing import NamedTuple

import numpy as np
from bokeh.models import ColumnDataSource, FixedTicker, Range1d
from bokeh.transform import dodge

from mrmc_apps.course.detection.crowd import DESIGNS, FALSE_ALARM, USERS, AtRadar, crowd
from mrmc_apps.course.detection.laws import FALSE_ALARMS
from mrmc_apps.course.signals.drawing import LOW, whole_row
from mrmc_apps.figures import style
from mrmc_apps.figures.roc import RocFigure
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings

_LOOKS = [(style.RADAR, "solid"), (style.UPLINK, "dashed")]


class Crowd(NamedTuple):
    """Both designs for every number of uplink users, and the number in view."""

    rows: list[dict[str, AtRadar]]
    users: int

    def detection(self, design: str) -> list[float]:
        """Return a design's chance of detection for every number of users."""
        return [row[design].detection for row in self.rows]


class UsersFigure:
    """Detection against the number of uplink users."""

    def __init__(self) -> None:
        self._all, self._now = (
            ColumnDataSource({name: [] for name in ("users", *DESIGNS)}) for _ in range(2)
        )
        self.plot = plot = style.blank_plot(
            f"Detection at a false-alarm rate of {FALSE_ALARM}",
            "Uplink users",
            "Chance of detection",
            y_range=Range1d(start=-0.03, end=1.03),
        )
        plot.xaxis.ticker = FixedTicker(ticks=list(USERS))
        lines = {}
        for name, (colour, dashes) in zip(DESIGNS, _LOOKS, strict=True):
            lines[name] = plot.line(
                "users", name, source=self._all, color=colour, line_dash=dashes, line_width=3
            )
            plot.scatter("users", name, source=self._all, color=colour, size=7)
            plot.scatter("users", name, source=self._now, color=colour, marker="diamond", size=19)
        style.add_legend(plot, lines)

    def show(self, numbers: Crowd) -> None:
        """Draw both designs, and mark the number in view."""
        lines = {name: numbers.detection(name) for name in DESIGNS}
        self._all.data = {"users": list(USERS), **lines}
        self._now.data = {name: [line[numbers.users]] for name, line in self._all.data.items()}


class DirectionsFigure:
    """How loud the uplink is at the radar in each direction of slow time."""

    def __init__(self) -> None:
        self._source = ColumnDataSource({name: [] for name in ("direction", *DESIGNS)})
        self.plot = style.blank_plot(
            "Where the uplink lands at the radar",
            "Direction (eigenvector of the uplink’s covariance, quietest first)",
            "dB over noise alone",
            y_range=Range1d(start=0, end=27),
        )
        bars = {
            name: self.plot.vbar(
                dodge("direction", shift),
                0.36,
                name,
                source=self._source,
                color=colour,
                fill_alpha=1 if dashes == "solid" else 0.15,
                line_dash=dashes,
                line_width=2,
            )
            for name, (colour, dashes), shift in zip(DESIGNS, _LOOKS, (0.2, -0.2), strict=True)
        }
        style.add_legend(self.plot, bars)

    def show(self, row: dict[str, AtRadar]) -> None:
        """Draw uplink and noise together, so that a silent direction is at 0 dB."""
        levels = {name: 10 * np.log10(1 + seen.uplink) for name, seen in row.items()}
        self._source.data = {"direction": np.arange(len(levels[DESIGNS[0]])), **levels}


class NeighboursPanel(Panel[Crowd]):
    """Uplink users join, with and without a redesign and the downlink's help."""

    def __init__(self) -> None:
        self._solved: dict[tuple[bool, int], list[dict[str, AtRadar]]] = {}
        self._users, self._directions = UsersFigure(), DirectionsFigure()
        self._roc = RocFigure(DESIGNS, lowest=1e-4, looks=_LOOKS)
        self._users.plot.height = self._roc.plot.height = LOW
        super().__init__(
            {
                "users": controls.whole("Uplink users", 0, USERS[-1], 4),
                "seed": controls.whole("Scene", 0, 9, 0, "Another draw of the channels."),
                "cooperation": controls.switch(
                    "Cooperation", True, "The radar uses the downlink’s echo."
                ),
            },
            [self._users.plot, self._roc.plot, whole_row(self._directions.plot, 230)],
            pace="slow",
        )

    def compute(self, settings: Settings, job: Job) -> Crowd:
        key = settings["cooperation"], settings["seed"]
        if key not in self._solved:
            self._solved[key] = crowd(*key, job)
        return Crowd(self._solved[key], settings["users"])

    def show(self, numbers: Crowd) -> None:
        row = numbers.rows[numbers.users]
        self._users.show(numbers)
        self._directions.show(row)
        self._roc.show(
            FALSE_ALARMS,
            {name: seen.roc for name, seen in row.items()},
            marked={name: (FALSE_ALARM, seen.detection) for name, seen in row.items()},
        )

    def caption(self, numbers: Crowd) -> str:
        redesigned, fixed = map(numbers.detection, DESIGNS)
        alone = f"With no uplink the chance of detection is <b>{fixed[0]:.2f}</b>."
        if not (now := numbers.users):
            return f"{alone} The two designs are then the same."
        return (
            f"{alone} With {now} {'user' if now == 1 else 'users'} it is <b>{fixed[now]:.2f}</b> "
            f"at the fixed design, and <b>{redesigned[now]:.2f}</b> after a redesign."
        )
