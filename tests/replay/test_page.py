"""The page, driven as a person would."""

import random
import re

import pytest

from mrsbe_cli import verify
from mrsbe_cli.text import label_runs
from tests.cells import cell, random_cell, random_routes
from tests.helpers import (
    PARTIAL,
    SAMPLES,
    TINY,
    edit,
    generated,
    read,
    run,
    schedule_text,
    some_schedule,
)
from tests.plain_model import Model
from tests.schedule.test_verify import FAULTS, TEXT

VALID = (SAMPLES / "schedules" / "valid.txt").read_text()
FAULTY = [text for rule, *_, text in FAULTS if rule != "syntax"]
FAULTY += ["0 5 99 1", edit(TEXT, "4 : 11", "4 : x"), edit(TEXT, "5 : 132", "5 : 2")]
NODES_AT = """times => times.map(time => {
    history.replaceState(null, "", `#t=${time}`);
    dispatchEvent(new HashChangeEvent("hashchange"));
    return [...document.querySelectorAll("[data-robot]")].map(entry => entry.dataset.node);
})"""


def held(routes, time):
    return [str([r[0][0], *(node for node, start in r[1:] if start <= time)][-1]) for r in routes]


def now(page):
    return int(page.input_value("#time"))


def entry(page, robot):
    return page.locator(f'[data-robot="{robot}"]')


def pixels(page, canvas):
    return page.evaluate(f"document.getElementById('{canvas}').toDataURL()")


def shows(page, selector, text):
    """Waits, since the collisions are unpacked after the page has opened."""
    page.locator(selector, has_text=text).wait_for()


@pytest.mark.parametrize(
    "text",
    [
        generated(1, 5),
        generated(2, 20, reach=0.7),
        generated(6, 40, clearance=1.5),
        generated(12, 36, clearance=0),
        generated(3, 6, service_time=0, pace=0),
        re.sub(r"(?m)^(V \d+) \S+ \S+", r"\1 7 7", PARTIAL),
        cell([[], []], tasks=0),
    ],
    ids=["1 robot", "2 robots", "6 robots", "12 robots", "no time", "one point", "no task"],
)
def test_the_robots_are_where_the_schedule_has_them(text, replay):
    routes = some_schedule(text)
    page = replay(text, schedule_text(routes))
    starts = {start for route in routes for _, start in route}
    times = sorted({max(start + shift, 0) for start in starts for shift in (-1, 0, 1)})
    assert page.evaluate(NODES_AT, times) == [held(routes, time) for time in times]
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")


@pytest.mark.slow
def test_steps_of_one_instant_have_all_been_taken(replay):
    chance, tested = random.Random(0), 0
    while tested < 4:
        text = random_cell(chance, 3, 5, 0.1)
        if verdict := verify(read(text), random_routes(Model(text), chance)):
            page, times = replay(text, schedule_text(verdict.routes)), range(verdict.makespan + 2)
            assert page.evaluate(NODES_AT, [*times]) == [held(verdict.routes, t) for t in times]
            tested += 1


def test_a_shared_moment_says_who_waits_and_why(replay):
    page = replay(TINY, TEXT, at="#t=115")
    assert (now(page), page.inner_text("#play")) == (115, "Play")
    assert "waits on task 4: robot 1 on IV 16 (6 -> 3) bars task 5" in entry(page, 0).inner_text()
    assert "cell.txt:39 lists `5 0 6 1`" in entry(page, 0).inner_text()
    before = pixels(page, "map")
    entry(page, 0).click()
    shows(page, "#about", "Tasks barred to robot 0 now: 5")
    assert pixels(page, "map") != before
    page.click("#next")
    shows(page, "#about", "Tasks barred to robot 0 now: none")
    page.wait_for_url("**#t=121")


def test_playing_and_the_keys(replay):
    page = replay(TINY, TEXT)
    for key, time in [("ArrowRight", 1), ("ArrowRight", 11), ("Shift+ArrowRight", 14)]:
        page.keyboard.press(key)
        assert now(page) == time
    page.keyboard.press("ArrowLeft")
    assert now(page) == 11
    for key in "+++++ ":
        page.keyboard.press(key)
    assert page.input_value("#speed") == "32"
    shows(page, "#clock", "time 253 of 253")
    assert page.inner_text("#play") == "Play"
    page.locator("#time").fill("132")
    assert entry(page, 0).get_attribute("data-node") == "5"


