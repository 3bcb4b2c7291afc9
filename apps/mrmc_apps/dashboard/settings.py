"""All that decides the dashboard's numbers, as one value with no widget in it."""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Self

import mrmc_core as mrmc
from mrmc_apps.dashboard import caps
from mrmc_apps.files import Scene, load_scene
from mrmc_apps.files.fields import TYPOGRAPHY, Entry, checked_fields
from mrmc_apps.studies.priority import with_priority
from mrmc_core import checks

OWN_FIELDS = ("priority", "seed", "method", "false_alarm")  # those that a scenario lacks


@dataclass(frozen=True)
class Upload:
    """A visitor's channels: the file's name, its arrays' names, and those as .npz bytes."""

    name: str
    arrays: tuple[str, ...]
    data: bytes = field(repr=False)


@dataclass(frozen=True)
class Settings:
    """Equal settings give equal numbers. Making one checks it, and the dashboard's caps too."""

    scenario: mrmc.Scenario
    priority: float = 0.5
    seed: int = 0
    method: str = "fast"
    false_alarm: float = 0.01
    upload: Upload | None = None

    def __post_init__(self) -> None:
        checked = {
            "priority": checks.number("priority", self.priority, 0, 1),
            "seed": checks.whole("seed", self.seed, 0, 999_999),
            "method": checks.choice("method", self.method, mrmc.METHODS),
            "false_alarm": checks.number("false_alarm", self.false_alarm, 1e-6, 0.5),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        caps.check_size(self.scenario, self.method)

    def values(self) -> dict[str, Any]:
        """Return every setting but the upload, by name."""
        return self.scenario.to_dict() | {name: getattr(self, name) for name in OWN_FIELDS}

    def replace(self, /, **changes: Any) -> Self:
        """Return a copy with some of the `values`, or the upload, changed."""
        own = {name: changes.pop(name) for name in (*OWN_FIELDS, "upload") if name in changes}
        return dataclasses.replace(self, scenario=self.scenario.replace(**changes), **own)

    def typed(self, texts: Iterable[tuple[str, str]]) -> Self:
        """Return a copy with values as people type them, read by the rules of a scenario file."""
        changes: dict[str, Any] = {}
        for key, text in texts:
            for name, value in _read(key, text).items():
                if name in changes:
                    raise ValueError(f"{name} is set twice. Keep one.")
                changes[name] = value
        return self.replace(**changes)

    def scene(self) -> Scene:
        """Return what to solve. The priority has become the scenario's weights."""
        weighted = with_priority(self.scenario, self.priority)
        channels = self.upload.data if self.upload else None
        return load_scene(channels=channels, changes=weighted.to_dict(), seed=self.seed)

    def differences(self, other: "Settings") -> dict[str, Any]:
        """Return those of the `values` that the other settings do not share."""
        theirs = other.values()
        return {name: value for name, value in self.values().items() if value != theirs[name]}


def as_text(value: Any) -> str:
    """Return a value as `Settings.typed` reads it back, to the last digit."""
    if isinstance(value, tuple):
        return f"[{','.join(map(as_text, value))}]"
    return str(value).lower().removesuffix(".0")


def _read(key: str, text: str) -> dict[str, Any]:
    name, text = key.strip().lower(), text.translate(TYPOGRAPHY).strip()
    checks.known_names([name], [*mrmc.Scenario.__dataclass_fields__, *OWN_FIELDS], "a setting")
    if name in OWN_FIELDS:
        try:
            return {name: float(text)}
        except ValueError:
            return {name: text}  # a method, or something for `Settings` to refuse
    if text.startswith("[") and text.endswith("]"):
        return checked_fields([Entry(name, text[1:-1].split(",") if text[1:-1].strip() else [])])
    return checked_fields([Entry(name, text or "none")])
