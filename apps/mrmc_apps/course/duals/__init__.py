"""Lesson 04: prices, the dual function and the subgradient method."""

from mrmc_apps.course.duals.checks import check_certificate, check_polyak, check_sylvester
from mrmc_apps.course.duals.example import best_prices, uplink_block
from mrmc_apps.course.duals.floor import FloorPanel
from mrmc_apps.course.duals.keep import KeepPanel
from mrmc_apps.course.duals.price import PricePanel
from mrmc_apps.course.duals.ridge import RidgePanel
from mrmc_apps.course.duals.rules import StepRulesPanel
from mrmc_apps.course.duals.walk import WalkPanel

__all__ = [
    "FloorPanel",
    "KeepPanel",
    "PricePanel",
    "RidgePanel",
    "StepRulesPanel",
    "WalkPanel",
    "best_prices",
    "check_certificate",
    "check_polyak",
    "check_sylvester",
    "uplink_block",
]
