"""`mrmc dashboard` and `mrmc lab` as servers, without a browser."""

import http.client
import json
import os
import re
import signal
import socket
import sys
from urllib.parse import urlsplit

import pytest

from mrmc_apps import bundled
from mrmc_apps.cli import main, serving

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals and scripts")
LESSON = "00_why_share_a_band.ipynb"


def fetch(server, path, method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=120)
    try:
        connection.request(method, path, headers=headers)
        response = connection.getresponse()
        return response.status, response.read().decode()
    finally:
        connection.close()


@pytest.fixture
def foreign_kernel(tmp_path):
    """An environment in which the user's own "python3" kernel is another program."""
    folder = tmp_path / "theirs" / "kernels" / "python3"
    folder.mkdir(parents=True)
    spec = {"argv": ["no-such-python"], "display_name": "Theirs", "language": "python"}
    (folder / "kernel.json").write_text(json.dumps(spec))
    return {"JUPYTER_PATH": str(tmp_path / "theirs"), "OPENBLAS_NUM_THREADS": "8"}


@pytest.fixture
def no_server(monkeypatch):
    """Press Ctrl-C just before a command starts its server."""

    def interrupt():
        raise KeyboardInterrupt

    monkeypatch.setattr(serving, "choose_port", lambda *_: 8866)
    monkeypatch.setattr(bundled, "use_jupyter_files", interrupt)


def check_kernel_then_stop(server, stop_signal):
    [kernel] = server.kernels()
    assert kernel.cmdline()[0] == sys.executable
    assert kernel.environ()["OPENBLAS_NUM_THREADS"] == "1"
    server.process.send_signal(stop_signal)
    assert server.process.wait(60) == 0
    assert not kernel.is_running()
    assert not re.search("traceback|warning", server.output(), re.IGNORECASE), server.output()


@posix_only
@pytest.mark.parametrize("stop_signal", [signal.SIGINT, signal.SIGTERM], ids=lambda s: s.name)
def test_the_dashboard_uses_our_kernel_and_leaves_none_behind(serve, foreign_kernel, stop_signal):
    server = serve("dashboard", env=foreign_kernel)
    status, page = fetch(server, "/?template=lab")
    assert status == 200
    assert "application/vnd.jupyter.widget-view+json" in page
    assert not re.findall(r"""(?:href|src)=["']https?://""", page)
    check_kernel_then_stop(server, stop_signal)


@posix_only
@pytest.mark.parametrize("stop_signal", [signal.SIGINT, signal.SIGTERM], ids=lambda s: s.name)
def test_the_lab_uses_our_kernel_and_leaves_none_behind(
    serve, foreign_kernel, stop_signal, tmp_path, eventually
):
    startup, started = tmp_path / "ipython" / "profile_default" / "startup", tmp_path / "started"
    startup.mkdir(parents=True)
    (startup / "announce.py").write_text(f"open({str(started)!r}, 'w').close()")
    server = serve("lab", env=foreign_kernel)
    assert fetch(server, "/api/contents")[0] == 403
    assert fetch(server, f"/api/kernels?{urlsplit(server.url).query}", "POST")[0] == 201
    eventually(started.exists)
    check_kernel_then_stop(server, stop_signal)


def test_the_dashboard_listens_on_loopback_and_serves_nothing_else(serve):
    server = serve("dashboard")
    listening = [c.laddr.ip for c in server.process.net_connections() if c.status == "LISTEN"]
    assert listening == ["127.0.0.1"]
    assert "Warning" not in server.output()
    for path in ("dashboard.ipynb", "mrmc_apps/cli/lab.py", "mrmc_apps/live_bokeh.js"):
        status, page = fetch(server, f"/voila/files/{path}")
        assert status in (403, 404)
        assert "https://" not in page
    for path in ("/voila/tree", "/voila/render/dashboard.ipynb", "/voila/api/contents"):
        assert fetch(server, path)[0] == 302  # to /voila/files/
    assert fetch(server, "/", Host="another-name.test")[0] == 403
    assert server.kernels() == []


def test_the_kernel_of_a_visitor_who_left_is_culled(serve, eventually):
    impatient = (
        "from mrmc_apps import cli; cli.dashboard._IDLE_SECONDS = 4; raise SystemExit(cli.main())"
    )
    server = serve("dashboard", launcher=("-c", impatient))
    assert "application/vnd.jupyter.widget-view+json" in fetch(server, "/")[1]  # a kernel ran
    eventually(lambda: not server.kernels())
    assert server.process.poll() is None


def test_a_host_beyond_loopback_gets_a_warning(no_server, capsys):
    assert main(["dashboard", "--host", "0.0.0.0"]) == 130
    assert "Warning: anyone who can reach" in capsys.readouterr().err


@posix_only
def test_the_dashboard_opens_a_browser_at_its_address(serve, tmp_path, eventually):
    browser, opened = tmp_path / "browser", tmp_path / "opened"
    browser.write_text('#!/bin/sh\necho "$1" > opening && mv opening opened\n')
    browser.chmod(0o755)
    server = serve("dashboard", env={"BROWSER": str(browser)}, browser=True)
    eventually(opened.exists)
    assert opened.read_text().strip() == f"http://127.0.0.1:{server.port}/"


@pytest.mark.parametrize("command", ["dashboard", "lab"])
def test_a_busy_port_gets_a_clear_message(command, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main([command, "--port", str(port)]) == 2
    assert f"port {port} is already in use" in capsys.readouterr().err


def test_a_busy_default_port_is_passed_over():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert serving.choose_port("127.0.0.1", None, default=port) > port


def test_the_lab_copies_the_lessons_and_never_overwrites(tmp_path, no_server):
    copy = tmp_path / "my notes" / "week 1" / LESSON
    assert main(["lab", str(copy.parent)]) == 130
    assert copy.read_bytes() == (bundled.LESSONS / LESSON).read_bytes()
    copy.write_text("my own work")
    assert main(["lab", str(copy.parent)]) == 130
    assert copy.read_text() == "my own work"


def test_a_file_in_place_of_the_folder_gets_a_clear_message(tmp_path, no_server, capsys):
    (tmp_path / "notes").write_text("mine")
    assert main(["lab", str(tmp_path / "notes")]) == 2
    assert "name another FOLDER" in capsys.readouterr().err
