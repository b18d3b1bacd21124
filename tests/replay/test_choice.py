"""What stays chosen in the page: in its address, as the clock moves, and on a phone."""

import pytest

from mrsbe_cli.text import label_runs
from tests.helpers import TINY, generated, read
from tests.replay.test_page import entry, now, shows
from tests.replay.test_use import CROWDED, RECKLESS, is_on_screen
from tests.schedule.test_verify import TEXT

CHOSEN = "#findings button[aria-pressed=true]"


def chosen(page):
    return page.locator(CHOSEN).all_inner_texts()


def test_each_findings_address_opens_on_that_finding(replay):
    page = replay(CROWDED, RECKLESS)
    other, times = replay(CROWDED, RECKLESS), []
    other.set_viewport_size({"width": 1366, "height": 540})
    for button in reversed(page.locator("#findings li > button").all()):
        button.click()
        other.goto("about:blank")
        other.goto(page.url)
        assert (now(other), chosen(other)) == (now(page), chosen(page))
        assert is_on_screen(other.locator(CHOSEN).last)
        times.append(now(page))
    assert len(set(times)) < len(times)


def test_back_returns_to_the_finding_even_at_the_same_time(replay):
    page = replay(CROWDED, RECKLESS)
    history = [chosen(page)]
    for button in page.locator("#findings li > button").all()[1:5]:
        button.click()
        history.append(chosen(page))
    for texts in reversed(history[:-1]):
        page.go_back()
        shows(page, f"{CHOSEN} >> nth=0", texts[0])
        assert chosen(page) == texts


@pytest.mark.parametrize("more", ["", "&entry=1", "&entry=9999", "&entry=x"])
def test_an_address_with_no_fitting_entry_opens_on_the_first_finding_of_its_time(replay, more):
    last = replay(CROWDED, RECKLESS).locator("#findings li > button").last
    time = last.get_attribute("data-time")
    page = replay(CROWDED, RECKLESS, at=f"#t={time}{more}")
    assert (now(page), page.locator(CHOSEN).last.get_attribute("data-time")) == (int(time), time)


@pytest.mark.parametrize(
    "leave",
    [
        lambda page: page.click("#next"),
        lambda page: page.fill("#time", "7777"),
        lambda page: page.click("#gantt", position={"x": 400, "y": 10}),
    ],
)
def test_a_finding_is_let_go_when_the_clock_leaves_it(replay, leave):
    page = replay(CROWDED, RECKLESS)
    assert chosen(page)
    leave(page)
    assert not chosen(page) and not page.locator("#robots .marked").count()
    page.wait_for_url(f"**#t={now(page)}")


def test_conflicts_are_listed_whole_as_ranges(replay):
    text = generated(2, 80, clearance=3.0, reach=1.0)
    page = replay(text)
    page.fill("#label", "9")
    page.press("#label", "Enter")
    entry(page, 0).click()
    nodes = [conflict.node2 for conflict in read(text).conflicts(9, 0)]
    assert len(nodes) > 30
    shows(page, "#about", f"barred to robot 1: {label_runs(nodes)}")
    assert " more" not in page.inner_text("#about")


def test_a_task_names_its_start_and_asks_for_a_robot(replay):
    page = replay(TINY, TEXT)
    page.fill("#label", "4")
    page.press("#label", "Enter")
    shows(page, "#about", "Its enablers: robot 0's start")
    assert "Choose a robot too" in page.inner_text("#about")
    entry(page, 0).click()
    assert "Choose a robot too" not in page.inner_text("#about")


def test_a_search_replaces_the_last(replay):
    page = replay(TINY, TEXT)
    for label in ("4", "99", "5", "6"):
        if page.input_value("#label") != "99":
            page.click("#label")
        page.keyboard.type(label + "\n")
        assert page.input_value("#label") == label
    shows(page, "#about", "task 6 takes")


@pytest.mark.parametrize("size", [(390, 844), (390, 664), (360, 640), (844, 390)])
def test_on_a_phone_nothing_covers_the_clock_or_play(replay, size):
    page = replay(CROWDED, RECKLESS)
    page.set_viewport_size({"width": size[0], "height": size[1]})
    for scroll in (0, 60, 150):
        page.evaluate(f"scrollTo(0, {scroll})")
        page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
        assert all(is_on_screen(page.locator(part)) for part in ("#play", "#clock", "#about"))
