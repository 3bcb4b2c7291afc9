"""A solved scenario as page text, for a reader who skips the equations."""

import mrmc_core as mrmc
from mrmc_apps.figures import style
from mrmc_apps.panels.notices import Tile, failure, notice, tiles, working
from mrmc_apps.panels.outcome import Outcome

__all__ = ["failure", "headline", "verdict", "working"]


def headline(outcome: Outcome) -> str:
    """Return the four headline figures as HTML."""
    result, metrics = outcome.result, outcome.result.metrics
    start = result.history["cwsm"][0]
    uplink, downlink = (rates.sum(axis=1).mean() for rates in (metrics.rate_ul, metrics.rate_dl))
    figures = [
        ("Overall score (CWSM)", result.cwsm, "bit", f"First guess: {start:.2f}", style.INK),
        ("Uplink", uplink, "bit/s/Hz", "Users to base station, in total", style.UPLINK),
        ("Downlink", downlink, "bit/s/Hz", "Base station to users, in total", style.DOWNLINK),
        ("Radar", metrics.mi_radar.sum(), "bit", "Learned about the target", style.RADAR),
    ]
    return tiles(Tile(name, f"{value:.2f}", *rest) for name, value, *rest in figures)


def verdict(outcome: Outcome) -> str:
    """Return whether the guarantees hold, and how the search ended."""
    result = outcome.result
    if result.status == mrmc.Status.infeasible:
        lead = "No design was found that keeps every guarantee. The nearest one is shown."
        return notice("warning", lead, result.message)
    if result.status == mrmc.Status.converged:
        ending = f"The search settled after {result.iterations} steps."
    else:
        ending = f"The search was cut off at {result.iterations} steps; a better design may exist."
    return notice("good", "Every user gets the guaranteed rate.", ending)
