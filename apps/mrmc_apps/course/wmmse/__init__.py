"""Lesson 03: the weighted mean squared error as a bound on the information."""

from mrmc_apps.course.wmmse.checks import check_gaps, check_polite_precoder
from mrmc_apps.course.wmmse.climb import climb
from mrmc_apps.course.wmmse.gap import GapPanel
from mrmc_apps.course.wmmse.scalar import ScalarPanel
from mrmc_apps.course.wmmse.touch import TouchPanel
from mrmc_apps.course.wmmse.water import WaterPanel

__all__ = [
    "GapPanel",
    "ScalarPanel",
    "TouchPanel",
    "WaterPanel",
    "check_gaps",
    "check_polite_precoder",
    "climb",
]
