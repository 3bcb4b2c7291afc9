"""What uplink users cost the radar at a fixed design, and what they cost after a redesign."""

import dataclasses
from typing import NamedTuple

import numpy as np
from bokeh.models import ColumnDataSource, FixedTicker, Range1d

import mrmc_core as mrmc
from mrmc_apps.course.detection.laws import FALSE_ALARMS, detector_law
from mrmc_apps.course.signals.scene import first_guess
from mrmc_apps.figures import style
from mrmc_apps.figures.roc import RocFigure
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings
from mrmc_core.linalg import Real

USERS = range(5)
_FALSE_ALARM = 0.01
_LOOKS = {"Redesigned": (style.RADAR, "solid"), "Fixed design": (style.UPLINK, "dashed")}


class Crowd(NamedTuple):
    """The ROCs of both designs for every number of uplink users, and the number in view."""

    rocs: dict[str, Real]  # (USERS, FALSE_ALARMS)
    users: int

    def detection(self, design: str) -> Real:
        """Return the chance of detection at the operating point, for every number of users."""
        return self.rocs[design][:, abs(FALSE_ALARMS - _FALSE_ALARM).argmin()]


def crowd_rocs(cooperation: bool, seed: int, job: Job) -> dict[str, Real]:
    """Return the ROCs as users join.

    The fixed design keeps the code and the downlink that were made for no uplink at all, and
    gives each newcomer the first guess.
    """
    redesigned: list[Real] = []
    fixed: list[Real] = []
    designs = []
    for users in USERS:
        scenario, channels, guess = first_guess(
            mrmc.Scenario(
                ul_users=users, dl_streams=1, target_gain_db=-17, cooperation=cooperation
            ),
            seed,
        )
        designs.append(job.solve(scenario, channels).design)
        kept = dataclasses.replace(designs[0], p_ul=guess.p_ul)
        for rocs, design in ((redesigned, designs[-1]), (fixed, kept)):
            rocs.append(detector_law(mrmc.links(scenario, channels, design).radar).roc())
        job.progress(users + 1, len(USERS))
    return dict(zip(_LOOKS, map(np.array, (redesigned, fixed)), strict=True))


class NeighboursPanel(Panel[Crowd]):
    """Uplink users join the cell, with and without a redesign and the downlink's help."""

    def __init__(self) -> None:
        self._solved: dict[tuple[bool, int], dict[str, Real]] = {}
        self._roc = RocFigure(list(_LOOKS), lowest=1e-4, looks=list(_LOOKS.values()))
        self._lines = ColumnDataSource({name: [] for name in ("users", *_LOOKS)})
        self._now = ColumnDataSource({name: [] for name in ("users", *_LOOKS)})
        plot = style.blank_plot(
            f"Detection at a false-alarm rate of {_FALSE_ALARM}",
            "Uplink users",
            "Chance of detection",
            y_range=Range1d(start=-0.03, end=1.03),
        )
        plot.xaxis.ticker = FixedTicker(ticks=list(USERS))
        lines = {}
        for name, (colour, dashes) in _LOOKS.items():
            lines[name] = plot.line(
                "users", name, source=self._lines, color=colour, line_dash=dashes, line_width=3
            )
            plot.scatter("users", name, source=self._lines, color=colour, size=7)
            plot.scatter("users", name, source=self._now, color=colour, marker="diamond", size=19)
        style.add_legend(plot, lines)
        super().__init__(
            {
                "users": controls.whole("Uplink users", 0, USERS[-1], 2),
                "seed": controls.whole("Scene", 0, 9, 0, "Another draw of the channels."),
                "cooperation": controls.switch(
                    "Cooperation", True, "The radar uses the downlink’s echo."
                ),
            },
            [plot, self._roc.plot],
            pace="slow",
        )

    def compute(self, settings: Settings, job: Job) -> Crowd:
        key = settings["cooperation"], settings["seed"]
        if key not in self._solved:
            self._solved[key] = crowd_rocs(*key, job)
        return Crowd(self._solved[key], settings["users"])

    def show(self, numbers: Crowd) -> None:
        now = numbers.users
        lines = {"users": np.array(USERS)} | {name: numbers.detection(name) for name in _LOOKS}
        self._lines.data = dict(lines)
        self._now.data = {name: column[[now]] for name, column in lines.items()}
        self._roc.show(
            FALSE_ALARMS,
            {name: rocs[now] for name, rocs in numbers.rocs.items()},
            marked={name: (_FALSE_ALARM, lines[name][now]) for name in _LOOKS},
        )

    def caption(self, numbers: Crowd) -> str:
        redesigned, fixed = map(numbers.detection, _LOOKS)
        alone = f"With no uplink the chance of detection is <b>{fixed[0]:.2f}</b>."
        if not (now := numbers.users):
            return f"{alone} The two designs are then the same."
        return (
            f"{alone} With {now} {'user' if now == 1 else 'users'} it is <b>{fixed[now]:.2f}</b> "
            f"at the fixed design, and <b>{redesigned[now]:.2f}</b> after a redesign."
        )
