"""Ctrl-C, SIGTERM and kills, handled so that a pool of workers always ends cleanly."""

import contextlib
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from multiprocessing import resource_tracker
from types import FrameType


@contextlib.contextmanager
def stops_deferred() -> Iterator[None]:
    """Act on Ctrl-C or SIGTERM only after the block.

    An exception inside an executor's own code can leave its locks held, and it then never ends.
    """
    in_main = threading.current_thread() is threading.main_thread()  # no other thread is stopped
    stops = (signal.SIGINT, signal.SIGTERM) if in_main else ()
    handlers = {int(stop): act for stop in stops if callable(act := signal.getsignal(stop))}
    caught: list[tuple[int, FrameType | None]] = []
    try:
        for number in handlers:
            signal.signal(number, lambda *arrival: caught.append(arrival))
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number, frame in caught:
            handlers[number](number, frame)


@contextlib.contextmanager
def children_deaf_to_ctrl_c() -> Iterator[None]:
    """Processes that start in the block leave Ctrl-C to this one, even while they load."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # now, because starting it would unblock the signal
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def follow_parent(parent: int) -> None:
    """In a worker: leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    if sys.platform != "win32":  # there the parent's id never changes
        threading.Thread(target=watch, daemon=True).start()
