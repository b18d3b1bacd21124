"""What a person does with the page: follows findings, reads details, and uses keys and fingers."""

import pytest

from mrsbe_cli import verify
from tests.helpers import TINY, generated, read, schedule_text, some_schedule
from tests.replay.test_page import entry, now, pixels, shows
from tests.schedule.test_verify import TEXT

CROWDED = generated(4, 20, clearance=3.0)
# A valid schedule for the same cell with no collisions.
RECKLESS = schedule_text(some_schedule(generated(4, 20, clearance=0)))


def test_every_finding_is_listed_up_to_a_limit(replay, monkeypatch, save):
    errors = verify(read(CROWDED), save(RECKLESS, "s.txt")).errors
    assert replay(CROWDED, RECKLESS).locator("#findings li").count() == errors > 12
    monkeypatch.setattr("mrsbe_cli.commands.plot._FINDINGS_ON_A_PAGE", 12)
    items = replay(CROWDED, RECKLESS).locator("#findings li").all_inner_texts()
    assert len(items) == 13 and items[-1].startswith(f"{errors - 12} more")


def assert_in_view(page, what):
    """Only what is in view can look different once the choice is cleared."""
    with_choice = pixels(page, "map")
    page.keyboard.press("Escape")
    assert with_choice != pixels(page, "map"), what


def test_a_zoomed_map_follows_the_choice(replay):
    page = replay(CROWDED, RECKLESS)
    for at in (0, 5, 11):
        for _ in range(9):
            page.click("#map-in")
        page.locator("#findings button").nth(at).click()
        assert_in_view(page, f"finding {at}")
    page.click("#map-fit")
    page.fill("#label", "8")
    page.keyboard.press("Enter")
    for _ in range(9):
        page.click("#map-in")
    assert_in_view(page, "task 8")


@pytest.mark.parametrize(("width", "height"), [(1366, 768), (390, 844)])
@pytest.mark.parametrize("schedule", [RECKLESS, schedule_text(some_schedule(CROWDED)), None])
def test_the_details_of_a_task_are_on_the_screen(width, height, schedule, replay):
    page = replay(CROWDED, schedule)
    page.set_viewport_size({"width": width, "height": height})
    page.fill("#label", "8")
    page.keyboard.press("Enter")
    box = page.locator("#about p").last.bounding_box()
    assert box["y"] > 0 and box["y"] + box["height"] <= height
    is_on_top = "([x, y]) => Boolean(document.elementFromPoint(x, y).closest('#about'))"
    assert page.evaluate(is_on_top, [box["x"] + 5, box["y"] + box["height"] - 2])


def test_the_keys_work_after_the_speed_list_and_the_search(replay):
    page = replay(TINY, TEXT)
    page.focus("#speed")
    page.select_option("#speed", "0.5")
    page.keyboard.press("ArrowRight")
    assert (now(page), page.input_value("#speed")) == (1, "0.5")
    page.fill("#label", "5")
    for key in ("Enter", "ArrowRight", "="):
        page.keyboard.press(key)
    assert (now(page), page.input_value("#speed")) == (11, "1")
    page.keyboard.press(" ")
    assert page.inner_text("#play") == "Pause"


def test_a_pinch_zooms_around_the_fingers(replay):
    page = replay(CROWDED, RECKLESS)
    box, touches = page.locator("#map").bounding_box(), page.context.new_cdp_session(page)
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def pinch(*gaps):
        for at, gap in enumerate(gaps):
            fingers = [{"x": x, "y": y, "id": 0}, {"x": x + gap, "y": y, "id": 1}]
            kind = "touchMove" if at else "touchStart"
            touches.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        touches.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        return pixels(page, "map")

    fitted = pixels(page, "map")
    assert pinch(64, 128) != fitted
    assert pinch(256, 128) == fitted


@pytest.mark.parametrize("options", [[], ["--node", 4, "--robot", 0]])
def test_a_chosen_task_shows_its_conflicts_with_a_schedule_too(replay, options):
    page = replay(TINY, TEXT, *options)
    if not options:
        page.fill("#label", "4")
        page.keyboard.press("Enter")
        entry(page, 0).click()
    shows(page, "#about", "With robot 0 here, barred to robot 1: 5")
    assert "barred to another robot" in page.inner_text("#legend")
    assert "barred to the chosen robot" not in page.inner_text("#legend")


@pytest.mark.parametrize("schedule", [TEXT, None])
def test_a_robot_that_cannot_reach_the_chosen_task_says_so(replay, schedule):
    page = replay(TINY, schedule, "--node", 4, "--robot", 1)
    shows(page, "#about", "Robot 1 cannot reach task 4")
    assert "no conflict" not in page.inner_text("#about")
