"""A panel's numbers and state as page text, for a reader who skips the equations."""

from html import escape

import mrmc_core as mrmc
from mrmc_apps.figures import style
from mrmc_apps.panels.outcome import Outcome


def headline(outcome: Outcome) -> str:
    """Return the four headline figures as HTML."""
    result, metrics = outcome.result, outcome.result.metrics
    start = result.history["cwsm"][0]
    uplink, downlink = (rates.sum(axis=1).mean() for rates in (metrics.rate_ul, metrics.rate_dl))
    tiles = [
        ("Overall score (CWSM)", result.cwsm, "bit", f"First guess: {start:.2f}", style.INK),
        ("Uplink", uplink, "bit/s/Hz", "Users to base station, in total", style.UPLINK),
        ("Downlink", downlink, "bit/s/Hz", "Base station to users, in total", style.DOWNLINK),
        ("Radar", metrics.mi_radar.sum(), "bit", "Learned about the target", style.RADAR),
    ]
    return f'<div class="mrmc-tiles">{"".join(_tile(*tile) for tile in tiles)}</div>'


def verdict(outcome: Outcome) -> str:
    """Return whether the guarantees hold, and how the search ended."""
    result = outcome.result
    if result.status == mrmc.Status.infeasible:
        lead = "No design was found that keeps every guarantee. The nearest one is shown."
        return _notice("warning", lead, result.message)
    if result.status == mrmc.Status.converged:
        ending = f"The search settled after {result.iterations} steps."
    else:
        ending = f"The search was cut off at {result.iterations} steps; a better design may exist."
    return _notice("good", "Every user gets the guaranteed rate.", ending)


def working() -> str:
    """Return the notice for a solve in progress."""
    return _notice("working", "Working…", "The faded results are for the earlier settings.")


def failure(error: Exception) -> str:
    """Return the notice for a solve that raised."""
    reason = str(error) if isinstance(error, ValueError) else f"{type(error).__name__}: {error}"
    return _notice("error", "These settings could not be solved. Move a slider to go on.", reason)


def _tile(name: str, value: float, unit: str, note: str, colour: str) -> str:
    return (
        f'<div class="mrmc-tile" style="border-top-color: {colour}"><div>{name}</div>'
        f'<div><b>{value:.2f}</b> {unit}</div><div class="mrmc-note">{note}</div></div>'
    )


def _notice(kind: str, lead: str, detail: str) -> str:
    return (
        f'<div class="mrmc-notice mrmc-{kind}" role="status">'
        f"<b>{escape(lead)}</b> {escape(detail)}</div>"
    )
