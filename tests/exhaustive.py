"""Plain searches that try every set of robots at every step, sharing no code with the product."""

from functools import cache
from itertools import combinations, pairwise, product


def is_sound(model, nodes, left):
    """No two robots collide, and each that is on a task has had an enabler of it left."""
    for (first, a), (second, b) in combinations(nodes.items(), 2):
        if model.f(a, first, b, second):
            return False
    needs = (model.enablers.get(node) for node in nodes.values() if node in model.tasks)
    return all(not enablers or left & set(enablers) for enablers in needs)


def _following(model, routes, at, goal):
    others_done = model.tasks | set(range(0, 2 * model.robots, 2))
    others_done -= {node for route in routes.values() for node in route}
    for step in product(
        *((0, 1) if here < there else (0,) for here, there in zip(at, goal, strict=True))
    ):
        new = tuple(map(sum, zip(at, step, strict=True)))
        places = list(zip(routes.items(), new, strict=True))
        left = others_done.union(*(route[:position] for (_, route), position in places))
        if any(step) and is_sound(model, {robot: route[p] for (robot, route), p in places}, left):
            yield new, step


def _connects(model, routes, at, goal):
    seen, pending = {at}, [at]
    while pending:
        fresh = {new for new, _ in _following(model, routes, pending.pop(), goal)} - seen
        seen |= fresh
        pending += fresh
    return goal in seen


def can_finish(model, routes):
    """`routes` are labels by robot. A robot that is left out has done its tasks and gone."""
    goal = tuple(len(route) - 1 for route in routes.values())
    starts = {robot: route[0] for robot, route in routes.items()}
    return is_sound(model, starts, set()) and _connects(model, routes, (0,) * len(goal), goal)


def best_makespan(model, routes):
    routes, goal = dict(enumerate(routes)), tuple(len(route) - 1 for route in routes)

    @cache
    def to_go(at, busy):
        """`busy` is how much longer each robot has to stay."""
        best = 0 if at == goal else float("inf")
        for new, step in _following(model, routes, at, goal):
            delay = max(time for time, moves in zip(busy, step, strict=True) if moves)
            after = tuple(
                model.time(routes[r][new[r]]) if step[r] else max(busy[r] - delay, 0)
                for r in routes
            )
            best = min(best, delay + to_go(new, after))
        return best

    return to_go((0,) * len(goal), tuple(model.time(route[0]) for route in routes.values()))


def is_valid(model, timed):
    if model.broken_rules(timed):
        return False
    routes = {robot: [node for node, _ in route] for robot, route in enumerate(timed)}
    states = [
        tuple(sum(start <= time for _, start in route[1:]) for route in timed)
        for time in sorted({-1, *(start for route in timed for _, start in route)})
    ]
    return all(_connects(model, routes, before, after) for before, after in pairwise(states))


def solve(model):
    """Whether a schedule exists, and the tasks that no robot ever gets to."""
    start = tuple(range(0, 2 * model.robots, 2)), frozenset()
    if not is_sound(model, dict(enumerate(start[0])), set()):
        return False, model.tasks
    seen, pending, ever = {start}, [start], set()
    while pending:
        nodes, left = pending.pop()
        ever |= set(nodes)
        choices = []
        for robot, node in enumerate(nodes):
            ivs = [iv for iv, move in model.g.items() if move[:2] == (robot, node)]
            onward = [model.g[node][2]] if node in model.g else ivs
            choices.append([node, *onward, *[node + 1] * (node == 2 * robot)])
        for new in product(*choices):
            gone = left | {
                old for old, now in zip(nodes, new, strict=True) if old != now and old in model.v
            }
            goals = {model.g[node][2] if node in model.g else node for node in new}
            is_fresh = len(goals) == len(new) and not gone & goals
            if is_fresh and (new, gone) not in seen and is_sound(model, dict(enumerate(new)), gone):
                if new == tuple(range(1, 2 * model.robots, 2)) and model.tasks <= gone:
                    return True, set()
                seen.add((new, gone))
                pending.append((new, gone))
    return False, model.tasks - ever


def causes_of_waiting(model, timed):
    """For each robot and each unit of time that it waits: (node, cause, by_robot, by_node)."""

    def node_at(robot, time):
        return [timed[robot][0][0], *(node for node, start in timed[robot] if start <= time)][-1]

    left = {
        node: (end, r) for r, route in enumerate(timed) for (node, _), (_, end) in pairwise(route)
    }
    causes = {}
    for robot, route in enumerate(timed):
        for (node, start), (following, end) in pairwise([(route[0][0], 0), *route[1:]]):
            enablers = model.enablers.get(following, []) if following in model.tasks else []
            first = min(((left[e][0], e) for e in enablers if e in left), default=(0, None))
            for time in range(start + model.time(node), end):
                others = [(r, node_at(r, time)) for r in range(len(timed)) if r != robot]
                if rivals := [(r, n) for r, n in others if model.f(following, robot, n, r)]:
                    causes[robot, time] = node, "collision", *rivals[0]
                elif time < first[0]:
                    causes[robot, time] = node, "enabler", left[first[1]][1], first[1]
                else:
                    causes[robot, time] = node, "none", None, None
    return causes
