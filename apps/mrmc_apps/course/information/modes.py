"""A radar receiver's link, taken apart into parallel modes."""

from typing import NamedTuple

import numpy as np
from bokeh.models import ColumnDataSource, Range1d

import mrmc_core as mrmc
from mrmc_apps.figures import style
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings
from mrmc_core.linalg import Real

_LOWEST_DB = -60


class Modes(NamedTuple):
    """The eigenvalues of G^H R^-1 G, largest first, and the same with noise alone in R."""

    sinr: Real
    snr: Real


def radar_modes(scenario: mrmc.Scenario) -> Modes:
    """Return the modes of radar receiver 0 under the first guess."""
    channels = mrmc.draw_channels(scenario)
    design = mrmc.solve(scenario, channels, max_iterations=0).design
    signal, rest = (part[0] for part in mrmc.links(scenario, channels, design).radar)
    whitened = np.linalg.solve(np.linalg.cholesky(rest), signal)
    alone = signal / np.sqrt(scenario.noise_power)
    return Modes(*(np.linalg.svd(g, compute_uv=False) ** 2 for g in (whitened, alone)))


class ModesPanel(Panel[Modes]):
    """Each mode's ratio of signal to the rest, and the bits that it brings."""

    def __init__(self) -> None:
        self._scenario = scenario = mrmc.Scenario()
        self._sources = {name: ColumnDataSource() for name in ("db", "bits")}
        plots = []
        for title, label, name, low, high in (
            ("How strong each mode is", "Eigenvalue ν (dB)", "db", _LOWEST_DB, 40),
            ("What each mode tells", "log₂(1 + ν) (bit)", "bits", 0, 12),
        ):
            plot = style.blank_plot(
                title, "Mode, strongest first", label, y_range=Range1d(start=low, end=high)
            )
            plot.xaxis.ticker = list(range(scenario.pulses))
            bars = {
                words: plot.vbar(
                    x="mode",
                    top=kind,
                    bottom=low,
                    width=0.7,
                    source=self._sources[name],
                    color=style.RADAR,
                    fill_alpha=fill,
                )
                for words, kind, fill in (
                    ("Against noise alone", "snr", 0),
                    ("Against all the rest", "sinr", 0.8),
                )
            }
            style.add_legend(plot, bars)
            plots.append(plot)
        fields = ("snr_radar_db", "target_gain_db", "cnr_db")
        dials = {name: controls.for_field(name, scenario) for name in fields}
        dials["snr_radar_db"].widget.description = "Radar SNR (dB)"  # four abreast leave no more
        dials["cooperation"] = controls.switch(
            "Cooperation", True, "Whether the downlink’s echo from the target is used too."
        )
        super().__init__(dials, plots)

    def compute(self, settings: Settings, job: Job) -> Modes:
        return radar_modes(self._scenario.replace(**settings))

    def show(self, numbers: Modes) -> None:
        values = np.maximum(numbers, 10 ** (_LOWEST_DB / 10))
        for name, (sinr, snr) in {"db": 10 * np.log10(values), "bits": np.log2(1 + values)}.items():
            self._sources[name].data = {"mode": np.arange(len(snr)), "sinr": sinr, "snr": snr}

    def caption(self, numbers: Modes) -> str:
        bits, alone = (np.log2(1 + values).sum() for values in numbers)
        return (
            f"<b>This receiver learns {bits:.2f} bit about the target.</b> Against noise alone it "
            f"would learn {alone:.2f}. Modes above 0 dB, where the echo is stronger than the rest: "
            f"{(numbers.sinr > 1).sum()} of {len(numbers.sinr)}."
        )
