"""`mrmc dashboard` and `mrmc lab` as servers, without a browser.

A server takes seconds to start, so each test that starts one puts it through several checks.
"""

import contextlib
import http.client
import json
import os
import re
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import nbformat
import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from mrmc_apps import bundled
from mrmc_apps.cli import main, serving

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals and scripts")
LESSON = "00_why_share_a_band.ipynb"
TOKEN = "s3cret&more"
WITH_TOKEN = "token=s3cret%26more"
STAND_IN = """
import os, pathlib, sys, time
if os.environ["QUERY_STRING"] == "late":
    get_ipython().kernel.iopub_thread.schedule(lambda: time.sleep(5))
    sys.stdout.flush = sys.stderr.flush = lambda: None
    display("worth waiting for")
print("query:", os.environ["QUERY_STRING"].encode().hex(), "token:", "MRMC_TOKEN" in os.environ)
if os.environ["QUERY_STRING"].startswith("hang="):
    pathlib.Path(os.environ["HANGING"]).touch()
    time.sleep(600)
"""


def fetch(server, path, method="GET", **headers):
    """Return the response, with its body as `text` and its cookies as `cookies`."""
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=120)
    try:
        connection.request(method, path, headers=headers)
        response = connection.getresponse()
        response.text = response.read().decode()
        response.cookies = [c.split(";")[0] for c in response.headers.get_all("Set-Cookie", [])]
        return response
    finally:
        connection.close()


def kernel_of(page):
    assert page.status == 200, page.text
    return re.search(r'"kernelId": "([^"]+)"', page.text)[1]


def command(process):
    """Return a kernel's command line, which holds its id."""
    return " ".join(process.cmdline())


def close_tab(server, page):
    """Ask for a page's kernel to be ended, as its tab does on closing, with no token."""
    [xsrf] = [cookie for cookie in page.cookies if cookie.startswith("_xsrf=")]
    return fetch(server, f"/voila/api/shutdown/{kernel_of(page)}?{xsrf}", "POST", Cookie=xsrf)


@contextlib.contextmanager
def socket_to(server, kernel, **headers):
    address = f"ws://127.0.0.1:{server.port}/api/kernels/{kernel}/channels"
    patient = {"open_timeout": 120, "ping_interval": None}
    with (
        socket.create_connection(("127.0.0.1", server.port)) as plain,
        connect(address, sock=plain, additional_headers=headers, **patient) as opened,
    ):
        yield opened


def send(opened, kind, **content):
    header = {"msg_id": kind, "msg_type": kind, "session": "test", "version": "5.3"}
    message = {"header": header, "parent_header": {}, "metadata": {}, "content": content}
    opened.send(json.dumps(message | {"channel": "shell"}))


def replies_so_far(opened):
    """Return the kinds of reply up to that to a last request. The kernel answers in order."""
    send(opened, "comm_info_request")
    kinds = []
    while "comm_info_reply" not in kinds:
        kinds.append(json.loads(opened.recv(120))["header"]["msg_type"])
    return kinds


@pytest.fixture
def serve_stand_in(serve, tmp_path):
    """Start the dashboard's server on a small notebook that reports its environment."""
    notebook = nbformat.read(bundled.DASHBOARD, as_version=4)
    notebook.cells = [nbformat.v4.new_code_cell(STAND_IN)]
    nbformat.write(notebook, tmp_path / "stand_in.ipynb")

    def start(*arguments, env=None, idle_seconds=600):
        code = (
            "from mrmc_apps import bundled, cli; from mrmc_apps.server import kernels;"
            f"bundled.DASHBOARD = 'stand_in.ipynb'; cli.dashboard._IDLE_SECONDS = {idle_seconds};"
            "kernels._SPARE_DELAY = 0; raise SystemExit(cli.main())"
        )
        return serve("dashboard", *arguments, env=env, launcher=("-c", code))

    return start


def test_output_that_lags_its_cell_is_not_dropped(serve_stand_in):
    """On a busy server it does, and the visitor would be left with an empty page."""
    assert "worth waiting for" in fetch(serve_stand_in(), "/?late").text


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


def check_kernels_then_stop(server, stop_signal):
    kernels = server.kernels()
    assert any("/mrmc-" in c.laddr for k in kernels for c in k.net_connections("unix"))
    for kernel in kernels:
        assert kernel.cmdline()[0] == sys.executable
        assert kernel.environ()["OPENBLAS_NUM_THREADS"] == "1"
    server.process.send_signal(stop_signal)
    assert server.process.wait(60) == 0
    assert not any(kernel.is_running() for kernel in kernels)
    assert not re.search("traceback|warning", server.output(), re.IGNORECASE), server.output()


