"""The panels and exercise checks of lesson 07, on detection."""

from mrmc_apps.course.detection.checks import check_actual_weights, check_tail
from mrmc_apps.course.detection.neighbours import NeighboursPanel
from mrmc_apps.course.detection.spread import SpreadPanel
from mrmc_apps.course.detection.stranger import StrangerPanel
from mrmc_apps.course.detection.threshold import ThresholdPanel
from mrmc_apps.course.detection.trials import TrialsPanel

__all__ = [
    "NeighboursPanel",
    "SpreadPanel",
    "StrangerPanel",
    "ThresholdPanel",
    "TrialsPanel",
    "check_actual_weights",
    "check_tail",
]
