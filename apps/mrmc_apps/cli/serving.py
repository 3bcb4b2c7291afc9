"""What the dashboard and the lab share: their options and their choice of port."""

import argparse
import errno
import ipaddress
import socket

LOOPBACK = "127.0.0.1"
KERNEL_MANAGER = "mrmc_apps.kernel_sockets.KernelManager"
_PORTS_TO_TRY = 50


def add_arguments(parser: argparse.ArgumentParser, default_port: int) -> None:
    """Add --port and --no-browser."""
    parser.add_argument(
        "--port",
        type=int,
        metavar="N",
        help=f"the port to listen on (default: the first free one from {default_port})",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def kernel_encryption() -> str:
    """Return Jupyter's setting for TCP traffic to kernels: encrypted wherever ZeroMQ can."""
    import zmq

    return "auto" if zmq.has("curve") else "disabled"


def is_loopback(host: str) -> bool:
    """Return whether only this computer can reach a server that listens on `host`."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def choose_port(host: str, wanted: int | None, default: int) -> int:
    """Return `wanted` if it is free. If no port is wanted, the first free one from `default`."""
    if wanted is not None and not 1 <= wanted <= 65535:
        raise ValueError(f"--port must be from 1 to 65535, not {wanted}")
    ports = range(default, default + _PORTS_TO_TRY) if wanted is None else [wanted]
    for port in ports:
        if _is_free(host, port):
            return port
    busy = f"port {wanted} is" if wanted else f"ports {ports[0]} to {ports[-1]} are"
    raise ValueError(f"{busy} already in use; choose another with --port")


def _is_free(host: str, port: int) -> bool:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            return False
        raise ValueError(f"cannot listen on {host!r}, port {port}: {error.strerror}") from None
    return True
