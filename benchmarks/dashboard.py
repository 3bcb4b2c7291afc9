"""Time the dashboard in Chromium on loopback, and weigh it with several visitors at once.

python -m benchmarks.dashboard [VISITORS]

Times are also given as ratios to an empty kernel's start and to the bare solves behind the page.
Every visit has an empty browser cache. It needs the test tools.
"""

import contextlib
import os
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from typing import Any

import psutil
from jupyter_client.manager import run_kernel
from playwright.sync_api import Browser, Page, sync_playwright
from threadpoolctl import threadpool_limits

from mrmc_apps import bundled
from mrmc_apps.dashboard import presets, sliders
from mrmc_apps.dashboard.solving import Solver
from mrmc_apps.job import Job

REPEATS = 3
RADAR_DB = (0, 5, 15, 20, 25)  # where the slider goes
DRAWN = "document.querySelector('.mrmc-scenes svg') && !document.querySelector('.mrmc-stale')"
# Each time is taken in the page, at the frame that first shows the change.
SLIDE = f"""async (value) => {{
  const slider = document.querySelector("#mrmc-slider-radar"), began = performance.now();
  const until = async (shown) => {{
    do await new Promise(requestAnimationFrame); while (!shown());
    return (performance.now() - began) / 1000;
  }};
  slider.value = value;
  slider.dispatchEvent(new Event("input", {{ bubbles: true }}));
  return [await until(() => document.querySelector(".mrmc-stale")), await until(() => {DRAWN})];
}}"""
SERVED = "performance.getEntriesByType('navigation')[0].responseEnd / 1000"


@contextlib.contextmanager
def dashboard(places: int) -> Iterator[tuple[Any, str]]:
    """Start the dashboard, and yield its process and its address."""
    command = [sys.executable, "-m", "mrmc_apps", "dashboard", "--no-browser", "--token"]
    with psutil.Popen([*command, f"--max-visitors={places}"], stdout=subprocess.PIPE) as server:
        try:
            yield server, server.stdout.readline().split()[-1].decode()
        finally:
            server.terminate()


def megabytes(process: Any) -> float:
    """Return a process's memory, with shared pages shared out where the system can tell."""
    memory = process.memory_full_info()
    return float(getattr(memory, "pss", memory.uss)) / 1e6


def settle(server: Any) -> None:
    """Wait until the server's kernels have stopped working."""
    while not (kernels := server.children()) or any(k.cpu_percent(0.5) > 3 for k in kernels):
        time.sleep(0.5)


def empty_kernel() -> tuple[float, float]:
    """Return the seconds until a kernel with nothing imported answers, and its megabytes."""
    others, began = psutil.Process().children(), time.perf_counter()
    with run_kernel(kernel_name="python3", stderr=subprocess.DEVNULL):
        seconds = time.perf_counter() - began
        [kernel] = [child for child in psutil.Process().children() if child not in others]
        return seconds, megabytes(kernel)


def bare_solve(radar_db: int) -> float:
    """Return the seconds that the page's numbers take, with no page."""
    settings, began = sliders.moved(presets.OPENING, "radar", radar_db), time.perf_counter()
    Solver().solve(settings, Job())
    return time.perf_counter() - began


def visit(browser: Browser, address: str) -> Page:
    """Begin a visit, without waiting for the page."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(600_000)
    page.evaluate("address => { setTimeout(() => location.assign(address)); }", address)
    return page


def first_plot(page: Page) -> tuple[float, float]:
    """Return the seconds from asking for the page until it is drawn, and until it had arrived."""
    page.wait_for_url("http://**", wait_until="commit")
    drawn = page.wait_for_function(f"{DRAWN} && performance.now() / 1000").json_value()
    return drawn, page.evaluate(SERVED)


def report(name: str, seconds: list[float], yardstick: str = "") -> None:
    line = f"{name:34} {statistics.median(seconds):7.2f} {max(seconds):7.2f}  {yardstick}"
    print(line.rstrip(), flush=True)


def time_one_visitor(browser: Browser, kernel_seconds: float) -> None:
    """Print the times to the first plot, with and without the spare kernel, and of a slider."""
    ready, cold = [], []
    for _ in range(REPEATS):
        with dashboard(places=2) as (server, address):
            settle(server)
            with visit(browser, address) as page:
                ready.append(first_plot(page))
    with dashboard(places=1) as (server, address), visit(browser, address) as page:
        first_plot(page)
        settle(server)
        bare_solve(RADAR_DB[0])  # its imports are not part of the yardstick
        moves = [(*page.evaluate(SLIDE, value), bare_solve(value)) for value in RADAR_DB]
    for _ in range(REPEATS):
        with dashboard(places=2) as (server, address), visit(browser, address) as page:
            cold.append(first_plot(page))

    for name, visits in (("a waiting server", ready), ("a server just started", cold)):
        drawn, served = map(list, zip(*visits, strict=True))
        ratio = statistics.median(drawn) / kernel_seconds
        report(f"First plot, {name}", drawn, f"{ratio:.1f} empty kernels")
        report("  of which the server's HTML", served)
    working, answer, bare = map(list, zip(*moves, strict=True))
    report("Slider to 'working'", working)
    report("Slider to answer", answer, f"{sum(answer) / sum(bare):.2f} bare solves")
    report("Bare solve", bare)


def weigh_many(browser: Browser, visitors: int, kernel_megabytes: float) -> None:
    """Print the memory when these visitors all arrive together."""
    with dashboard(places=visitors) as (server, address), contextlib.ExitStack() as tabs:
        settle(server)
        pages = [tabs.enter_context(visit(browser, address)) for _ in range(visitors)]
        for page in pages:
            first_plot(page)
        settle(server)
        kernels, own = [megabytes(kernel) for kernel in server.children()], megabytes(server)
    each = statistics.mean(kernels)
    print(
        f"{visitors} visitors at once: {own + sum(kernels):.0f} MB, of which the server has "
        f"{own:.0f} and each of {len(kernels)} kernels {each:.0f} "
        f"({each / kernel_megabytes:.1f} empty kernels of {kernel_megabytes:.0f} MB)"
    )


def main(visitors: int = 10) -> None:
    """Print all the measurements."""
    chromium = shutil.which(os.environ.get("MRMC_CHROMIUM", "chromium"))
    if chromium is None:
        sys.exit("Chromium was not found: put it on PATH, or set MRMC_CHROMIUM to its path")
    bundled.use_jupyter_files()
    seconds, memory = map(list, zip(*(empty_kernel() for _ in range(REPEATS)), strict=True))
    print(f"{'Seconds':34} {'median':>7} {'longest':>7}")
    report("Start of an empty kernel", seconds)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
        time_one_visitor(browser, statistics.median(seconds))
        weigh_many(browser, visitors, statistics.median(memory))


if __name__ == "__main__":
    with threadpool_limits(1):
        main(*map(int, sys.argv[1:]))
