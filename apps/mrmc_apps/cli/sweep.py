"""Sweep one field over schemes and random draws, to a CSV file."""

import argparse
import json
import math
from pathlib import Path
from typing import TYPE_CHECKING

import mrmc_core as mrmc
from mrmc_apps.cli import batch, overrides

if TYPE_CHECKING:
    from mrmc_apps.sweeps import Row


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("field", metavar="FIELD", help="a scenario field, or csi_error")
    add("values", metavar="VALUE", nargs="+", help="its values, with spaces between them")
    overrides.add_argument(parser)
    add(
        "--schemes",
        default="codesign",
        metavar="A,B",
        help=f"all, or some of codesign, {', '.join(mrmc.BASELINES)} (default: %(default)s)",
    )
    add("--draws", type=int, default=20, metavar="N", help="for each value (default: %(default)s)")
    add("--seed", type=int, default=0, metavar="N", help="of the first draw (default: 0)")
    add(
        "--csi-error",
        type=float,
        default=0.0,
        metavar="X",
        help="design on channels with an error of this variance (default: 0)",
    )
    overrides.add_method(parser)
    add("--max-iterations", type=int, metavar="N", help="for each solve (default: the solver's)")
    add(
        "--out",
        type=Path,
        default=Path("sweep.csv"),
        metavar="FILE",
        help="the file to write or resume (default: %(default)s)",
    )
    batch.add_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    from mrmc_apps.sweeps import SCHEMES, sweep

    field = arguments.field
    values = [_value(field, text) for text in arguments.values]
    changes = overrides.changes(arguments.overrides)
    if field in changes:
        raise ValueError(f"{field} is swept, so --set cannot also fix it")
    if field in mrmc.Scenario().to_dict():
        changes[field] = values[0]  # the other changes may not fit the field's default
    names = [name.strip() for name in arguments.schemes.split(",")]
    scenario = mrmc.Scenario().replace(**changes)
    with batch.running(arguments) as options:
        rows = sweep(
            scenario,
            field,
            values,
            schemes=SCHEMES if names == ["all"] else names,
            draws=arguments.draws,
            seed=arguments.seed,
            csi_error=arguments.csi_error,
            method=arguments.method,
            max_iterations=arguments.max_iterations,
            out=arguments.out,
            **options,
        )
    print(_table(rows))
    print(f"\nEvery draw is in {arguments.out}")
    return 0


def _value(field: str, text: str) -> overrides.Value | tuple[overrides.Value, ...]:
    if "=" in field or not field.strip() or not text.strip():
        raise ValueError("give the field and then its values, as in: snr_radar_db -10 0 10")
    if "," in text and not text.startswith(("[", "(")):
        raise ValueError(
            f"{text!r} is not a value: put spaces between values, and write one number "
            "for each user or transmitter in brackets, as '[2,1]'"
        )
    return overrides.parse(f"{field}={text}")[1]


def _table(rows: "list[Row]") -> str:
    from mrmc_apps.sweeps import summarise

    table = [(rows[0].field, "scheme", "CWSM (bit)", "95% interval", "infeasible")]
    for point in summarise(rows):
        figures = "refused", "", ""
        if point.draws:
            span = "" if math.isnan(point.low) else f"{point.low:.3f} to {point.high:.3f}"
            figures = f"{point.mean:.3f}", span, f"{point.infeasible} of {point.draws}"
        table.append((json.dumps(point.value), point.scheme, *figures))
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = ["  ".join(map(str.rjust, line, widths)).rstrip() for line in table]
    reasons = dict.fromkeys(f"\nRefused: {row.message}" for row in rows if row.cwsm is None)
    return "\n".join([*lines, *reasons])
