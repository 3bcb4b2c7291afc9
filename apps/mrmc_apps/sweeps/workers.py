"""Run independent jobs on any executor, and hand over each result as soon as it is ready."""

import contextlib
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from functools import partial
from itertools import islice
from typing import TypeVar

import loky
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from mrmc_apps.sweeps.fingerprint import SOLVER
from mrmc_core import checks

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")
Progress = bool | Callable[[int, int], object]

_MOST_WORKERS = 1024
_MOST_PENDING = 2 * _MOST_WORKERS
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


def choose_workers(executor: Executor | None, workers: int | None) -> int | Executor:
    """Return the caller's executor, or the number of processes to use: by default one a core."""
    if executor is None:
        wanted = loky.cpu_count() if workers is None else workers
        return checks.whole("workers", wanted, 1, _MOST_WORKERS)
    if workers is not None:
        checks.refuse("workers", workers, "left out when an executor is given")
    return checks.instance("executor", executor, Executor)


def run_jobs(
    work: Callable[[Job], Outcome],
    jobs: Sequence[Job],
    keep: Callable[[Job, Outcome], None],
    workers: int | Executor,
    progress: Progress,
    already: int = 0,
) -> None:
    """Call ``keep(job, work(job))`` for every job, in the order in which they finish.

    `keep` runs in this thread. `already` counts the jobs of an earlier run, for the progress.
    """
    # The limit is the whole process's, so holding it here also covers an executor of threads.
    with _meter(progress, already, already + len(jobs)) as tick, threadpool_limits(1):

        def deliver(job: Job, outcome: Outcome) -> None:
            keep(job, outcome)
            tick()

        call = partial(_work_alike, work, SOLVER)
        if isinstance(workers, Executor):
            _gather(workers, call, jobs, deliver, cancel=True)
        elif (count := min(workers, len(jobs))) > 1:
            with _processes(count) as pool:
                _gather(pool, call, jobs, deliver, cancel=False)
        else:
            for job in jobs:
                deliver(job, work(job))


def _work_alike(work: Callable[[Job], Outcome], solver: str, job: Job) -> Outcome:
    """Do a job as every other worker would: with the same solver, and one BLAS thread."""
    if solver != SOLVER:
        raise ValueError(f"a worker has another version of mrmc_core: {SOLVER}, not {solver}.")
    with threadpool_limits(1):
        return work(job)


def _gather(
    executor: Executor,
    work: Callable[[Job], Outcome],
    jobs: Sequence[Job],
    deliver: Callable[[Job, Outcome], None],
    cancel: bool,
) -> None:
    waiting = iter(jobs)
    pending: dict[Future[Outcome], Job] = {}
    try:
        while True:
            for job in islice(waiting, _MOST_PENDING - len(pending)):
                pending[executor.submit(work, job)] = job
            if not pending:
                return
            # Without a time limit, Windows would not notice Ctrl-C here.
            for future in wait(pending, 0.5, FIRST_COMPLETED).done:
                deliver(pending.pop(future), future.result())
    finally:
        finished = [future for future in pending if future.done() and not future.cancelled()]
        for future in reversed(pending) if cancel else ():
            future.cancel()
        for future in finished:
            if future.exception() is None:
                with contextlib.suppress(Exception):  # the first error is the one to report
                    deliver(pending[future], future.result())


@contextlib.contextmanager
def _processes(count: int) -> Iterator[Executor]:
    """Fresh interpreters that, unlike those of `multiprocessing`, never rerun the user's script."""
    pool = loky.ProcessPoolExecutor(
        count, initializer=_follow_parent, initargs=(os.getpid(),), env=_ONE_THREAD
    )
    try:
        with _ctrl_c_held_back():
            pool.submit(int)  # starts the workers
        yield pool
    except BrokenExecutor as error:
        raise ChildProcessError("a worker process was killed, perhaps for its memory.") from error
    finally:
        pool.shutdown(kill_workers=True)


@contextlib.contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """Processes that start meanwhile inherit this, and leave even an early Ctrl-C to us."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _follow_parent(parent: int) -> None:
    """In a worker: leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    if sys.platform != "win32":  # there the parent's id never changes
        threading.Thread(target=watch, daemon=True).start()


@contextlib.contextmanager
def _meter(progress: Progress, done: int, total: int) -> Iterator[Callable[[], object]]:
    """Give a function to call after each job, which moves a bar or tells the caller's function."""
    if callable(progress):
        counts = iter(range(done + 1, total + 1))
        yield lambda: progress(next(counts), total)
        return
    pause = 0.2 if sys.stderr.isatty() else 2.0  # a log keeps every update
    with tqdm(
        total=total, initial=done, unit="solve", mininterval=pause, miniters=1, disable=not progress
    ) as bar:
        yield bar.update
