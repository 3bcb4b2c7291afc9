"""The dashboard's web server: Voila, cut down to one notebook and a bounded number of kernels."""

from mrmc_apps.server.app import DashboardServer

__all__ = ["DashboardServer"]
