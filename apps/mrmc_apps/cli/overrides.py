"""The --set FIELD=VALUE and --method options, for every command that solves a scenario."""

import argparse
from collections.abc import Iterable

import mrmc_core as mrmc

Value = bool | int | float | None
_WORDS: dict[str, Value] = {"true": True, "false": False, "none": None}


def add_argument(parser: argparse.ArgumentParser) -> None:
    """Add --set, which collects its texts in ``arguments.overrides``."""
    parser.add_argument(
        "--set",
        dest="overrides",
        action="append",
        default=[],
        metavar="FIELD=VALUE",
        help="change a scenario field to a number, true, false, none, or a list such as 2,1; "
        "may be repeated",
    )


def add_method(parser: argparse.ArgumentParser) -> None:
    """Add --method."""
    parser.add_argument(
        "--method",
        choices=mrmc.METHODS,
        default="fast",
        metavar="M",
        help="the solver: %(choices)s (default: %(default)s)",
    )


def changes(overrides: Iterable[str]) -> dict[str, Value | tuple[Value, ...]]:
    """Return the changes by field, to be made all at once. For one field, the last wins."""
    return dict(map(parse, overrides))


def parse(text: str) -> tuple[str, Value | tuple[Value, ...]]:
    """Split ``FIELD=VALUE`` and read the value."""
    field, _, value = (part.strip() for part in text.partition("="))
    if not field or not value:
        raise ValueError(f"--set takes FIELD=VALUE, such as snr_radar_db=5, not {text!r}")
    try:
        if value[0] + value[-1] in ("[]", "()"):
            items = value[1:-1].split(",") if value[1:-1].strip() else []
            return field, tuple(map(_scalar, items))
        if "," in value:
            return field, tuple(map(_scalar, value.split(",")))
        return field, _scalar(value)
    except ValueError:
        raise ValueError(
            f"{field} must be a number, true, false, none, or a list such as 2,1, not {value!r}"
        ) from None


def _scalar(text: str) -> Value:
    word = text.strip().lower().replace("\N{MINUS SIGN}", "-")
    if word in _WORDS:
        return _WORDS[word]
    try:
        return int(word)
    except ValueError:
        return float(word)
