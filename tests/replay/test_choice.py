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
def test_an_address_with_no_fitting_entry_chooses_none(replay, more):
    last = replay(CROWDED, RECKLESS).locator("#findings li > button").last
    time = last.get_attribute("data-time")
    page = replay(CROWDED, RECKLESS, at=f"#t={time}{more}")
    assert (now(page), chosen(page)) == (int(time), [])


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


def test_on_a_phone_the_map_is_clear_and_the_controls_keep_their_place(replay):
    page = replay(CROWDED, RECKLESS)
    page.set_viewport_size({"width": 390, "height": 664})
    page.locator("#findings li > button").nth(1).click()
    map, about, play = (page.locator(part).bounding_box() for part in ("#map", "#about", "#play"))
    assert map["y"] > -1 and map["y"] + map["height"] <= about["y"] + 1
    page.click("#close")
    assert page.locator("#play").bounding_box() == play


def test_a_refused_number_is_replaced_even_if_it_is_no_longer_selected(replay):
    page = replay(TINY, TEXT)
    page.click("#label")
    page.keyboard.type("999\n")
    page.keyboard.press("End")
    page.keyboard.type("5")
    assert page.input_value("#label") == "5"


def test_a_double_click_chooses_what_one_click_does(replay):
    once, twice = replay(CROWDED, RECKLESS), replay(CROWDED, RECKLESS)
    for number in range(1, 6):
        once.locator("#findings > ul > li > button").nth(number).click()
        twice.locator("#findings > ul > li > button").nth(number).dblclick(delay=30)
        assert chosen(twice) == chosen(once)
