import ipywidgets
import pytest

from mrmc_apps.dashboard.presets import OPENING
from mrmc_apps.dashboard.visit import Visit

SMALL = "pulses=2&radar_tx=2&radar_rx=1&ul_users=1&dl_users=1"


@pytest.fixture
def small():
    """Settings that solve in a moment."""
    return OPENING.replace(pulses=2, radar_tx=2, radar_rx=1, ul_users=1, dl_users=1)


class Visitor(Visit):
    def ask(self, kind, **details):
        """Make a request, and let every tab finish."""
        answer = self.answer(kind, **details)
        for tab in self.tabs.built.values():
            assert not hasattr(tab, "wait") or tab.wait(120)
        return answer

    @property
    def shown(self):
        return self.tabs.overview.numbers.numbers


@pytest.fixture
def arrive():
    """Return a visitor who has opened the small settings' link, with more in its query."""

    def visitor(query=""):
        new = Visitor(ipywidgets.Box(), f"{SMALL}&{query}")
        new.greeting = new.ask("hello")
        return new

    return visitor
