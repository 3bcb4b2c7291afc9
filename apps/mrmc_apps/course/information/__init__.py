"""Lesson 02: mutual information, what a filter keeps of it, and the CWSM."""

from mrmc_apps.course.information.checks import check_best_filter, check_cwsm, check_through
from mrmc_apps.course.information.filters import FilterPanel
from mrmc_apps.course.information.landscape import LandscapePanel
from mrmc_apps.course.information.modes import ModesPanel
from mrmc_apps.course.information.weights import WeightsPanel

__all__ = [
    "FilterPanel",
    "LandscapePanel",
    "ModesPanel",
    "WeightsPanel",
    "check_best_filter",
    "check_cwsm",
    "check_through",
]
