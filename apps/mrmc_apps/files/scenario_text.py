"""Scenario text as people type it, in TOML or JSON, turned into fields with their lines."""

import codecs
import json
import re
import tomllib
from typing import Any

from mrmc_apps.files.fields import TYPOGRAPHY, Entry, checked_fields

_ASSIGNMENT = re.compile(r"([^=#]*)=([^#]*)(#.*)?")
_DECIBELS = re.compile(r"""(?<![\w."'+-])[-+]?[\d.]+ *db\b(?! *["'])""", re.IGNORECASE)


def decode(data: bytes) -> str:
    """Return the text of UTF-8, UTF-16, UTF-32 or Windows bytes."""
    if data.startswith((b"PK\x03\x04", b"MATLAB ")):
        raise ValueError("It holds arrays, not scenario text. Give it as the channels file.")
    # Fields and values are ASCII, so a wrong guess of the code page can spoil only a comment.
    encoding = json.detect_encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        if not encoding.startswith("utf-8"):
            raise ValueError("It is not text, or it is cut off.") from None
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def parse(text: str) -> dict[str, Any]:
    """Return the fields that the text states. Text that opens with a bracket is JSON."""
    text = re.sub(r"\r+\n?", "\n", text.translate(TYPOGRAPHY))
    if "\0" in text:
        raise ValueError("It is not text.")
    try:
        entries = _json(text) if re.match(r'\s*(\{|\[\s*[{\d"\]])', text) else _toml(text)
    except RecursionError:
        raise ValueError("Its brackets are nested too deeply: a scenario is flat.") from None
    return checked_fields(entries)


def _json(text: str) -> list[Entry]:
    try:
        pairs = json.loads(text, object_pairs_hook=tuple)
    except json.JSONDecodeError as error:
        line = text.split("\n")[error.lineno - 1].strip()
        raise ValueError(
            f"Line {error.lineno}, column {error.colno} is not valid JSON ({error.msg}): {line:.80}"
        ) from None
    if not isinstance(pairs, tuple):
        raise ValueError('It is a JSON list, but a scenario is one object: {"pulses": 8, ...}.')
    entries, position = [], 0
    for key, value in pairs:
        position = max(text.find(f'"{key}"', position), position) + 1
        # An object has become a tuple of pairs, which must not pass for a list of values.
        value = dict(value) if isinstance(value, tuple) else value
        entries.append(Entry(key, value, text.count("\n", 0, position) + 1))
    return entries


def _toml(text: str) -> list[Entry]:
    # Each key gives way to its line's number. So the parser sees no duplicate and no odd key,
    # and `checked_fields` can name both with their place.
    lines, keys = text.split("\n"), {}
    for number, line in enumerate(lines, 1):
        if re.match(r"\s*\[+\s*[A-Za-z]", line):
            raise ValueError(f"Line {number} opens a section, but a scenario is flat: remove it.")
        if found := _ASSIGNMENT.fullmatch(line):
            keys[number] = found[1].strip().strip("\"'")
            lines[number - 1] = f"{number} = {_quoted_if_bare(found[2].strip())}"
    try:
        values = tomllib.loads("\n".join(lines) + "\n")
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).partition(" (at ")
        at = int(re.findall(r"\d+", place)[0]) if "line" in place else max(keys, default=1)
        line = text.split("\n")[at - 1].strip()
        raise ValueError(f"Line {at} is not valid TOML ({cause}): {line:.80}") from None
    return [Entry(keys[int(number)], value, int(number)) for number, value in values.items()]


def _quoted_if_bare(value: str) -> str:
    """Quote a value such as 10 dB or True, which TOML lacks, for `checked_fields` to judge."""
    if value.startswith("["):
        return _DECIBELS.sub(r'"\g<0>"', value)
    return value if value.startswith(("'", '"')) else json.dumps(value)
