"""Lesson 08: the paper's experiments, and how a claim is judged."""

from mrmc_apps.course.experiments.checks import check_paired, check_verdict
from mrmc_apps.course.experiments.gallery import ChartsPanel, report
from mrmc_apps.course.experiments.pairing import PairingPanel
from mrmc_apps.course.experiments.rerun import RerunPanel

__all__ = ["ChartsPanel", "PairingPanel", "RerunPanel", "check_paired", "check_verdict", "report"]
