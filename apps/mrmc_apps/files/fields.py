"""Scenario keys and values as people spell them, turned into the names and numbers of Scenario."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import mrmc_core as mrmc
from mrmc_core import checks

TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-")
    | dict.fromkeys("\u00a0\u2009\u202f", " ")
    | dict.fromkeys("\u201c\u201d\u201e", '"')
    | dict.fromkeys("\u2018\u2019", "'")
    | dict.fromkeys("\u200b\ufeff", "")
)
_NAMES = tuple(mrmc.Scenario().to_dict())
_NUMBER = re.compile(r"[-+]?(\d+(_\d+)*(\.\d*)?|\.\d+)(e[-+]?\d+)?", re.ASCII)
_SWITCH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


class Entry(NamedTuple):
    """One key and value of a file."""

    key: str
    value: Any
    line: int | None = None


def checked_fields(entries: Iterable[Entry]) -> dict[str, Any]:
    """Return the values by field name. Whether they are in range is for Scenario to say."""
    fields: dict[str, Any] = {}
    lines: dict[str, int | None] = {}
    for key, value, line in entries:
        name = re.sub(r"[\s_-]+", "_", key.translate(TYPOGRAPHY).strip().lower())
        try:
            checks.known_names([name], _NAMES, "a scenario field")
            if name in fields:
                raise ValueError(f"{name} is set twice; line {lines[name]} has it too. Keep one.")
            each = isinstance(value, list)
            fields[name] = [_scalar(name, x) for x in value] if each else _scalar(name, value)
        except ValueError as error:
            raise ValueError(f"Line {line}: {error}" if line else error) from None
        lines[name] = line
    return fields


def _scalar(name: str, value: Any) -> Any:
    if isinstance(value, dict | list):
        checks.refuse(name, value, "a single value or a list of numbers, as a scenario is flat")
    word = str(value).translate(TYPOGRAPHY).strip().lower()
    if name == "cooperation":
        if word.removesuffix(".0") not in _SWITCH:
            checks.refuse(name, value, "true or false")
        return _SWITCH[word.removesuffix(".0")]
    if not isinstance(value, str):
        return value
    if word in ("none", "null"):
        return None
    if word.endswith("db"):
        if not name.endswith("_db"):
            checks.refuse(name, value, "a plain number, as this field is not in dB")
        word = word.removesuffix("db").strip()
    if re.search(r"\d[, ']+[-+]?\d", word):
        raise ValueError(
            f"{name} = {value!r:.60} is ambiguous. Write a decimal as 1.5, a thousand as 1000, "
            "and one value for each user as [2, 1]."
        )
    if not _NUMBER.fullmatch(word):
        checks.refuse(name, value, "a number")
    return int(word) if len(word) < 16 and word.lstrip("+-").isdigit() else float(word)
