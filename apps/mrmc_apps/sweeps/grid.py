"""`sweep`: lay out the rows, find those that a file already has, and solve the rest."""

import contextlib
import json
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

import mrmc_core as mrmc
from mrmc_apps.sweeps.fingerprint import SOLVER
from mrmc_apps.sweeps.journal import Journal
from mrmc_apps.sweeps.rows import HEADER, Row, Value, from_lines, to_line
from mrmc_apps.sweeps.trial import CODESIGN, SCHEMES, Trial
from mrmc_apps.sweeps.workers import Progress, choose_workers, run_jobs
from mrmc_core import checks

CSI_ERROR = "csi_error"
_MOST_ROWS = 1_000_000
_INPUTS = (
    "field",
    "value",
    "scheme",
    "seed",
    "csi_error",
    "method",
    "max_iterations",
    "scenario",
    "solver",
)


def sweep(
    scenario: mrmc.Scenario,
    field: str,
    values: Iterable[Any],
    *,
    schemes: Iterable[str] = (CODESIGN,),
    draws: int = 20,
    seed: int = 0,
    csi_error: float = 0.0,
    method: str = "fast",
    max_iterations: int | None = None,
    out: str | PathLike[str] | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Progress = True,
) -> list[Row]:
    """Solve every scheme on every draw at every value, and return the rows in that nesting.

    Parameters
    ----------
    field : str
        A field of the scenario, or "csi_error".
    schemes : names from `SCHEMES`
    draws, seed : int
        Every value and scheme meets the draws `seed`, `seed + 1`, and so on.
    csi_error : float
        The variance of the error in the channels that the designer knows.
    out : path
        A CSV file that gains each row as it finishes. Rows that it already has are not solved.
    workers : int
        How many processes to use; one a core unless given. With 1, the work is done in this one.
    executor : concurrent.futures.Executor
        Used in place of `workers`, and left open.
    progress : bool or function
        A bar, or ``progress(done, total)`` after each row. Raising there stops the sweep.
    """
    points = _points(scenario, field, values, csi_error)
    names = [checks.choice("scheme", name, SCHEMES) for name in _listed("schemes", schemes)]
    _refuse_repeats("schemes", names)
    draws = checks.whole("draws", draws, 1, _MOST_ROWS // (len(points) * len(names)))
    seed = checks.whole("seed", seed, 0)
    if max_iterations is not None:
        max_iterations = checks.whole("max_iterations", max_iterations, 0)
    solver: dict[str, Any] = {
        "method": checks.choice("method", method, mrmc.METHODS),
        "max_iterations": max_iterations,
        "solver": SOLVER,
    }
    blanks = [
        Row(field=field, scheme=name, seed=seed + draw, **point, **solver)
        for point in points
        for name in names
        for draw in range(draws)
    ]
    return _complete(blanks, out, choose_workers(executor, workers), progress)


def _points(
    scenario: mrmc.Scenario, field: str, values: Iterable[Any], csi_error: float
) -> list[dict[str, Any]]:
    """Return the columns that each value sets, after the scenario's own checks."""
    defaults = mrmc.Scenario().to_dict()
    checks.instance("scenario", scenario, mrmc.Scenario)
    checks.known_names([checks.instance("field", field, str)], [*defaults, CSI_ERROR], "a field")
    if field == CSI_ERROR and csi_error:
        checks.refuse(CSI_ERROR, csi_error, "left out when it is the swept field")
    points = []
    for given in _listed("values", values):
        error = checks.number(CSI_ERROR, given if field == CSI_ERROR else csi_error, 0, 1e6)
        fields = (scenario if field == CSI_ERROR else scenario.replace(**{field: given})).to_dict()
        changes = {name: value for name, value in fields.items() if value != defaults[name]}
        value: Value = fields.get(field, error)
        points.append({"value": value, "csi_error": error, "scenario": json.dumps(changes)})
    _refuse_repeats("values", [point["value"] for point in points])
    return points


def _listed(name: str, items: Iterable[Any]) -> list[Any]:
    listed = list(items) if np.iterable(items) and not isinstance(items, str) else []
    if not listed:
        checks.refuse(name, items, "a list of at least one")
    return listed


def _refuse_repeats(name: str, items: Sequence[object]) -> None:
    if len(set(items)) < len(items):
        checks.refuse(name, items, "a list without repeats")


def _complete(
    blanks: list[Row], out: str | PathLike[str] | None, workers: int | Executor, progress: Progress
) -> list[Row]:
    with contextlib.nullcontext() if out is None else Journal(Path(out), HEADER) as journal:
        done = {}
        if journal is not None:
            done = {_inputs(row): row for row in from_lines(journal.lines, journal.path)}
            _refuse_strangers(done, blanks, journal.path)

        def keep(blank: Row, row: Row) -> None:
            done[_inputs(blank)] = row
            if journal is not None:
                journal.add(to_line(row))

        # Draw by draw, so that an unfinished file already spans the whole sweep.
        missing = sorted((b for b in blanks if _inputs(b) not in done), key=lambda b: b.seed)
        run_jobs(_filled, missing, keep, workers, progress, already=len(done))
        rows = [done[_inputs(blank)] for blank in blanks]
        if journal is not None:
            journal.finish(map(to_line, rows))
    return rows


def _inputs(row: Row) -> tuple[object, ...]:
    return tuple(getattr(row, name) for name in _INPUTS)


def _refuse_strangers(found: Iterable[tuple[object, ...]], blanks: list[Row], path: Path) -> None:
    """Refuse a file with a row that this sweep would not itself produce."""
    wanted = set(map(_inputs, blanks))
    for inputs in found:
        if inputs not in wanted:
            columns = zip(_INPUTS, inputs, zip(*wanted, strict=True), strict=True)
            odd = (f"{name} = {value}" for name, value, allowed in columns if value not in allowed)
            raise ValueError(
                f"{path} holds a sweep with other settings ({next(odd, 'another scenario')}), and "
                "is left as it is. Repeat its settings to resume it, or choose another name."
            )


def _filled(row: Row) -> Row:
    """Solve the trial that a row's inputs describe."""
    trial = Trial(mrmc.Scenario(**json.loads(row.scenario)), row.scheme, row.seed, row.csi_error)
    try:
        solved = trial.solve(method=row.method, max_iterations=row.max_iterations)
    except ValueError as error:
        if row.scheme == CODESIGN or isinstance(error, np.linalg.LinAlgError):
            raise
        return replace(row, message=_one_line(str(error)))  # the sizes rule out this baseline
    return replace(row, message=_one_line(solved.result.message), **solved.scores())


def _one_line(text: str) -> str:
    return " ".join(text.split())
