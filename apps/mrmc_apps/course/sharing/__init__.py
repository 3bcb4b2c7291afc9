"""Lesson 00: why share a band?"""

from mrmc_apps.course.sharing.checks import check_quiet_direction, check_uplink_rate

__all__ = ["check_quiet_direction", "check_uplink_rate"]
