"""How both servers reach their kernels: by socket files in a private folder, where they can.

Jupyter picks a kernel's TCP ports a second or so before the kernel opens them. On a busy computer
another connection now and then takes one meanwhile, and that kernel never starts.
"""

import functools
import os
import secrets
import tempfile
from pathlib import Path

import traitlets
import zmq
from jupyter_server.services.kernels.kernelmanager import ServerKernelManager

_LONGEST_FOLDER = 80  # bytes: a socket's whole path must fit in about 100


@functools.cache
def _folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="mrmc-")  # only its owner may enter; gone at exit


class KernelManager(ServerKernelManager):
    """Jupyter's manager of one kernel, with TCP only as the fallback."""

    @traitlets.default("transport")
    def _transport_default(self) -> str:
        usable = os.name == "posix" and zmq.has("ipc")
        return "ipc" if usable and len(os.fsencode(_folder().name)) <= _LONGEST_FOLDER else "tcp"

    def _ip_default(self) -> str:
        if self.transport == "ipc":
            return str(Path(_folder().name, secrets.token_hex(6)))
        return super()._ip_default()
