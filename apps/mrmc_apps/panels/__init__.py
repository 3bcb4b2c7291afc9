"""Live panels, shared by the lessons and the dashboard. Each panel owns its state."""

from mrmc_apps.panels.codesign import CodesignPanel
from mrmc_apps.panels.versus import VersusPanel

__all__ = ["CodesignPanel", "VersusPanel"]
