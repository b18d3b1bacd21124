"""In a browser: the marks of faults, small screens, sandboxes, and no scripts at all."""

import html
from pathlib import Path

import pytest

from mrsbe_cli import verify
from tests.cells import cell
from tests.helpers import PARTIAL, TINY, edit, read, run, schedule_text
from tests.replay.test_page import VALID, entry, now, shows
from tests.schedule.test_verify import TEXT

pytestmark = pytest.mark.slow
MEETING = edit(TEXT, "8 : 121", "8 : 115")
PIXELS_OF = """([id, colour]) => {
    const canvas = document.getElementById(id);
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    copy.drawImage(canvas, 0, 0);
    const {data} = copy.getImageData(0, 0, canvas.width, canvas.height);
    let found = 0;
    for (let at = 0; at < data.length; at += 4)
        found += colour.every((part, channel) => data[at + channel] === part);
    return found;
}"""
ALARM, CHAIN = [196, 0, 0], [91, 33, 182]


def painted(page, canvas, colour):
    return page.evaluate(PIXELS_OF, [canvas, colour])


def faults(page):
    return [entry(page, robot).get_attribute("data-fault") for robot in (0, 1)]


def go(page, time):
    page.locator("#time").fill(str(time))


def test_a_collision_is_marked_while_it_lasts(replay):
    page = replay(TINY, MEETING)
    for time, rule in ((114, None), (115, "collision"), (120, "collision"), (121, None)):
        go(page, time)
        assert faults(page) == [rule, rule]
        assert bool(painted(page, "map", ALARM)) == bool(rule)
        assert ("\u2716 collision" in entry(page, 0).inner_text()) == bool(rule)
    assert painted(page, "gantt", ALARM) and not painted(page, "gantt", CHAIN)
    assert "Help: robot 1 holds" in page.inner_text("#findings")
    assert page.title() == f"{page.inner_text('h1')} - mrsbe"
    assert page.inner_text("h1") == "Schedule s.txt: invalid, 1 error"


@pytest.mark.parametrize(
    ("schedule", "options", "at", "time"),
    [
        (MEETING, [], "", 115),
        (MEETING, [], "#t=0", 0),
        (MEETING, ["--from", "0"], "", 0),
        (MEETING, ["--to", "200"], "", 115),
        (MEETING, ["--to", "100"], "", 0),
        (TEXT, [], "", 0),
    ],
    ids=["fault", "address", "from", "to", "before the fault", "valid"],
)
def test_a_faulty_schedule_opens_paused_on_its_first_fault(schedule, options, at, time, replay):
    page = replay(TINY, schedule, *options, at=at)
    assert (now(page), page.inner_text("#play")) == (time, "Play")
    assert page.locator("h1 mark").count() == (schedule == MEETING)


def crowded():
    """Seven collisions of four robots, which the file's lines do not have in order of time."""
    reach = [range(8 + 4 * robot, 12 + 4 * robot) for robot in range(4)]
    rows = [(8 + at, 0, 12 + at, 1) for at in range(4)] + [
        (16 + at, 2, 20 + at, 3) for at in range(3)
    ]
    routes = [[2 * robot, *own, 2 * robot + 1] for robot, own in enumerate(reach)]
    return cell(reach, rows), schedule_text(verify(read(cell(reach)), routes).routes)


def test_seven_findings_stand_by_time_and_all_show_on_a_laptop(replay):
    page = replay(*crowded())
    page.set_viewport_size({"width": 1366, "height": 768})
    buttons = page.locator("#findings li > button").all()
    times = [int(button.get_attribute("data-time")) for button in buttons]
    assert page.locator("#findings .part").count() == 7 and times == sorted(times)
    box = page.locator("#findings ul").bounding_box()
    assert box["y"] + box["height"] <= 768


def test_on_a_phone_a_finding_brings_the_map_into_view(replay):
    page = replay(*crowded())
    page.set_viewport_size({"width": 390, "height": 844})
    page.locator("#findings li > button").last.click()
    assert 0 <= round(page.locator("#map").bounding_box()["y"]) < 100


def test_a_valid_run_has_a_chain_and_no_mark(replay):
    page = replay(TINY, TEXT, at="#t=115")
    assert faults(page) == [None, None] and "waits" in entry(page, 0).inner_text()
    assert painted(page, "gantt", CHAIN)
    assert not painted(page, "gantt", ALARM) and not painted(page, "map", ALARM)


def test_a_skipped_task_is_marked(replay):
    page = replay(TINY, "0 4 1\n2 6 3")
    assert painted(page, "map", ALARM) and "task 5" in page.inner_text("#chart-legend")
    page.click("#findings button")
    shows(page, "#about", "No robot does it")


