"""One row of a sweep, and its line in the CSV file."""

import csv
import dataclasses
import io
import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

FORMAT_VERSION = 1
REFUSED = "refused"

Value = bool | int | float | tuple[float, ...] | None


@dataclass(frozen=True, kw_only=True)
class Row:
    """One scheme on one draw at one value. Where the scheme was refused, the figures are None."""

    field: str
    value: Value
    scheme: str
    seed: int

    status: str = REFUSED  # or the solver's, which judges by the channels that it was given
    feasible: bool = False  # this and the figures below are for the true channels
    cwsm: float | None = None
    radar: float | None = None
    uplink: float | None = None
    downlink: float | None = None
    shortfall: float | None = None
    iterations: int | None = None
    sweeps: int | None = None
    message: str = ""

    csi_error: float
    method: str
    max_iterations: int | None
    scenario: str  # JSON: the fields that differ from the defaults
    solver: str


def csv_line(cells: Iterable[object]) -> str:
    """Return one line, with text in quotes and floats that read back exactly."""
    line = io.StringIO()
    csv.writer(line, quoting=csv.QUOTE_NONNUMERIC, lineterminator="").writerow(cells)
    return line.getvalue()


_NAMES = [field.name for field in dataclasses.fields(Row)]
HEADER = csv_line(["format_version", *_NAMES])


def to_line(row: Row) -> str:
    """Return the row as a line of CSV."""
    cells = dataclasses.asdict(row)
    if row.value is None or isinstance(row.value, bool | tuple):
        cells["value"] = json.dumps(row.value)
    return csv_line([FORMAT_VERSION, *cells.values()])


def _value(text: str) -> Any:
    value = json.loads(text)
    return tuple(value) if isinstance(value, list) else value


_READERS: dict[object, Callable[[str], Any]] = {
    Value: _value,
    bool: {"True": True, "False": False}.__getitem__,
    float | None: lambda text: float(text) if text else None,
    int | None: lambda text: int(text) if text else None,
    float: float,
    int: int,
    str: str,
}


def from_lines(lines: Iterable[str], path: Path) -> list[Row]:
    """Read the lines below the header."""
    rows = []
    for number, line in enumerate(lines, start=2):
        try:
            version, *cells = next(csv.reader([line], strict=True))
            if version != str(FORMAT_VERSION):
                raise ValueError(version)
            pairs = zip(dataclasses.fields(Row), cells, strict=True)
            rows.append(Row(**{field.name: _READERS[field.type](cell) for field, cell in pairs}))
        except (ValueError, KeyError, csv.Error):
            raise ValueError(
                f"line {number} of {path} is not a sweep's row in format {FORMAT_VERSION}."
            ) from None
    return rows


def read_sweep(path: str | PathLike[str]) -> list[Row]:
    """Return the rows in a sweep's file, whether or not the sweep has finished."""
    lines = Path(path).read_text(encoding="utf-8", errors="replace").split("\n")[:-1]
    if lines[:1] != [HEADER]:
        raise ValueError(f"{path} is not a sweep's file in format {FORMAT_VERSION}.")
    return from_lines(lines[1:], Path(path))
