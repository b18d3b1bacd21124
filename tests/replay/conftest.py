"""A real browser. A console error or a request to the network fails the test."""

import os
import shutil
from pathlib import Path

import pytest

from tests.helpers import run

_NAMES = ("chromium", "chromium-browser", "google-chrome")


def _unavailable(what):
    """Skip, unless MRSBE_BROWSER has named a browser and so promised one."""
    (pytest.fail if os.environ.get("MRSBE_BROWSER") else pytest.skip)(
        f"{what}, so the page is not tested in a browser"
    )


@pytest.fixture(scope="package")
def browser():
    names = [os.environ["MRSBE_BROWSER"]] if os.environ.get("MRSBE_BROWSER") else _NAMES
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        _unavailable("Chromium is not on the PATH")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        _unavailable("Playwright is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def replay(browser, save):
    """Writes the page of an instance and a schedule, and opens it on a laptop's screen."""
    context = browser.new_context(viewport={"width": 1280, "height": 680}, offline=True)
    context.set_default_timeout(10_000)
    faults = []

    def open_page(instance, schedule=None, *options, at=""):
        paths = [save(instance), *([save(schedule, "s.txt")] if schedule else [])]
        assert run("plot", *paths, *options, "-o", "run.html").exit_code == 0
        page, address = context.new_page(), Path("run.html").resolve().as_uri()
        page.on("pageerror", faults.append)
        page.on("console", lambda m: m.type in ("error", "warning") and faults.append(m.text))
        page.on("request", lambda r: r.url.startswith((address, "about:")) or faults.append(r.url))
        page.goto(address + at)
        return page

    yield open_page
    context.close()
    assert not faults
