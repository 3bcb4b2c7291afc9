"""The page that dashboard.ipynb shows."""

import ipywidgets

from mrmc_apps.panels import CodesignPanel

_HEADER = """
<h1>One radio band, shared by a radar and a mobile cell</h1>
<p>Each disturbs the other, so their signals are designed together.
Move a slider, and the design is worked out again.</p>
"""
_FOOTER = """
<p>The overall score is the compounded-and-weighted sum of mutual information (CWSM): what the
radar learns plus what the users send and receive over a burst of pulses, with every receiver
weighted equally. A frame is the time from one radar pulse to the next. The guaranteed rates fall
as the radar gets louder. This is a simulation of one random scene with no distances or path
loss, not a link budget.</p>
"""


def dashboard() -> ipywidgets.VBox:
    """Return the whole page, with a panel of its own."""
    parts = [ipywidgets.HTML(_HEADER), CodesignPanel(), ipywidgets.HTML(_FOOTER)]
    return ipywidgets.VBox(parts).add_class("mrmc-page")
