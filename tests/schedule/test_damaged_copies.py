"""A changed or damaged copy beside a valid schedule fails `--strict`, in any two layouts."""

import json
import random
from functools import cache

import pytest

from mrsbe_cli import verify
from mrsbe_cli.schedule.read import from_json
from tests.helpers import generated, read, some_schedule, stream
from tests.schedule.test_json_keys import bare, columns, rows, steps
from tests.schedule.test_second_schedule import BARE, HASTY, TIMED
from tests.schedule.test_verify import ROUTES, judged

AS_TEXT = {f"timed {name}": way for name, way in TIMED.items()} | BARE
AS_JSON = {
    "timed steps": steps,
    "timed rows": rows,
    "timed columns": columns,
    "timed rows by index": lambda routes: dict(enumerate(rows(routes))),
    "timed document": lambda routes: {"routes": steps(routes)},
    "lists": bare,
    "lists by robot": lambda routes: dict(enumerate(bare(routes))),
}


@cache
def cell_and_routes(robots):
    text = generated(robots, 6 * robots, seed=robots, reach=0.6, clearance=0.5, start_share=0.5)
    return read(text), some_schedule(text)


def damaged(routes, has_times, chance):
    routes = [list(route) for route in routes]
    route = chance.choice([route for route in routes if len(route) > 5])
    at = chance.randrange(2, len(route) - 3, 2)
    kinds = ["swap", "lost task", "unknown", "word", "cut", "no depots", "all cut", "robot", "more"]
    kinds += ["garbage"]
    match kind := chance.choice([*kinds, "time"] if has_times else kinds):
        case "swap":
            route[at], route[at + 2] = (
                (route[at + 2][0], route[at][1]),
                (route[at][0], route[at + 2][1]),
            )
        case "lost task":
            del route[at : at + 2]
        case "unknown" | "word":
            route[at] = 99999 if kind == "unknown" else "x", route[at][1]
        case "cut":
            del route[-2:]
        case "no depots" | "all cut":
            routes = [own[2 * (kind == "no depots") : -2] or own for own in routes]
        case "garbage":
            routes = [
                [own[0], *((99999, time) for _, time in own[1:-1]), own[-1]] for own in routes
            ]
        case "robot":
            routes = routes[:-1] or [route[:-2]]
        case "more":
            route.append(route[at])
        case "time":
            route[at] = route[at][0], route[at][1] + 1
    return kind, routes


def passes(cell, text):
    return verify(cell, stream(text), strict=True).valid


