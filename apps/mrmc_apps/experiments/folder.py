"""The output folder. It belongs to one run, which its data file names."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

from mrmc_apps.experiments.evidence import DATA_NAME, Evidence
from mrmc_apps.sweeps.journal import Journal

REPORT_NAME = "report.html"
TABLE_NAMES = ("curves.csv", "claims.csv", "checks.csv", "draws.csv")


@contextlib.contextmanager
def open_data(folder: Path, evidence: Evidence) -> Iterator[Journal]:
    """Open the data file, unless that would mix two runs or put someone's file at risk."""
    data = folder / DATA_NAME
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is not a folder.")
    if not data.is_file() or not data.stat().st_size:
        for name in (REPORT_NAME, *TABLE_NAMES):
            if (folder / name).exists():
                raise ValueError(f"{folder / name} would be overwritten. Choose another folder.")
    with contextlib.ExitStack() as stack:
        try:
            journal = stack.enter_context(Journal(data, evidence.header()))
        except FileExistsError:
            raise ValueError(
                f"{data} comes from other settings or another version of the solver, and is left "
                "as it is. Choose another folder, or delete this one."
            ) from None
        yield journal
