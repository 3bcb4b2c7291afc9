"""Lesson 09: your own system."""

from mrmc_apps.course.own.checks import check_link_snrs, check_normalise
from mrmc_apps.course.own.draws import DrawsPanel
from mrmc_apps.course.own.sizes import SizesPanel

__all__ = ["DrawsPanel", "SizesPanel", "check_link_snrs", "check_normalise"]
