"""A short name for the exact model and solver, so that results of two versions are never mixed."""

import hashlib
from pathlib import Path

import mrmc_core as mrmc


def _digest(package: Path) -> str:
    texts = sorted(path.read_text(encoding="utf-8") for path in package.rglob("*.py"))
    return "core-" + hashlib.sha256("".join(texts).encode()).hexdigest()[:10]


SOLVER = _digest(Path(mrmc.__file__).parent)


def installed_solver() -> str:
    """Return the fingerprint in the process that runs this, which may be on another machine."""
    return SOLVER
