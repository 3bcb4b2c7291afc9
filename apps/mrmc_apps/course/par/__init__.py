"""Lesson 05: the nearest radar code within an energy and a peak limit."""

from mrmc_apps.course.par.ascent import AscentPanel
from mrmc_apps.course.par.checks import check_majorised_step, check_project_by_root
from mrmc_apps.course.par.clipping import ClippingPanel
from mrmc_apps.course.par.cost import CostPanel
from mrmc_apps.course.par.ladder import SCENES
from mrmc_apps.course.par.nearest import NearestPanel
from mrmc_apps.course.par.plane import PlanePanel

__all__ = [
    "SCENES",
    "AscentPanel",
    "ClippingPanel",
    "CostPanel",
    "NearestPanel",
    "PlanePanel",
    "check_majorised_step",
    "check_project_by_root",
]