@pytest.mark.parametrize("seed", range(12))
def test_in_one_text(seed):
    chance = random.Random(seed)
    for _ in range(60):
        cell, routes = cell_and_routes(chance.randint(1, 3))
        first, second = chance.choices(list(AS_TEXT), k=2)
        kind, copy = damaged(routes, second.startswith("timed"), chance)
        if chance.random() < 0.3 and kind not in ("more", "no depots"):
            copy = [route[::2] for route in copy]
        parts = [AS_TEXT[first](routes), AS_TEXT[second](copy)]
        if chance.random() < 0.15:
            kind, parts[1] = "text cut", parts[1][: len(parts[1]) * 9 // 10] + "\n"
        chance.shuffle(parts)
        text = chance.choice(["", "\n", "Result\n"]).join(parts)
        assert not passes(cell, text), (first, second, kind, text)


@pytest.mark.parametrize("seed", range(6))
def test_in_one_json_document(seed):
    chance = random.Random(seed)
    for _ in range(60):
        cell, routes = cell_and_routes(chance.randint(1, 3))
        first, second = chance.choice(["timed steps", "lists"]), chance.choice(list(AS_JSON))
        kind, copy = damaged(routes, second.startswith("timed"), chance)
        own, other = {"routes": AS_JSON[first](routes)}, {"other": AS_JSON[second](copy)}
        if chance.random() < 0.3:
            _, copy = damaged(routes, first.startswith("timed"), chance)
            own, other = {"routes": AS_JSON[first](copy)}, {"other": AS_JSON[second](routes)}
        own = {"result": own} if chance.random() < 0.3 else own
        other = {"history": [other]} if chance.random() < 0.3 else other
        document = own | other if chance.random() < 0.5 else other | own
        text = json.dumps(document, indent=chance.choice([None, 1]))
        assert not passes(cell, text), (first, second, kind, text)


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize("layout", [name for name in AS_JSON if name != "timed document"])
def test_a_key_that_says_the_same_gets_no_warning(layout, indent):
    document = {"routes": steps(ROUTES), "copy": AS_JSON[layout](ROUTES)}
    assert judged(json.dumps(document, indent=indent)).findings == ()


def test_each_route_may_repeat_its_own_labels():
    routes = [
        own | {"tour": tour[::2]} for own, tour in zip(steps(ROUTES), bare(ROUTES), strict=True)
    ]
    assert judged(json.dumps({"routes": routes})).findings == ()
    routes[0]["tour"] = [0, 5, 4, 1]
    assert [f.rule for f in judged(json.dumps({"routes": routes})).findings] == ["other-routes"]


@pytest.mark.parametrize(
    "log",
    [
        {"costs": [300, 280, 253], "loads": [[0, 7, 9], [1, 4, 5]], "seeds": list(range(20))},
        {"gaps": [0, 0, 1], "threads": [0, 1], "nodes": [{"node": n} for n in range(9)]},
        {"gaps": [0, 0, 1], "depots": [[0, 1], [2, 3]], "nodes": [{"node": n} for n in range(9)]},
    ],
)
def test_lists_of_a_log_are_no_routes(log):
    assert judged(json.dumps({"routes": steps(ROUTES)} | log)).findings == ()
    lines = "".join(" ".join(map(str, values)) + "\n" for values in log.values())
    assert judged(lines + TIMED["blocks"](ROUTES)).findings == ()


@pytest.mark.parametrize(
    "document",
    [
        lambda cost: {"routes": bare(ROUTES), "best": {"makespan": cost, "routes": steps(ROUTES)}},
        lambda cost: {"routes": bare(ROUTES), "a": {"makespan": cost, "b": {"rows": rows(ROUTES)}}},
        lambda cost: {"run": {"makespan": cost, "routes": steps(ROUTES)}, "makespan": 253},
        lambda cost: {"routes": steps(ROUTES), "stats": {"makespan": cost}},
    ],
)
def test_a_makespan_beside_the_checked_schedule_counts_at_any_depth(document):
    assert judged(json.dumps(document(253), indent=1)).findings == ()
    assert [f.rule for f in judged(json.dumps(document(100), indent=1)).findings] == [
        "claimed-makespan"
    ]


def test_the_keys_are_gone_through_once_however_many_hold_steps(monkeypatch):
    calls, real = [], from_json.keys_beside
    monkeypatch.setattr(from_json, "keys_beside", lambda *keys: calls.append(1) or real(*keys))
    pairs = {f"step {n}": rows(HASTY)[:2] for n in range(50)}
    judged(json.dumps({"routes": bare(ROUTES), "by index": dict(enumerate(rows(ROUTES)))} | pairs))
    assert len(calls) == 2


SUMMARIES = {
    "lines": BARE["lines"],
    "headed lines": BARE["headed lines"],
    "numbered from 1": lambda tasks: "".join(
        f"Route #{number}: {BARE['lines']([route])}" for number, route in enumerate(tasks, 1)
    ),
}


def with_summary(layout, routes, tasks):
    if layout in SUMMARIES:
        return SUMMARIES[layout](tasks) + "Result\n" + TIMED["document"](routes)
    if layout == "in each route":
        pairs = zip(steps(routes), bare(tasks), strict=True)
        return json.dumps({"routes": [route | {"tasks": labels} for route, labels in pairs]})
    return json.dumps({"routes": steps(routes), "tasks": AS_JSON[layout](tasks)})


@pytest.mark.parametrize("robots", [1, 2, 3])
@pytest.mark.parametrize("layout", [*SUMMARIES, "lists", "lists by robot", "in each route"])
def test_a_list_of_each_robots_tasks_gets_a_warning_only_if_it_differs(layout, robots):
    cell, routes = cell_and_routes(robots)
    tasks = [route[2:-2:2] for route in routes]
    assert passes(cell, with_summary(layout, routes, tasks))
    assert passes(cell, with_summary(layout, routes, list(map(sorted, tasks))))
    assert not passes(cell, with_summary(layout, routes, [route[:-1] for route in tasks]))
    assert not passes(cell, with_summary(layout, routes, [route[::-1] for route in tasks]))


def test_a_list_of_tasks_must_agree_on_the_robots_and_the_times():
    cell, routes = cell_and_routes(2)
    tasks = [route[2:-2:2] for route in routes]
    late = [[(node, start + 1) for node, start in route] for route in tasks]
    assert passes(cell, with_summary("timed rows", routes, tasks))
    assert not passes(cell, with_summary("timed rows", routes, late))
    assert not passes(cell, with_summary("headed lines", routes, tasks[::-1]))


@pytest.mark.parametrize("second", ["timed table", "timed JSON Lines", "timed blocks"])
def test_a_second_run_that_stops_at_its_first_task_gets_a_warning(second):
    cell, routes = cell_and_routes(2)
    start, _, _, _, second_task, *_ = routes[0]
    text = TIMED["document"](routes) + "Run 2\n" + AS_TEXT[second]([[start, second_task]])
    assert [f.rule for f in verify(cell, stream(text)).findings] == ["other-routes"]


@pytest.mark.parametrize("second", ["lines", "headed lines", "numbered"])
def test_labels_that_stop_early_get_a_warning_if_they_begin_a_route(second):
    cell, routes = cell_and_routes(2)
    start, first_task, second_task = routes[0][:5:2]
    timed = TIMED["document"](routes)
    assert not passes(cell, timed + BARE[second]([[start, first_task, second_task]]))
    assert passes(cell, timed + BARE["lines"]([[start, second_task, first_task]]))


def test_a_row_of_a_logs_table_is_no_route_though_it_looks_like_one():
    cell, routes = cell_and_routes(2)
    table = [[0, 10, 1], [1, 9, 0], [2, 8, 0], [3, 7, 1]]
    lines = [" ".join(map(str, row)) + "\n" for row in table]
    assert passes(cell, "Round Temperature Accepted\n" + "".join(lines) + TIMED["table"](routes))
    assert passes(cell, json.dumps({"routes": steps(routes), "rounds": table}))
    assert not passes(cell, lines[0] + TIMED["table"](routes))
    assert not passes(cell, json.dumps({"routes": steps(routes), "rounds": table[:1]}))
