"""Routes of (node, start) pairs in each layout that is read."""

import json
from functools import cache

from tests.helpers import generated, read, schedule_text, some_schedule


@cache
def cell_and_routes(robots):
    text = generated(robots, 6 * robots, seed=robots, reach=0.6, clearance=0.5, start_share=0.5)
    return read(text), some_schedule(text)


def bare(routes):
    return [[node for node, _ in route] for route in routes]


def rows(routes, key="start"):
    return [{"robot": r, "node": n, key: t} for r, own in enumerate(routes) for n, t in own]


def steps(routes):
    objects = ([{"node": node, "start": start} for node, start in route] for route in routes)
    return [{"robot": robot, "steps": own} for robot, own in enumerate(objects)]


def lists(routes, heading=""):
    lines = (",".join(map(str, labels)) for labels in bare(routes))
    return "".join(f"{heading.format(robot)}{line}\n" for robot, line in enumerate(lines))


def below(routes, heading, line):
    pairs = (pair for route in routes for pair in route)
    return f"{lists(routes)}{heading}\n" + "".join(f"{line(*pair)}\n" for pair in pairs)


def table(routes):
    lines = (",".join(map(str, row.values())) for row in rows(routes))
    return "robot,node,start\n" + "".join(f"{line}\n" for line in lines)


TIMED = {
    "blocks": schedule_text,
    "table": table,
    "document": lambda routes: json.dumps({"routes": steps(routes)}) + "\n",
    "pairs by robot": lambda routes: json.dumps({"routes": dict(enumerate(routes))}) + "\n",
    "records": lambda routes: json.dumps(rows(routes)) + "\n",
    "JSON Lines": lambda routes: "".join(f"{json.dumps(row)}\n" for row in rows(routes)),
    "lists": lambda routes: below(routes, "SCHEDULE:", lambda node, start: f"{node} {start}"),
}
BARE = {
    "lines": lists,
    "headed lines": lambda routes: lists(routes, "Robot {}: "),
    "blocks of labels": lambda routes: lists(routes, "Robot: {}\n").replace(",", "\n"),
    "numbered": lambda routes: lists(routes, "Route #{}: "),
    "list of lists": lambda routes: json.dumps(bare(routes)) + "\n",
    "labels by robot": lambda routes: json.dumps({"routes": dict(enumerate(bare(routes)))}) + "\n",
}
AS_TEXT = {f"timed {name}": way for name, way in TIMED.items()} | BARE