def test_a_chosen_robot_shows_its_route_and_its_next_task(replay):
    page = replay(TINY, TEXT, at="#t=50")
    blue = painted(page, "map", [0, 114, 178])
    entry(page, 0).click()
    shows(page, "#about", "Robot 0's next task is 5, from 132")
    assert "Its route: 4, 5" in page.inner_text("#about")
    assert painted(page, "map", [0, 114, 178]) > blue


@pytest.mark.parametrize(("width", "height"), [(390, 844), (683, 384)], ids=["phone", "zoomed"])
def test_a_small_screen_gets_one_column(width, height, replay):
    page = replay(PARTIAL, VALID)
    page.set_viewport_size({"width": width, "height": height})
    boxes = [page.locator(part).bounding_box() for part in ("#map", "#gantt", "aside")]
    assert boxes[0]["height"] >= 200 and {box["width"] for box in boxes} == {width}
    assert [box["y"] for box in boxes] == sorted(box["y"] for box in boxes)
    assert page.evaluate("document.documentElement.scrollWidth") == width
    page.mouse.move(100, boxes[0]["y"] + 50)
    page.mouse.wheel(0, 200)
    page.wait_for_function("scrollY > 0")


def test_the_waits_stay_put_while_the_lines_above_rewrap(replay):
    page, tops = replay(PARTIAL, VALID), set()
    for time in (0, 46_000, 80_000):
        go(page, time)
        entry(page, 1).click()
        tops.add(page.locator("#waits").bounding_box()["y"])
    assert len(tops) == 1


def test_space_plays_after_a_click_but_presses_a_button_after_tab(replay):
    page = replay(PARTIAL, VALID)
    page.click("#next")
    page.keyboard.press(" ")
    assert page.inner_text("#play") == "Pause"
    page.keyboard.press("Home")
    page.focus("#next")
    page.keyboard.press(" ")
    assert (now(page), page.inner_text("#play")) == (1, "Play")


@pytest.mark.parametrize(("text", "time"), [("16,900", 16_900), ("16%2C900", 16_900), ("16,9", 0)])
def test_the_address_takes_a_time_as_the_clock_prints_it(text, time, replay):
    assert now(replay(PARTIAL, VALID, at=f"#t={text}")) == time


def test_back_returns_from_a_finding_and_from_a_typed_time(replay):
    page = replay(TINY, MEETING, at="#t=0")
    typed = page.url.replace("#t=0", "#t=115")
    for jump in (lambda: page.click("#findings button"), lambda: page.goto(typed)):
        jump()
        shows(page, "#clock", "time 115 of")
        page.go_back()
        shows(page, "#clock", "time 0 of")


def test_a_right_click_leaves_the_clock_alone(replay):
    page = replay(TINY, TEXT, at="#t=7")
    page.click("#gantt", position={"x": 700, "y": 15}, button="right")
    assert now(page) == 7


@pytest.mark.parametrize("sandbox", ['sandbox="allow-scripts"', ""], ids=["sandbox", "srcdoc"])
def test_in_a_sandboxed_frame(sandbox, replay):
    page = replay(TINY, MEETING)
    source = html.escape(Path("run.html").read_text("utf-8"))
    page.goto("about:blank")
    page.set_content(f'<iframe {sandbox} width="1200" height="650" srcdoc="{source}">')
    frame = page.frame_locator("iframe")
    frame.locator("#label").fill("5")
    frame.locator("#label").press("Enter")
    frame.locator("#about", has_text="task 5 takes 100").wait_for()
    frame.locator("#findings button").click()
    frame.locator("#clock", has_text="time 115 of").wait_for()
    page.wait_for_timeout(300)  # The address is written once the clock has rested.


@pytest.mark.parametrize("policy", ["", "default-src 'none'; style-src 'self'"], ids=["off", "csp"])
def test_without_scripts(policy, browser, save):
    run("plot", save(TINY), save(MEETING, "s.txt"), "-o", "run.html")
    meta = f'<meta http-equiv="Content-Security-Policy" content="{policy}">' if policy else ""
    save(Path("run.html").read_text("utf-8").replace("<head>", f"<head>{meta}"), "run.html")
    with browser.new_context(java_script_enabled=bool(policy), offline=True) as context:
        page = context.new_page()
        page.goto(Path("run.html").resolve().as_uri())
        text = " ".join(page.inner_text("body").split())
        has_no_button = page.locator("aside button").count() == 0
        is_marked = page.inner_text("h1 mark") == "invalid, 1 error"
    for words in (
        "s.txt: invalid",
        "error[collision], line 5",
        "1 1 100 20 0 121",
        "needs scripts",
    ):
        assert words in text
    assert "Play" not in text and has_no_button and is_marked
