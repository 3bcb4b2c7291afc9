"""Pages in the system's Chromium. Every page fails its test on an error or an outside request."""

import base64
import io
import os
import shutil
from urllib.parse import urlsplit

import numpy as np
import pytest
from PIL import Image, ImageColor
from playwright.sync_api import expect, sync_playwright

LIMIT_MS = 180_000  # only turns a hang into a failure


@pytest.fixture(scope="module")
def browser():
    names = [os.environ.get("MRMC_CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up("Chromium was not found: put it on PATH, or set MRMC_CHROMIUM to its path")
    expect.set_options(timeout=LIMIT_MS)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(LIMIT_MS)
    problems = []

    def is_outside(url):
        return url.startswith(("http", "ws")) and urlsplit(url).hostname != "127.0.0.1"

    def refuse(route):
        problems.append(f"request to {route.request.url}")
        route.abort()

    def on_console(message):
        if message.type == "error":
            problems.append(f"{message.text} ({message.location['url']})")

    context.route(is_outside, refuse)
    page = context.new_page()
    page.on("websocket", lambda s: is_outside(s.url) and problems.append(f"socket to {s.url}"))
    page.on("pageerror", lambda error: problems.append(error.stack))
    page.on("console", on_console)
    yield page
    context.close()
    assert problems == []


@pytest.fixture
def pixels():
    """Return where a live figure's canvas has exactly this colour, as a set of positions."""

    def find(figure, colour):
        url = figure.locator("canvas").first.evaluate("canvas => canvas.toDataURL()")
        data = base64.b64decode(url.partition(",")[2])
        if not data:  # not laid out yet
            return set()
        image = np.asarray(Image.open(io.BytesIO(data)).convert("RGB"))
        return set(np.flatnonzero((image == ImageColor.getrgb(colour)).all(axis=-1)).tolist())

    return find


@pytest.fixture
def run_all_cells(page):
    """Open a notebook's address in JupyterLab and choose Run All Cells."""

    def run(url):
        page.goto(url)
        expect(page.get_by_text("Python 3 (MRMC Lab) | Idle")).to_be_visible()
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu-item[data-command='runmenu:run-all']").click()

    return run
