"""Sliders for scenario fields, in plain words."""

from typing import NamedTuple

import ipywidgets

import mrmc_core as mrmc


class _Dial(NamedTuple):
    label: str
    low: float
    high: float
    step: float
    help: str


_DIALS = {
    "snr_radar_db": _Dial(
        "Radar power (SNR, dB)",
        -20,
        30,
        1,
        "A louder radar sees more, but the cell must work around it. 10 dB is ten times the power.",
    ),
    "si_db": _Dial(
        "Self-interference (dB)",
        -30,
        10,
        1,
        "How much of the base station’s own signal leaks into its receiver. Lower is better.",
    ),
    "par_db": _Dial(
        "Radar peak limit (PAR, dB)",
        0,
        9,
        0.5,
        "How far one pulse may rise above the average power. At 0 all pulses are equal.",
    ),
}


def slider(field: str, scenario: mrmc.Scenario) -> ipywidgets.FloatSlider:
    """Return the slider for a field, set to the scenario's value."""
    dial, value = _DIALS[field], getattr(scenario, field)
    if not isinstance(value, int | float) or not dial.low <= value <= dial.high:
        raise ValueError(
            f"{field} = {value!r} does not fit its slider: "
            f"it must be one number from {dial.low:g} to {dial.high:g}."
        )
    return ipywidgets.FloatSlider(
        value,
        min=dial.low,
        max=dial.high,
        step=dial.step,
        description=dial.label,
        readout_format=".0f" if dial.step == 1 else ".1f",
    )


def with_help(field: str, control: ipywidgets.Widget) -> ipywidgets.VBox:
    """Return a field's control above a line that explains it."""
    note = ipywidgets.HTML(f'<div class="mrmc-note">{_DIALS[field].help}</div>')
    return ipywidgets.VBox([control, note]).add_class("mrmc-control")
