"""Change the system's sizes, and see how many streams the solver finds room for."""

from typing import Any, NamedTuple

import numpy as np
from bokeh.models import ColumnDataSource, FactorRange, Range1d

import mrmc_core as mrmc
from mrmc_apps.figures import style
from mrmc_apps.figures.rates import RatesFigure
from mrmc_apps.job import Job
from mrmc_apps.panels import controls
from mrmc_apps.panels.base import Panel, Settings
from mrmc_apps.panels.versus import search_notice

IN_USE = 0.5  # bit/s/Hz; a stream that carries less counts as switched off
_STREAMS = 2  # for each user
_SIDES = ["Uplink", "Downlink"]


class Sized(NamedTuple):
    """A solved system, with its uplink and downlink streams."""

    scenario: mrmc.Scenario
    result: mrmc.Result
    offered: tuple[int, int]
    used: tuple[float, float]  # in an average frame


def streams_in_use(receiver: mrmc.Receiver) -> float:
    """Return the mean count a frame. The logarithms of W's eigenvalues are the streams' rates."""
    rates = np.log2(np.linalg.eigvalsh(receiver.weight))
    return float((rates > IN_USE).sum() / len(rates))


def sized(antennas: int, ul_users: int, dl_users: int, snr_db: float, job: Job) -> Sized:
    """Solve a cell of this size, with no floors, so that the solver may switch streams off."""
    scenario = mrmc.Scenario(
        bs_tx=antennas,
        bs_rx=antennas,
        ul_users=ul_users,
        dl_users=dl_users,
        ul_streams=_STREAMS,
        dl_streams=_STREAMS,
        snr_ul_db=snr_db,
        snr_dl_db=snr_db,
        pulses=4,
        target_gain_db=-17,
        qos_ul=0,
        qos_dl=0,
    )
    channels = mrmc.draw_channels(scenario, seed=0)
    result = job.solve(scenario, channels)
    ul, dl, _ = mrmc.mmse_receivers(scenario, channels, result.design)
    offered = _STREAMS * ul_users, _STREAMS * dl_users
    return Sized(scenario, result, offered, (streams_in_use(ul), streams_in_use(dl)))


class StreamsFigure:
    """The streams that each side may send, and those that it does."""

    def __init__(self) -> None:
        self.source = ColumnDataSource({"side": [], "offered": [], "used": [], "colour": []})
        self.plot = style.blank_plot(
            "How many streams fit",
            "Side of the cell",
            "Streams in a frame",
            x_range=FactorRange(factors=_SIDES),
            y_range=Range1d(start=0, end=8.5),
        )
        bars: dict[str, Any] = {"x": "side", "width": 0.5, "source": self.source}
        used = self.plot.vbar(top="used", color="colour", fill_alpha=0.55, line_width=2, **bars)
        offered = self.plot.vbar(
            top="offered", fill_color=None, line_color=style.INK, line_dash="dashed", **bars
        )
        style.add_legend(self.plot, {"Offered": offered, f"Carrying over {IN_USE} bit/s/Hz": used})

    def show(self, numbers: Sized) -> None:
        """Draw one system's streams."""
        self.source.data = {
            "side": _SIDES,
            "offered": list(numbers.offered),
            "used": list(numbers.used),
            "colour": [style.UPLINK, style.DOWNLINK],
        }


class SizesPanel(Panel[Sized]):
    """Sliders for the cell's sizes."""

    def __init__(self) -> None:
        self._streams, self._rates = StreamsFigure(), RatesFigure()
        super().__init__(
            {
                "antennas": controls.whole(
                    "Base-station antennas", 2, 8, 4, "As many send as receive."
                ),
                "ul_users": controls.whole("Uplink users", 0, 4, 2, "Two antennas each."),
                "dl_users": controls.whole("Downlink users", 0, 4, 2, "Two antennas each."),
                "snr_db": controls.number("Cell SNR (dB)", 0, 20, 10, 5, "Uplink and downlink."),
            },
            [self._streams.plot, self._rates.plot],
            pace="slow",
        )

    def compute(self, settings: Settings, job: Job) -> Sized:
        return sized(**settings, job=job)

    def show(self, numbers: Sized) -> None:
        self._streams.show(numbers)
        self._rates.show(numbers.scenario, numbers.result.metrics)

    def caption(self, numbers: Sized) -> str:
        metrics = numbers.result.metrics
        total = (metrics.rate_ul.sum() + metrics.rate_dl.sum()) / numbers.scenario.pulses
        return (
            f"Of {sum(numbers.offered)} streams on offer, {sum(numbers.used):.1f} are in use in an "
            f"average frame. Together they carry <b>{total:.1f} bit/s/Hz</b>."
        )

    def verdict(self, numbers: Sized) -> str:
        return search_notice(numbers.result)
