"""Lesson 09: your own system."""

from mrmc_apps.course.own.checks import check_normalise, check_paired_interval
from mrmc_apps.course.own.draws import DrawsPanel
from mrmc_apps.course.own.sizes import SizesPanel

__all__ = ["DrawsPanel", "SizesPanel", "check_normalise", "check_paired_interval"]
