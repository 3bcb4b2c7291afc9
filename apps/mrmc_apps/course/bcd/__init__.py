"""Lesson 06: block coordinate descent with alternating projection."""

from mrmc_apps.course.bcd.anatomy import moves
from mrmc_apps.course.bcd.blocks import BlocksPanel
from mrmc_apps.course.bcd.checks import check_downlink, check_loop
from mrmc_apps.course.bcd.crawl import CrawlPanel, amplitudes
from mrmc_apps.course.bcd.floors import StatusPanel
from mrmc_apps.course.bcd.methods import MethodsPanel
from mrmc_apps.course.bcd.remedies import RemediesPanel
from mrmc_apps.course.bcd.scene import small_scene
from mrmc_apps.course.bcd.starts import StartsPanel
from mrmc_apps.course.bcd.valley import ValleyPanel

__all__ = [
    "BlocksPanel",
    "CrawlPanel",
    "MethodsPanel",
    "RemediesPanel",
    "StartsPanel",
    "StatusPanel",
    "ValleyPanel",
    "amplitudes",
    "check_downlink",
    "check_loop",
    "moves",
    "small_scene",
]
