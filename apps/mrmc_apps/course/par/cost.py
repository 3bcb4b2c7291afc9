"""The CWSM against the peak limit, beside the code that reaches it."""

from typing import Any

import numpy as np
from bokeh.models import ColumnDataSource, FixedTicker

from mrmc_apps.course.par import drawing
from mrmc_apps.course.par.ladder import RUNGS, SCENES, Ladder, ladder
from mrmc_apps.figures import style
from mrmc_apps.figures.code import PulsePowerFigure
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings

Chosen = tuple[Ladder, int]  # and the rung whose code is shown


class CostFigure:
    """The three ways of solving, at each limit."""

    def __init__(self) -> None:
        self.scores = ColumnDataSource({"x": [], "up": [], "down": [], "fresh": []})
        (self.chosen,) = drawing.points(1)
        plot = self.plot = style.blank_plot(
            "What a looser limit buys", "Peak limit (PAR, dB)", "CWSM (bit)"
        )
        plot.xaxis.ticker = FixedTicker(ticks=list(RUNGS))
        plot.scatter("x", "up", size=7, color=style.INK, source=self.scores)
        marks: dict[str, Any] = {
            "Loosening": plot.line("x", "up", color=style.INK, line_width=2, source=self.scores),
            "Tightening": plot.line(
                "x",
                "down",
                color=style.UPLINK,
                line_width=2,
                line_dash="dashed",
                source=self.scores,
            ),
            "Random start": plot.scatter(
                "x", "fresh", marker="x", size=10, line_width=2, source=self.scores
            ),
        }
        marks["Random start"].glyph.line_color = drawing.WRONG
        plot.scatter(source=self.chosen, size=18, fill_color=None, line_color=style.RADAR)
        style.add_legend(plot, marks)

    def show(self, climbed: Ladder, rung: int) -> None:
        """Draw the ladder, with a ring round one rung."""
        up = [result.cwsm for result in climbed.up]
        self.scores.data = {
            "x": list(RUNGS),
            "up": up,
            "down": climbed.down,
            "fresh": climbed.fresh,
        }
        self.chosen.data = {"x": [RUNGS[rung]], "y": [up[rung]]}


class CostPanel(Panel[Chosen]):
    """Measure the cost of the limit in the `SCENES`, starting with `scene`. Each is solved once."""

    def __init__(self, scene: str = next(iter(SCENES))) -> None:
        if scene not in SCENES:
            raise ValueError(f"scene = {scene!r}, but it must be one of {list(SCENES)}.")
        self._ladders: dict[str, Ladder] = {}
        self._scores, self._code = CostFigure(), PulsePowerFigure()
        rungs = {f"{db:g}": rung for rung, db in enumerate(RUNGS)}
        super().__init__(
            {
                "scene": controls.choice("Scene", {n: n for n in SCENES}, scene),
                "rung": controls.scale("Show the code at this limit (dB)", rungs, 2),
            },
            [self._scores.plot, self._code.plot],
            pace="slow",
        )

    def compute(self, settings: Settings, job: Job) -> Chosen:
        scene = settings["scene"]
        if scene not in self._ladders:
            self._ladders[scene] = ladder(SCENES[scene], job)
        return self._ladders[scene], settings["rung"]

    def show(self, numbers: Chosen) -> None:
        climbed, rung = numbers
        self._scores.show(climbed, rung)
        self._code.show(climbed.scenarios[rung], climbed.up[rung].design.code)

    def caption(self, numbers: Chosen) -> str:
        climbed, _ = numbers
        up, best = np.array([result.cwsm for result in climbed.up]), climbed.up[-1].cwsm
        return (
            f"Constant modulus costs <b>{1 - up[0] / best:.1%}</b> of the score at "
            f"{RUNGS[-1]:g} dB as measured on the way up, and "
            f"<b>{1 - climbed.down[0] / best:z.1%}</b> on the way down. At one and the same limit, "
            "a random start differs from the way up by at most "
            f"{np.abs(climbed.fresh / up - 1).max():.1%}."
        )
