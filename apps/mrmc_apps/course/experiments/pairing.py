"""Why schemes are compared draw by draw: a paired interval beside an unpaired one."""

from typing import Any, NamedTuple

import numpy as np
from bokeh.models import ColumnDataSource, FactorRange
from scipy.special import stdtrit

from mrmc_apps.course.experiments import pairs
from mrmc_apps.experiments.verdicts import Claimed
from mrmc_apps.figures import style
from mrmc_apps.job import Job
from mrmc_apps.panels import controls, sheet
from mrmc_apps.panels.base import Panel, Settings
from mrmc_apps.studies.evidence import shipped
from mrmc_apps.sweeps.summary import CONFIDENCE, Estimate, estimate
from mrmc_core.linalg import Real

_ROWS = ["Unpaired", "Paired"]


class Pairing(NamedTuple):
    """Two schemes' CWSMs on the same draws, and two intervals for the mean lead."""

    ours: Real
    theirs: Real
    unpaired: Estimate
    paired: Estimate


def pairing(ours: Real, theirs: Real) -> Pairing:
    """The unpaired interval is Student's for two independent samples of one size."""
    paired, n = estimate(ours - theirs), len(ours)
    error = np.sqrt((ours.var(ddof=1) + theirs.var(ddof=1)) / n)
    half = float(stdtrit(2 * n - 2, (1 + CONFIDENCE) / 2) * error)
    unpaired = Estimate(paired.mean, paired.mean - half, paired.mean + half)
    return Pairing(ours, theirs, unpaired, paired)


class PairingPanel(Panel[Pairing]):
    """The shipped draws of the co-design and a baseline, and what they say of its lead."""

    def __init__(self) -> None:
        self._evidence = shipped().evidence
        plan = self._evidence.plan
        self._draws, self._leads = ColumnDataSource(), ColumnDataSource()
        draws = pairs.by_draw("Both rise and fall with the channels", "CWSM (bit)")
        draws.segment("seed", "ours", "seed", "theirs", source=self._draws, color=style.INK)
        style.add_legend(draws, pairs.add_pair(draws, self._draws, size=8))

        leads = style.blank_plot(
            "The same numbers, two intervals",
            "",
            "Mean lead of the co-design (bit)",
            x_range=FactorRange(factors=_ROWS),
        )
        across: Any = [(_ROWS[0], -0.5), (_ROWS[1], 0.5)]
        zero = leads.line(across, [0, 0], color=style.INK, line_dash="dashed")
        bars = leads.segment(
            "row", "low", "row", "high", source=self._leads, color=style.INK, line_width=3
        )
        means = leads.scatter("row", "mean", source=self._leads, size=11, color=style.INK)
        style.add_legend(leads, {"Mean": means, "95% interval": bars, "No lead": zero})
        count = controls.whole("Draws used", 2, plan.draws, plan.draws)
        super().__init__(pairs.pair_controls(plan, 0) | {"draws": count}, [draws, leads])

    def compute(self, settings: Settings, job: Job) -> Pairing:
        cases = pairs.cases(self._evidence.plan, settings)
        return pairing(*(self._evidence.values(c, "cwsm")[: settings["draws"]] for c in cases))

    def show(self, numbers: Pairing) -> None:
        ours, theirs, *intervals = numbers
        self._draws.data = {"seed": np.arange(len(ours)), "ours": ours, "theirs": theirs}
        columns = dict(zip(Estimate._fields, np.array(intervals).T, strict=True))
        self._leads.data = {"row": _ROWS, **columns}

    def caption(self, numbers: Pairing) -> str:
        def judged(lead: Estimate) -> str:
            return f"± {lead.high - lead.mean:.2f} bit, and the check is {Claimed(0).outcome(lead)}"

        wins = (numbers.ours > numbers.theirs).sum()
        return (
            f"<b>The co-design leads in {wins} of {len(numbers.ours)} draws, by "
            f"{sheet.figure(numbers.paired.mean)} bit on average.</b> Unpaired, the interval is "
            f"{judged(numbers.unpaired)}. Paired, it is {judged(numbers.paired)}."
        )
