"""Open the dashboard in a browser."""

import argparse
import logging
import socket
import sys
import threading
import webbrowser
from typing import Any

from mrmc_apps import bundled
from mrmc_apps.cli import serving

_DEFAULT_PORT = 8866
_IDLE_SECONDS = 120  # how long a kernel outlives its tab; open tabs are spared


def add_arguments(parser: argparse.ArgumentParser) -> None:
    serving.add_arguments(parser, _DEFAULT_PORT)
    parser.add_argument(
        "--host",
        default=serving.LOOPBACK,
        metavar="H",
        help="the address to listen on (default: %(default)s, this computer only)",
    )


def run(arguments: argparse.Namespace) -> int:
    host = arguments.host
    if not host:
        raise ValueError("--host must be an address, such as 127.0.0.1")
    port = serving.choose_port(host, arguments.port, _DEFAULT_PORT)
    if not serving.is_loopback(host):
        print(
            f"Warning: anyone who can reach {host} on port {port} can use the dashboard. There "
            "is no password, and each visit starts a Python process on this computer.",
            file=sys.stderr,
        )
    bundled.use_jupyter_files()

    from tornado.ioloop import IOLoop
    from traitlets.config import Config
    from voila.app import Voila

    logging.getLogger("tornado").setLevel(logging.ERROR)  # it warns about pings on every visit
    server = Voila(config=Config(_settings(host, port)))
    server.initialize([])
    IOLoop.current().add_callback(_announce, _address(host, port), not arguments.no_browser)
    server.start()  # until Ctrl-C or SIGTERM, when it shuts its kernels down
    return 0


def _settings(host: str, port: int) -> dict[str, dict[str, Any]]:
    return {
        "Voila": {
            "notebook_path": str(bundled.DASHBOARD),
            "config_file_paths": [],  # a stray voila.py or voila.json changes nothing
            "ip": host,
            "port": port,
            "port_retries": 0,
            "open_browser": False,
            "log_level": "ERROR",
            # On loopback, refuse requests that a web page sends under another host name.
            "tornado_settings": {"allow_remote_access": not serving.is_loopback(host)},
        },
        "VoilaConfiguration": {
            "template": "mrmc",
            "allow_template_override": "NO",
            "allow_theme_override": "NO",
            "file_allowlist": [],
            "show_tracebacks": serving.is_loopback(host),
        },
        "MappingKernelManager": {
            "cull_idle_timeout": _IDLE_SECONDS,
            "cull_interval": max(1, _IDLE_SECONDS // 4),
            "transport_encryption": serving.kernel_encryption(),
        },
    }


def _address(host: str, port: int) -> str:
    if host in ("0.0.0.0", "::"):
        host = socket.gethostname()
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def _announce(address: str, open_browser: bool) -> None:
    print(f"The dashboard is at {address}\nPress Ctrl-C to stop it.", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
