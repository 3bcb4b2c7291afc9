"""The panels and exercise checks of lesson 01, on the signal model."""

from mrmc_apps.course.signals.checks import check_flickering_echo, check_target_matrix
from mrmc_apps.course.signals.doppler import DopplerPanel
from mrmc_apps.course.signals.sampling import SamplingPanel
from mrmc_apps.course.signals.terms import TermsPanel
from mrmc_apps.course.signals.timing import TimingPanel

__all__ = [
    "DopplerPanel",
    "SamplingPanel",
    "TermsPanel",
    "TimingPanel",
    "check_flickering_echo",
    "check_target_matrix",
]
