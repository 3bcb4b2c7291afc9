"""A small part of the experiments solved again, beside the shipped values."""

from typing import NamedTuple

import numpy as np
from bokeh.models import ColumnDataSource

from mrmc_apps.course.experiments import pairs
from mrmc_apps.experiments.plan import Case
from mrmc_apps.experiments.runs import measure
from mrmc_apps.figures import style
from mrmc_apps.job import Job
from mrmc_apps.panels import controls, sheet
from mrmc_apps.panels.base import Panel, Settings
from mrmc_apps.studies.evidence import shipped
from mrmc_core.linalg import Real


class Rerun(NamedTuple):
    """CWSMs of shape (draws, 2): the co-design's and the baseline's. `live` may be shorter."""

    stored: Real
    live: Real


class RerunPanel(Panel[Rerun]):
    """Solve one point's first draws by the code that made the shipped data."""

    def __init__(self) -> None:
        self._evidence = shipped().evidence
        plan = self._evidence.plan
        self._solved: dict[tuple[Case, int], float] = {}
        self._sources = [ColumnDataSource() for _ in range(4)]  # a plot cannot share one
        stored, live, stored_leads, live_leads = self._sources
        scores = pairs.by_draw("Hollow: shipped. Filled: solved here", "CWSM (bit)")
        pairs.add_pair(scores, stored, size=17, fill_alpha=0)
        style.add_legend(scores, pairs.add_pair(scores, live, size=8))
        leads = pairs.by_draw("The co-design’s lead", "Lead (bit)")
        bars = leads.vbar(
            x="seed", top="lead", width=0.6, source=stored_leads, color=style.INK, fill_alpha=0
        )
        dots = leads.scatter("seed", "lead", source=live_leads, size=10, color=style.INK)
        style.add_legend(leads, {"Shipped": bars, "Solved here": dots})
        scores.x_range.update(range_padding=0.5, range_padding_units="absolute")
        count = controls.whole("Draws to solve", 1, min(10, plan.draws), 2)
        dials = pairs.pair_controls(plan, 10) | {"draws": count}
        super().__init__(dials, [scores, leads], pace="slow")

    def compute(self, settings: Settings, job: Job) -> Rerun:
        plan, count = self._evidence.plan, settings["draws"]
        cases = pairs.cases(plan, settings)
        stored = np.column_stack([self._evidence.values(case, "cwsm")[:count] for case in cases])
        live = np.empty((0, 2))
        for seed in range(count):
            for done, case in enumerate(cases, start=2 * seed):
                job.progress(done, 2 * count, Rerun(stored, live))
                if (case, seed) not in self._solved:
                    self._solved[case, seed] = measure(plan, (case, seed))["cwsm"]
            live = np.vstack([live, [self._solved[case, seed] for case in cases]])
        return Rerun(stored, live)

    def show(self, numbers: Rerun) -> None:
        for source, values in zip(self._sources, [*numbers, *numbers], strict=True):
            ours, theirs = values.T.copy()
            seeds = np.arange(len(values))
            source.data = {"seed": seeds, "ours": ours, "theirs": theirs, "lead": ours - theirs}

    def caption(self, numbers: Rerun) -> str:
        live, stored = numbers.live, numbers.stored[: len(numbers.live)]
        if not len(live):
            return "No draw is finished yet."
        here, there = (sheet.figure((both[:, 0] - both[:, 1]).mean()) for both in (live, stored))
        return (
            f"<b>The largest difference from a shipped CWSM is {abs(live / stored - 1).max():.2%}, "
            f"in {live.size} solves.</b> The mean lead on these draws is {here} bit here, and "
            f"{there} bit in the shipped data."
        )
