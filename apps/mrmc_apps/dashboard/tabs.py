"""The tabs. Each is built when it is first opened, and only the open one computes."""

import ipywidgets

from mrmc_apps.dashboard.overview import Overview
from mrmc_apps.dashboard.settings import Settings
from mrmc_apps.dashboard.solving import Follower, Solver
from mrmc_core import checks

TITLES = {
    "overview": "Overview",
    "tradeoff": "Trade-off",
    "compare": "Compare",
    "inside": "Inside the design",
    "evidence": "Evidence",
}


class Tabs:
    """Fills a box with the tabs, and keeps the open one in step with the settings."""

    def __init__(self, box: ipywidgets.Box, solver: Solver) -> None:
        self._box, self._solver = box, solver
        self.overview = Overview(solver)
        self.built: dict[str, ipywidgets.Box] = {"overview": self.overview}
        self.name = "overview"

    def open(self, name: str, settings: Settings) -> None:
        """Show a tab for these settings, and stop all others."""
        if checks.choice("tab", name, TITLES) not in self.built:
            self.built[name] = self._build(name)
        self.name, shown = name, self.built[name]
        if isinstance(shown, Follower):
            shown.follow(settings)  # first, so that it is faded before it appears
        for tab in self.built.values():
            tab.layout.display = None if tab is shown else "none"
            if tab is not shown and isinstance(tab, Follower):
                tab.stop()
        self._box.children = list(self.built.values())

    def _build(self, name: str) -> ipywidgets.Box:
        # Imported here, so that the first screen does not wait for them.
        if name == "evidence":
            from mrmc_apps.dashboard.evidence import evidence_tab

            return evidence_tab()
        if name == "inside":
            from mrmc_apps.dashboard.inside import Inside

            return Inside(self._solver)
        from mrmc_apps.dashboard.studies import CompareTab, TradeOffTab

        return (CompareTab if name == "compare" else TradeOffTab)(self._solver)
