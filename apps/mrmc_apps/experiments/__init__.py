"""The paper's experiments and the verdicts on its claims. `figures` and `report` draw them."""

from mrmc_apps.experiments.charts import Chart, charts
from mrmc_apps.experiments.claims import judge_claims
from mrmc_apps.experiments.evidence import Evidence, load_evidence
from mrmc_apps.experiments.plan import FULL, QUICK, Plan
from mrmc_apps.experiments.runs import run_experiments
from mrmc_apps.experiments.verdicts import Claim, Verdict

__all__ = [
    "FULL",
    "QUICK",
    "Chart",
    "Claim",
    "Evidence",
    "Plan",
    "Verdict",
    "charts",
    "judge_claims",
    "load_evidence",
    "run_experiments",
]
