"""A greedy scheduler for generated instances: valid schedules for the benchmark and the tests.

Usage: python -m benchmarks.scheduler INSTANCE > SCHEDULE

Each robot does its own share of the tasks, nearest first. It takes only tasks that cannot
collide with what lower robots have left to do, so the lowest can always go on.
"""

import sys

import numpy as np

from mrsbe_cli import Instance, read_instance

Routes = list[list[tuple[int, int]]]


def greedy_routes(instance: Instance) -> Routes:
    robots, graph = instance.robots, instance._graph
    shares = [2 * robots + robot * instance.tasks // robots for robot in range(robots + 1)]
    left_to_do = [set(range(shares[robot], shares[robot + 1])) for robot in range(robots)]
    routes: Routes = [[(2 * robot, 0)] for robot in range(robots)]
    ready = {robot: instance.time(2 * robot) for robot in range(robots)}
    held: list[tuple[int, ...]] = [(2 * robot,) for robot in range(robots)]
    edges = {
        (robot, tail): np.flatnonzero((graph.routes.robot == robot) & (graph.routes.tail == tail))
        for robot in range(robots)
        for tail in (2 * robot, *left_to_do[robot])
    }
    while ready:
        robot = min(ready, key=lambda robot: (ready[robot], robot))
        now, here = ready[robot], routes[robot][-1][0]
        held[robot] = (here,)
        rows = edges[robot, here]
        ivs = dict(
            zip(graph.routes.head[rows].tolist(), graph.routes.iv[rows].tolist(), strict=True)
        )
        visited = {node for node, _ in routes[robot]}
        enabled = [task for task in left_to_do[robot] if visited & set(instance.enablers(task))]
        options = np.array(enabled, np.int64)
        for other in ready.keys() - {robot}:
            nodes = [*held[other], *(left_to_do[other] if other < robot else ())]
            options = options[~instance.collides_many(options[:, None], robot, nodes, other).any(1)]
        if left_to_do[robot] and not len(options):
            ready[robot] = max(now, min(time for other, time in ready.items() if other < robot))
            continue
        target = min(
            options.tolist(), key=lambda t: (instance.time(ivs[t]), t), default=2 * robot + 1
        )
        if target in ivs:
            routes[robot].append((ivs[target], now))
            now += instance.time(ivs[target])
        routes[robot].append((target, now))
        held[robot] = here, target
        left_to_do[robot].discard(target)
        ready[robot] = now + instance.time(target)
        if target == 2 * robot + 1:
            # The others wait until this robot is really out of their way.
            ready = {other: max(time, now) for other, time in ready.items() if other != robot}
    return routes


def schedule_text(routes: Routes) -> str:
    return "\n".join(
        f"Robot: {robot}\n" + "".join(f"{node} : {start}\n" for node, start in route)
        for robot, route in enumerate(routes)
    )


if __name__ == "__main__":
    print(schedule_text(greedy_routes(read_instance(sys.argv[1]))), end="")
