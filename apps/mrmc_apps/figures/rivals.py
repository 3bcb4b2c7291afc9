"""The colour and marker of each scheme, as in the figures of the paper's experiments."""

from typing import Any

from mrmc_apps.figures import style

LOOKS: dict[str, tuple[str, Any]] = {
    "codesign": (style.INK, "circle"),
    "separate": ("#56B4E9", "hex"),
    "bd": (style.DOWNLINK, "square"),
    "nsp": ("#CC79A7", "diamond"),
    "uniform_ul": (style.UPLINK, "triangle"),
    "random_code": (style.RADAR, "inverted_triangle"),
    "uncoded": ("#E69F00", "plus"),
}