@posix_only
def test_the_dashboard_opens_on_loopback_serves_nothing_else_and_stops_at_ctrl_c(
    serve, foreign_kernel, tmp_path, eventually
):
    browser, opened = tmp_path / "browser", tmp_path / "opened"
    browser.write_text('#!/bin/sh\necho "$1" > opening && mv opening opened\n')
    browser.chmod(0o755)
    server = serve("dashboard", env=foreign_kernel | {"BROWSER": str(browser)}, browser=True)
    eventually(opened.exists)
    assert opened.read_text().strip() == f"http://127.0.0.1:{server.port}/"
    listening = [c.laddr.ip for c in server.process.net_connections() if c.status == "LISTEN"]
    assert listening == ["127.0.0.1"]

    spare = eventually(server.kernels)
    if hasattr(spare[0], "memory_maps"):  # it loads the libraries before anyone comes
        eventually(lambda: any("scipy/optimize" in file.path for file in spare[0].memory_maps()))
    for path in (
        "/dashboard.ipynb",
        "/voila/files/dashboard.ipynb",
        "/voila/files/mrmc_apps/live_bokeh.js",
        "/voila/render/dashboard.ipynb",
        "/voila/tree",
        "/voila/api/contents",
        "/api/kernels",
        "/api/sessions",
        "/login",
    ):
        refusal = fetch(server, path)
        assert (refusal.status, "no such page" in refusal.text) == (404, True), path
    assert fetch(server, "/api/kernels", "POST").status == 405
    assert fetch(server, "/", Host="another-name.test").status == 403
    assert server.kernels() == spare

    page = fetch(server, "/?template=lab")
    assert "application/vnd.jupyter.widget-view+json" in page.text
    assert not re.findall(r"""(?:href|src)=["']https?://""", page.text)
    assert kernel_of(page) in command(spare[0])
    check_kernels_then_stop(server, signal.SIGINT)


def test_the_token_guards_page_and_socket_and_a_socket_cannot_run_code(
    serve_stand_in, tmp_path, eventually
):
    server = serve_stand_in(env={"MRMC_TOKEN": TOKEN})
    spare = eventually(server.kernels)
    for path in ("/", "/?token=", "/?token=wrong", "/login", '/?a="><script>'):
        refusal = fetch(server, path)
        assert (refusal.status, "needs an access token" in refusal.text) == (401, True), path
        assert "<script>" not in refusal.text
    assert server.kernels() == spare

    settings = "seed=3&note=it's\\%22%0A$HOME"
    entry = fetch(server, f"/?{WITH_TOKEN}&{settings}")
    assert (entry.status, entry.headers["Location"]) == (302, f"/?{settings}")
    cookie = {"Cookie": "; ".join(entry.cookies)}
    page = fetch(server, entry.headers["Location"], **cookie)
    assert f"query: {settings.encode().hex()} token: False" in page.text
    kernel = kernel_of(page)
    assert kernel in command(spare[0])  # no refused visit had taken it

    assert fetch(server, f"/api/kernels/{kernel}").status == 403
    assert close_tab(server, page).status == 403
    for headers in ({}, cookie | {"Origin": "http://another-name.test"}):
        with pytest.raises(InvalidStatus, match="403"), socket_to(server, kernel, **headers):
            pass
    with socket_to(server, kernel, **cookie) as opened:
        send(opened, "execute_request", code=f"open({str(tmp_path / 'ran')!r}, 'w')", silent=False)
        send(opened, "complete_request", code="os.", cursor_pos=3)
        send(opened, "shutdown_request", restart=True)
        assert [kind for kind in replies_so_far(opened) if "reply" in kind] == ["comm_info_reply"]
    assert not (tmp_path / "ran").exists()
    assert "s3cret" not in server.output() + page.text
    assert "Traceback" not in server.output()


