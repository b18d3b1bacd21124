"""Routes without times, with their times printed beside them in a random style."""

import json
import pprint

NAMES = ["start", "arrival", "t", "center_x", "load", "Zeit", "时间", "cost", "v2", "begin", "node"]
NUMBERS = ["{}", "{}.0", "{:e}", "{}ms", "t{}", "np.int64({})", "0:{}", "{0}-{0}", "0x{:x}"]
ENTRIES = [
    "{name}[{node}] = {time}",
    "{name}_{node} {time}",
    "robot {robot} {name} {time}",
    "task {node}: {time}",
    "{node} {time}",
    "{node} : {time}",
    "{robot},{node},{time}",
    "{time}",
    "# {time}",
    "| {node} | {time} |",
    '{{"robot": {robot}, "id": {node}, "{name}": "{time}"}}',
    "<step robot='{robot}' {name}='{time}'/>",
]


def bare_routes(routes, chance):
    labels = [[node for node, _ in route] for route in routes]
    line = chance.choice(["{1}", "Robot {0}: {1}", "Route #{0}: {1}", "Robot: {0}\n{1}", "[{1}]"])
    gap = chance.choice([" ", ", ", " -> "])
    lines = [line.format(robot, gap.join(map(str, own))) for robot, own in enumerate(labels)]
    document = {"routes": [{"robot": robot, "steps": own} for robot, own in enumerate(labels)]}
    records = [{"robot": robot, "node": node} for robot, own in enumerate(labels) for node in own]
    return chance.choice([*["\n".join(lines)] * 4, json.dumps(document), json.dumps(records)])


def times_as_data(routes, chance):
    by_node = [dict(route) for route in routes]
    lists = [list(own.values()) for own in by_node]
    return chance.choice(
        [
            lists,
            by_node,
            dict(enumerate(by_node)),
            [time for own in lists for time in own],
            dict(sorted(pair for route in routes for pair in route)),
            {f"arm_{chr(97 + robot)}": own for robot, own in enumerate(lists)},
            [{"id": node, "at": [time]} for route in routes for node, time in route],
        ]
    )


def times_as_text(routes, chance):
    name, number = chance.choice(NAMES), chance.choice(NUMBERS)
    style = chance.randrange(4)
    if style == 0:
        return f"{name} = {pprint.pformat(times_as_data(routes, chance))}"
    if style == 1:
        gap, lead = chance.choice(" ,;/|\t"), chance.choice(["", f"{name}: ", "Robot {}: "])
        rows = (gap.join(number.format(time) for _, time in route) for route in routes)
        return "\n".join(lead.format(robot) + row for robot, row in enumerate(rows))
    entry = chance.choice(ENTRIES)
    lines = [
        entry.format(name=name, robot=robot, node=node, time=number.format(time))
        for robot, route in enumerate(routes)
        for node, time in route
    ]
    if style == 2:
        chance.shuffle(lines)
    return "\n".join([chance.choice(["", f"{name}:"]), *lines])


def with_times_beside(routes, chance):
    """`routes` has (node, time) pairs. All steps get their times printed, or all but depots."""
    timed = routes if chance.random() < 0.5 else [route[1:-1] for route in routes]
    bare = bare_routes(routes, chance)
    if bare.startswith("{") and chance.random() < 0.7:
        document = json.loads(bare)
        holder = chance.choice([document, document["routes"][0]])
        holder[chance.choice(NAMES)] = times_as_data(timed, chance)
        document = chance.choice([document, {"solution": document}])
        return json.dumps(document, indent=chance.choice([None, 1]))
    parts = [bare, times_as_text(timed, chance)]
    chance.shuffle(parts)
    return "\n".join(parts) + "\n"
