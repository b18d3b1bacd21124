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
    helps = replay(CROWDED, RECKLESS).locator("#findings p", has_text="Help:")
    assert helps.count() == errors > 12
    monkeypatch.setattr("mrsbe_cli.commands.plot._FINDINGS_ON_A_PAGE", 12)
    page = replay(CROWDED, RECKLESS)
    assert page.locator("#findings p", has_text="Help:").count() == 12
    assert page.locator("#findings li").last.inner_text().startswith(f"{errors - 12} more")


def test_an_encounter_is_listed_once_with_its_moments_inside(replay, save):
    findings = verify(read(CROWDED), save(RECKLESS, "s.txt"), max_findings=300).findings
    times = {}
    for finding in findings:
        times.setdefault(finding.message, []).append(finding.time)
    page = replay(CROWDED, RECKLESS)
    assert page.locator("#findings li").count() == len(times) < len(findings)
    message, moments = max(times.items(), key=lambda item: len(item[1]))
    item = page.locator("#findings li", has_text=message)
    item.locator("> button").click()
    for button, time in zip(item.locator(".part button").all(), sorted(moments), strict=True):
        button.click()
        assert (now(page), item.locator("p:visible", has_text="Help:").count()) == (time, 1)


def is_on_screen(locator):
    """Whether both ends of an element can be seen, and lie under nothing else."""
    return locator.evaluate("""element => {
        const { left, top, bottom } = element.getBoundingClientRect();
        const seen = [top + 2, bottom - 2].map(y => document.elementFromPoint(left + 9, y));
        return seen.every(other => element.contains(other));
    }""")


def test_the_first_finding_is_chosen_and_each_opens_in_view(replay):
    page = replay(CROWDED, RECKLESS)
    page.set_viewport_size({"width": 1366, "height": 640})
    assert page.locator("#findings button").first.get_attribute("aria-pressed") == "true"
    entry(page, 0).click()
    for item in page.locator("#findings li").all():
        item.locator("> button").dispatch_event("click")
        assert is_on_screen(item.locator("p:visible", has_text="Help:"))


def test_the_panel_has_one_scrolling_list_and_cuts_no_robot_off(replay):
    page = replay(CROWDED, RECKLESS)
    page.set_viewport_size({"width": 1366, "height": 640})
    overflowing = """() => [...document.querySelectorAll("aside, aside *")]
        .filter(part => part.scrollHeight > part.clientHeight + 1).map(part => part.id)"""
    assert page.evaluate(overflowing) == ["lists"]


def test_on_a_phone_a_finding_has_its_words_at_the_foot_until_closed(replay):
    page = replay(CROWDED, RECKLESS)
    page.set_viewport_size({"width": 390, "height": 844})
    (button := page.locator("#findings li > button").last).click()
    first = page.locator("#about p").first
    assert first.inner_text() == button.inner_text() and is_on_screen(first)
    page.click("#close")
    assert page.is_hidden("#about")


def test_choosing_a_finding_again_brings_the_map_back(replay):
    page = replay(CROWDED, RECKLESS)
    page.click("#findings button")
    box = page.locator("#map").bounding_box()
    page.mouse.move(box["x"] + 5, box["y"] + 5)
    page.mouse.down()
    page.mouse.move(box["x"] + 1200, box["y"] + 600, steps=3)
    page.mouse.up()
    page.click("#findings button")
    assert_in_view(page, "the finding")


def assert_in_view(page, what):
    """Only what is in view can look different once the choice is cleared."""
    with_choice = pixels(page, "map")
    page.keyboard.press("Escape")
    assert with_choice != pixels(page, "map"), what


def test_a_zoomed_map_follows_the_choice(replay):
    page = replay(CROWDED, RECKLESS)
    for at in (0, 3, 5):
        for _ in range(9):
            page.click("#map-in")
        page.locator("#findings li > button").nth(at).click()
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


def test_escape_leaves_the_search_after_a_wrong_label(replay):
    page = replay(TINY, TEXT)
    page.locator("#label").press_sequentially("99")
    for key in ("Enter", "Escape", "ArrowRight"):
        page.keyboard.press(key)
    assert (now(page), page.input_value("#label")) == (1, "")


def test_a_phone_has_buttons_that_a_finger_can_hit(replay):
    page = replay(CROWDED, RECKLESS)
    page.set_viewport_size({"width": 390, "height": 844})
    boxes = [button.bounding_box() for button in page.locator("button:visible").all()]
    assert min(min(box["width"], box["height"]) for box in boxes) >= 44