@posix_only
def test_a_full_dashboard_says_so_frees_places_and_stops_at_sigterm_while_loading(
    serve_stand_in, tmp_path, eventually
):
    server = serve_stand_in("--max-visitors", "2", env={"HANGING": str(tmp_path / "hanging")})
    with ThreadPoolExecutor(5) as visitors:
        pages = list(visitors.map(lambda _: fetch(server, "/?seed=3"), range(5)))
    pages.sort(key=lambda page: page.status)
    assert [page.status for page in pages] == [200, 200, 503, 503, 503]
    assert "is busy" in pages[-1].text
    assert '<a href="/?seed=3">Try again</a>' in pages[-1].text
    assert len(server.kernels()) == 2
    eventually(lambda: "--max-visitors" in server.output())

    assert close_tab(server, pages[0]).status == 204
    with socket.create_connection(("127.0.0.1", server.port)) as loading:
        loading.sendall(b"GET /?hang=1 HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n")
        eventually((tmp_path / "hanging").exists)
        assert len(server.kernels()) == 2
        check_kernels_then_stop(server, signal.SIGTERM)


def test_a_vanished_visitors_kernel_is_culled_but_not_an_open_tabs_or_the_spare(
    serve_stand_in, eventually
):
    server = serve_stand_in(idle_seconds=6)
    watched = kernel_of(fetch(server, "/"))
    with socket_to(server, watched) as open_tab:
        vanished = kernel_of(fetch(server, "/"))
        visited = re.compile(f"{watched}|{vanished}")
        spare = eventually(lambda: [k for k in server.kernels() if not visited.search(command(k))])
        eventually(lambda: fetch(server, f"/api/kernels/{vanished}").status == 404)
        assert "comm_info_reply" in replies_so_far(open_tab)
    eventually(lambda: fetch(server, f"/api/kernels/{watched}").status == 404)
    assert server.kernels() == spare


@posix_only
@pytest.mark.parametrize("stop_signal", [signal.SIGINT, signal.SIGTERM], ids=lambda s: s.name)
def test_the_lab_uses_our_kernel_and_leaves_none_behind(serve, foreign_kernel, stop_signal):
    server = serve("lab", env=foreign_kernel)
    assert fetch(server, "/api/contents").status == 403
    token = {"Authorization": urlsplit(server.url).query.replace("=", " ")}
    kernel = json.loads(fetch(server, "/api/kernels", "POST", **token).text)["id"]
    with socket_to(server, kernel, **token) as opened:
        # Unlike the dashboard's, this socket runs code.
        send(opened, "execute_request", code="1", silent=False)
        assert "execute_reply" in replies_so_far(opened)
    check_kernels_then_stop(server, stop_signal)


@pytest.mark.parametrize(
    ("options", "said", "unsaid"),
    [([], "There is no password", "has the token"), (["--token"], "has the token", "no password")],
)
def test_a_host_beyond_loopback_gets_a_warning(no_server, capsys, options, said, unsaid):
    assert main(["dashboard", "--host", "0.0.0.0", *options]) == 130
    warning = capsys.readouterr().err
    assert warning.startswith("Warning: anyone who can reach this computer")
    assert said in warning
    assert unsaid not in warning


@pytest.mark.parametrize(
    ("options", "variable", "reason"),
    [
        (["--token", ""], None, "--token is empty"),
        ([], "", "MRMC_TOKEN is empty"),
        (["--token", "two words"], None, "no spaces"),
        (["--max-visitors", "0"], None, "--max-visitors must be 1 or more"),
    ],
)
def test_a_bad_option_is_refused(no_server, monkeypatch, capsys, options, variable, reason):
    if variable is not None:
        monkeypatch.setenv("MRMC_TOKEN", variable)
    assert main(["dashboard", *options]) == 2
    assert reason in capsys.readouterr().err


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


def test_the_lab_adds_the_missing_lessons_and_never_overwrites(tmp_path, no_server, capsys):
    folder = tmp_path / "my notes" / "week 1"
    lessons = {path.name: path.read_bytes() for path in bundled.LESSONS.glob("*.ipynb")}

    def after_a_run():
        assert main(["lab", str(folder)]) == 130
        return {path.name: path.read_bytes() for path in folder.iterdir()}

    assert after_a_run() == lessons
    (folder / max(lessons)).unlink()
    own = {LESSON: b"my own work", "notes.txt": b"mine too"}
    for name, content in own.items():
        (folder / name).write_bytes(content)
    assert after_a_run() == lessons | own
    assert f"(1 new, {len(lessons) - 1} kept as they were)" in capsys.readouterr().out


def test_a_file_in_place_of_the_folder_gets_a_clear_message(tmp_path, no_server, capsys):
    (tmp_path / "notes").write_text("mine")
    assert main(["lab", str(tmp_path / "notes")]) == 2
    assert "name another FOLDER" in capsys.readouterr().err
