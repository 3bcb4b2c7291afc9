"""A Dask cluster as an executor. Its scheduler gives a lost worker's jobs to the others."""

import contextlib
import logging
import re
import sys
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from typing import Any

from mrmc_apps.sweeps.fingerprint import SOLVER, installed_solver


@contextlib.contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    """Connect to the scheduler at `address`, and leave its cluster running afterwards."""
    try:
        import distributed
    except ImportError:
        raise ValueError(
            "--scheduler needs Dask. In the MRMC Lab folder, run: "
            f'{sys.executable} -m pip install --editable ".[dask]"'
        ) from None
    parts = re.fullmatch(r"(?:(?:tcp|tls|wss?)://)?[^/\s]+:(\d{1,5})", address)
    if not parts or not 1 <= int(parts[1]) <= 65535:
        raise ValueError(f"--scheduler needs an address like tcp://127.0.0.1:8786, not {address!r}")
    try:
        client: Any = distributed.Client(address, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise ConnectionError(f"no Dask scheduler answers at {address}: {error}") from None
    with _without_dasks_log(), client:
        _check_workers(client)
        try:
            yield client.get_executor(pure=False)
        except CancelledError:
            raise ConnectionError(f"lost the Dask scheduler at {address}.") from None
        except distributed.KilledWorker:
            raise ChildProcessError("several Dask workers died during the same solve.") from None


@contextlib.contextmanager
def _without_dasks_log() -> Iterator[None]:
    """Dask and Tornado log tracebacks for a lost connection, which we report in one line."""
    logging.disable(logging.ERROR)
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)


def _check_workers(client: Any) -> None:
    advice = "Install this version of MRMC Lab for the scheduler and every worker."
    try:
        solvers = [
            client.run_on_scheduler(installed_solver),
            *client.run(installed_solver).values(),
        ]
    except ImportError as error:
        raise ValueError(f"the Dask cluster cannot run the solver: {error}. {advice}") from None
    if set(solvers) != {SOLVER}:
        raise ValueError(f"the Dask cluster has another version of mrmc_core. {advice}")
    if len(solvers) == 1:
        print("The Dask cluster has no worker yet. Waiting for one.", file=sys.stderr)
