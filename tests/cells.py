"""Small instances written out in full, and random routes through them."""

from itertools import combinations, count, pairwise, product

from tests.plain_model import HEADINGS


def cell(reach, collisions=(), enablers=None, times=None, travel=lambda: 10, tasks=None):
    """`reach` has each robot's tasks. A V node takes 1 if it is a depot, and else 100."""
    first_task = 2 * len(reach)
    vertices = first_task + (
        len({task for own in reach for task in own}) if tasks is None else tasks
    )
    times = [(times or {}).get(node, 1 if node < first_task else 100) for node in range(vertices)]
    places = [node - node % 2 if node < first_task else node for node in range(vertices)]
    nodes = [f"V {node} {places[node]} {places[node] % 3} {t}" for node, t in enumerate(times)]
    edges, labels = [], count(vertices)
    for robot, own in enumerate(reach):
        edges.append(f"ROBOT: {robot}")
        for tail, head in product([2 * robot, *own], [*own, 2 * robot + 1]):
            if tail != head and max(tail, head) >= first_task:
                nodes.append(f"IV {(label := next(labels))} {travel()}")
                edges.append(f"{tail} {label} {head}")
    sections = (
        nodes,
        edges,
        [" ".join(map(str, row)) for row in collisions],
        [" ".join(map(str, [task, *own])) for task, own in (enablers or {}).items()],
        [f"{robot} {2 * robot} {2 * robot + 1}" for robot in range(len(reach))],
    )
    lines = ["NAME: small", f"VERTICES: {vertices}", f"ROBOTS: {len(reach)}"]
    lines += ["NODE_TYPE: V IV", "EDGE_DATA_FORMAT: ADJ_LIST"]
    for heading, rows in zip(HEADINGS, sections, strict=True):
        lines += [heading, *rows]
    return "\n".join(lines) + "\n"


def random_cell(chance, robots, tasks, density=None):
    """With collisions at starts and terminals, zero times, and enablers across robots."""
    labels = range(2 * robots, 2 * robots + tasks)
    owners = {t: chance.sample(range(robots), chance.choice([1, 1, robots])) for t in labels}
    reach = [[task for task in labels if robot in owners[task]] for robot in range(robots)]
    density = chance.choice([0.05, 0.15, 0.3]) if density is None else density
    collisions = [
        (a, first, b, second)
        for first, second in combinations(range(robots), 2)
        for a in (2 * first, 2 * first + 1, *reach[first])
        for b in (2 * second, 2 * second + 1, *reach[second])
        if chance.random() < density * (0.2 if b < labels[0] and a % 2 == b % 2 else 1)
    ]
    order, enablers = [*range(0, 2 * robots, 2), *chance.sample(labels, tasks)], {}
    for at, task in enumerate(order[robots:], robots):
        if chance.random() < 0.6:
            extra = chance.sample(order, chance.randrange(2))
            enablers[task] = sorted({chance.choice(order[:at]), *extra} - {task})
    pool = chance.choice([[0], [0, 0, 1, 2], [1, 2, 3, 7]])
    times = {node: chance.choice(pool) for node in range(labels.stop)}
    return cell(reach, collisions, enablers, times, lambda: chance.choice(pool))


def random_routes(model, chance):
    """Each robot's labels, with IVs."""
    tasks = [[] for _ in range(model.robots)]
    for task in chance.sample(sorted(model.tasks), len(model.tasks)):
        tasks[chance.choice([r for r, own in enumerate(model.reach) if task in own])].append(task)
    iv_of = {move: iv for iv, move in model.g.items()}
    routes = []
    for robot, own in enumerate(tasks):
        routes.append([2 * robot])
        for tail, head in pairwise([2 * robot, *own, 2 * robot + 1]):
            routes[-1] += [iv_of[robot, tail, head], head] if own else [head]
    return routes


def random_times(model, routes, chance):
    timed = []
    for route in routes:
        timed.append([(route[0], chance.choice([0, 0, 0, 2]))])
        for before, node in pairwise(route):
            wait = chance.choice([0, 0, 0, 0, 1, 3])
            timed[-1].append((node, timed[-1][-1][1] + model.time(before) + wait))
    return timed
