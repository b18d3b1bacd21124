"""Opens a page of `mrsbe plot` in Chromium, plays it, and prints how long frames take.

Usage: python -m benchmarks.page run.html
"""

import shutil
import sys
from itertools import pairwise
from pathlib import Path
from statistics import median, quantiles

from playwright.sync_api import sync_playwright

_FRAMES = """count => new Promise(done => {
    const times = [];
    const frame = now => times.push(now) > count ? done(times) : requestAnimationFrame(frame);
    requestAnimationFrame(frame);
})"""
_OPENED = "performance.getEntriesByType('navigation')[0].loadEventEnd"


def main(path: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 680})
        page.goto(path.resolve().as_uri())
        print(f"{path.stat().st_size / 1e6:.2f} MB, opened in {page.evaluate(_OPENED):.0f} ms")
        page.click("[data-robot='0']")  # Shading what is barred is the most that a frame does.
        page.click("#play")
        times = page.evaluate(_FRAMES, 600)
        gaps = [later - earlier for earlier, later in pairwise(times)]
        print(
            f"frames: median {median(gaps):.1f} ms, 95% within {quantiles(gaps, n=20)[-1]:.1f} ms"
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
