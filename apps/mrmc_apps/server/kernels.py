"""The visitors' kernels: how many there may be, when they end, and the one that is kept ready."""

import asyncio
import time
import uuid
from datetime import UTC, datetime
from typing import Any

import traitlets
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from tornado.web import HTTPError

# All that a visitor's socket may send. None of these carries code, or ends or starts a kernel.
_ALLOWED = ("comm_open", "comm_msg", "comm_close", "comm_info_request", "kernel_info_request")

_PATIENCE = 3  # seconds to wait for a place: a reload can overtake the old page's goodbye
_SPARE_DELAY = 4  # seconds in which a new visitor's page has the processor to itself


class Kernels(AsyncMappingKernelManager):
    """One kernel a visit, up to a limit.

    Most of a kernel's start is imports, so while there is room one spare has done them already.
    It has run nothing of the notebook, which Voila's own preheated kernels have.
    """

    limit = traitlets.Integer(1).tag(config=True)  # the most at once, the spare included
    warm_up = traitlets.Unicode("pass").tag(config=True)  # the line of code that the spare runs

    def __init__(self, **options: Any) -> None:
        super().__init__(**options | {"allowed_message_types": list(_ALLOWED)})  # type: ignore[no-untyped-call]
        self._launches: dict[str, asyncio.Task[str]] = {}  # by kernel, from before it exists
        self._loading: set[str] = set()
        self._spare: str | None = None
        self._closed = False

    def prepare_spare(self) -> None:
        """Start a spare kernel, unless there is one, or no room, or a page still loading."""
        if not (self._spare or self._loading or self._closed) and len(self._launches) < self.limit:
            self._spare = self._launch(f"--IPKernelApp.exec_lines={self.warm_up}")

    async def start_kernel(self, *_: Any, **_options: Any) -> str:  # type: ignore[override]
        """Return a kernel for the request that is being answered, or refuse it as busy."""
        deadline = time.monotonic() + _PATIENCE
        while self._closed or not (self._spare or len(self._launches) < self.limit):
            if time.monotonic() > deadline:
                raise HTTPError(503)
            await asyncio.sleep(0.05)
        kernel_id, self._spare = self._spare or self._launch(), None
        self._loading.add(kernel_id)
        if request := asyncio.current_task():
            request.add_done_callback(lambda _: self._loaded(kernel_id))
        return await self._launches[kernel_id]

    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        """Cull as Jupyter does, except a kernel that no browser can have connected to yet."""
        if kernel_id in self and kernel_id != self._spare and kernel_id not in self._loading:
            await super().cull_kernel_if_idle(kernel_id)  # type: ignore[no-untyped-call]

    async def shutdown_kernel(self, kernel_id: str, *_: Any, **_options: Any) -> None:  # type: ignore[override]
        """End a kernel at once: it has nothing to save, and a reloaded page needs its place."""
        self._release(kernel_id)
        await super().shutdown_kernel(kernel_id, now=True)  # type: ignore[no-untyped-call]

    def remove_kernel(self, kernel_id: str) -> Any:
        """Forget a kernel that has ended, however it did."""
        self._release(kernel_id)
        return super().remove_kernel(kernel_id)

    async def close(self) -> None:
        """End every kernel, even one that is only starting, and start no more."""
        self._closed = True
        await asyncio.gather(*self._launches.values(), return_exceptions=True)
        endings = map(self.shutdown_kernel, self.list_kernel_ids())
        await asyncio.gather(*endings, return_exceptions=True)

    def _launch(self, *arguments: str) -> str:
        kernel_id = str(uuid.uuid4())
        self._launches[kernel_id] = asyncio.create_task(self._start(kernel_id, arguments))
        return kernel_id

    async def _start(self, kernel_id: str, arguments: tuple[str, ...]) -> str:
        try:
            await super().start_kernel(kernel_id=kernel_id, extra_arguments=list(arguments))
        except Exception:
            self._forget(kernel_id)
            raise
        return kernel_id

    def _loaded(self, kernel_id: str) -> None:
        self._loading.discard(kernel_id)
        if kernel_id in self:
            self.get_kernel(kernel_id).last_activity = datetime.now(UTC)  # type: ignore[attr-defined]
        self._prepare_spare_soon()

    def _release(self, kernel_id: str) -> None:
        self._forget(kernel_id)
        self._prepare_spare_soon()

    def _forget(self, kernel_id: str) -> None:
        self._launches.pop(kernel_id, None)
        if kernel_id == self._spare:
            self._spare = None

    def _prepare_spare_soon(self) -> None:
        asyncio.get_running_loop().call_later(_SPARE_DELAY, self.prepare_spare)
