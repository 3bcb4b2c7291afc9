"""The Evidence tab: the paper's figures and verdicts, beside what the model takes for granted."""

from html import escape

import ipywidgets

from mrmc_apps.panels.evidence import EvidencePanel

ASSUMPTIONS = {
    "No distances": (
        "Channels are random numbers with a gain of about 1. There is no map, path loss or "
        "frequency, so no figure here gives a range, or megabits a second."
    ),
    "Everything is known": (
        "The designer knows every channel, the target’s Doppler shifts, and the few data symbols "
        "that reach the radar together with the echo, so it can even silence the cell for that "
        "instant. Compare shows what errors in the cell’s channels cost."
    ),
    "The base station helps the radar": (
        "Its signal lights up the target too, and the radar uses that echo. Much of the gain in "
        "detection can come from this: one preset switches it off."
    ),
    "Ideal equipment": (
        "Rates are the most that any coding could carry. Receivers never overload, all clocks "
        "agree, and the detector is the best that there can be."
    ),
    "One target, simple clutter": (
        "The radar looks at one known range. Clutter reaches the radar, but not the cell."
    ),
    "One scene": (
        "The first screen shows one random draw of the channels. Compare averages several."
    ),
    "A good design, not the best": (
        "The search improves a first guess until it settles. Another start may end a few per "
        "cent higher or lower."
    ),
}


def evidence_tab() -> ipywidgets.Box:
    """Return the tab. It does not depend on the page's settings."""
    items = "".join(f"<li><b>{escape(k)}</b>{escape(v)}</li>" for k, v in ASSUMPTIONS.items())
    text = (
        "<h2>What the model assumes</h2>"
        f"<p>These are simulations with unit gains, not a link budget.</p><ul>{items}</ul>"
    )
    parts = [ipywidgets.HTML(text).add_class("mrmc-assumptions"), EvidencePanel()]
    return ipywidgets.Box(parts).add_class("mrmc-evidence")