def test_a_task_is_chosen_in_either_view_or_by_its_label(replay):
    page = replay(TINY, TEXT)
    before = pixels(page, "map"), pixels(page, "gantt")
    page.click("#gantt", position={"x": 700, "y": 15})
    assert "Now in work; robot 0 does it from 132 to 232" in page.inner_text("#about")
    page.keyboard.press("Home")
    assert "Now not yet enabled" in page.inner_text("#about")
    assert pixels(page, "map") != before[0] and pixels(page, "gantt") != before[1]
    page.keyboard.press("Escape")
    assert (pixels(page, "map"), pixels(page, "gantt")) == before
    box = page.locator("#map").bounding_box()
    scale = (box["width"] - 88) / 4
    page.click("#map", position={"x": 44 + 3 * scale, "y": box["height"] / 2 + scale / 4})
    assert page.inner_text("#about").startswith("task 6 takes 100")
    assert pixels(page, "gantt") != before[1]
    for label, shown in (("4", "task 4"), ("99", "task 4")):
        page.fill("#label", label)
        page.press("#label", "Enter")
        assert page.inner_text("#about").startswith(shown)
    assert page.eval_on_selector("#label", "x => x.validationMessage") == "The tasks are 4 to 6."


@pytest.mark.parametrize("canvas", ["map", "gantt"])
def test_both_views_zoom_and_pan(canvas, replay):
    page = replay(PARTIAL, VALID)
    seen = [pixels(page, canvas)]
    page.click(f"#{canvas}-in")
    seen.append(pixels(page, canvas))
    box = page.locator(f"#{canvas}").bounding_box()
    page.mouse.move(600, y := box["y"] + 40)
    page.keyboard.down("Shift")
    page.mouse.down()
    page.mouse.move(400, y)
    page.mouse.up()
    seen.append(pixels(page, canvas))
    page.click(f"#{canvas}-fit")
    assert (len(set(seen)), pixels(page, canvas)) == (3, seen[0])


def test_from_and_to_set_the_first_window(replay):
    page = replay(PARTIAL, VALID, "--from", 20_000, "--to", 30_000)
    assert now(page) == 20_000
    page.click(
        "#gantt", position={"x": page.locator("#gantt").bounding_box()["width"] - 5, "y": 70}
    )
    assert now(page) == 30_000


def test_a_finding_and_a_wait_lead_to_their_moments(replay):
    page = replay(TINY, edit(TEXT, "8 : 121", "8 : 120"))
    page.click("#findings button")
    assert (now(page), page.locator("#robots .marked").count()) == (120, 2)
    page.click("#waits button")
    assert (now(page), "waits" in entry(page, 0).inner_text()) == (111, True)


def test_a_deadlock_plays_up_to_the_standstill(replay):
    text = cell([[6, 7, 8], [9, 10], [11]], (), {7: [10], 9: [8], 11: [7]})
    routes = [[0, 6, 7, 8, 1], [2, 9, 10, 3], [4, 11, 5]]
    page = replay(text, "\n".join(" ".join(map(str, route)) for route in routes), at="#t=50")
    assert "does task 6" in entry(page, 0).inner_text()
    page.click("#findings button")
    for robot, node, *_ in verify(read(text), routes).stuck:
        assert entry(page, robot).get_attribute("data-node") == str(node)
        assert "stuck for good" in entry(page, robot).inner_text()
    assert page.locator("#robots .marked").count() == 3


@pytest.mark.parametrize("schedule", FAULTY, ids=range(len(FAULTY)))
def test_any_faulty_schedule_opens(schedule, replay):
    page = replay(TINY, schedule)
    assert page.locator("#findings li").count()
    assert len(page.evaluate(NODES_AT, [0, 100, 10**6])[-1]) == 2


@pytest.mark.parametrize("is_dense", [True, False])
def test_an_instance_shows_the_conflicts_of_a_task(is_dense, replay, monkeypatch):
    if not is_dense:
        monkeypatch.setattr("mrsbe_cli.arrays._SMALL_TABLE", 0)
    instance = read(text := generated(3, 12, clearance=1.7, reach=0.7))
    page = replay(text, None, "--node", 12, "--robot", 1)
    assert page.is_hidden("#player")
    for other in (0, 2):
        nodes = [c.node2 for c in instance.conflicts(12, 1) if c.robot2 == other]
        shows(page, "#about", f"barred to robot {other}: {label_runs(nodes)}")
    assert f"Its enablers: {label_runs(sorted(instance.enablers(12)))}" in page.inner_text("#about")


def test_text_from_a_file_stays_text(replay):
    name = "</script><img src=x onerror=alert(1)><!-- /* slot: script */ \\g<0> &amp;"
    page = replay(edit(TINY, "NAME: tiny", f"NAME: {name}"), edit(TEXT, "4 : 11", "4 : <b>"))
    assert name in page.text_content("#summary") and not page.locator("img, b").count()
    assert "`<b>`" in page.inner_text("#findings")


@pytest.mark.parametrize("limit", ["_MOST_CELLS", "_MOST_PACKED_BYTES"])
def test_too_many_collisions_are_left_out_and_that_is_said(limit, replay, monkeypatch):
    assert replay(TINY, TEXT).is_hidden("#notice")
    monkeypatch.setattr(f"mrsbe_cli.replay.write.{limit}", 5)
    page = replay(TINY, TEXT, at="#t=115")
    assert page.is_visible("#notice") and "lists `5 0 6 1`" in entry(page, 0).inner_text()
    assert "too large" in run("plot", "cell.txt", "-o", "a.html").stderr
