"""The reports of `stats`."""

from collections.abc import Sequence
from itertools import groupby

from mrsbe_cli.instance.stats import PairStatistics, Statistics, Times
from mrsbe_cli.render.machine import to_csv
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import count, shared_folder, span

_MOST_UNFOLDED = 6
_CSV_COUNTS = Statistics._fields[: Statistics._fields.index("service_time")]


def show_statistics(stats: Statistics) -> None:
    screen, depth = Screen(), stats.enabler_depth
    verb = "is" if stats.shared_tasks == 1 else "are"
    screen.whole((stats.path, "bold"))
    screen.facts(
        [
            ("name", stats.name),
            ("robots", f"{stats.robots:,}"),
            ("tasks", f"{stats.tasks:,}, of which {stats.shared_tasks:,} {verb} shared"),
            ("nodes", f"{stats.vertices:,} V, {stats.intermediate_nodes:,} IV"),
            ("collisions", f"{stats.collisions:,}"),
            ("service time", _times(stats.service_time)),
            ("travel time", _times(stats.travel_time)),
            ("enabler depth", "none: a task is never enabled" if depth is None else f"{depth:,}"),
            ("makespan", f"at least {stats.makespan_lower_bound:,}, from {stats.bound_argument}"),
        ]
    )
    screen.first_rows(("robot", "reachable tasks", "shared", "edges"), _robot_rows(stats))
    if stats.per_robot_pair:
        screen.first_rows(("robots", "collisions", "density"), _pair_rows(stats))


def _robot_rows(stats: Statistics) -> list[tuple[object, ...]]:
    """Give a row a robot. Among many, neighbours with equal figures share one."""
    if stats.robots <= _MOST_UNFOLDED:
        return list(stats.per_robot)
    runs = (list(run) for _, run in groupby(stats.per_robot, lambda row: row[1:]))
    return [(span(run[0].robot, run[-1].robot), *run[0][1:]) for run in runs]


def _pair_rows(stats: Statistics) -> list[tuple[object, ...]]:
    """Give a row a pair of robots. Among many, all pairs with equal figures share one."""
    alike: dict[object, list[PairStatistics]] = {}
    is_folded = len(stats.per_robot_pair) > _MOST_UNFOLDED
    for pair in stats.per_robot_pair:
        alike.setdefault(pair[2:] if is_folded else pair, []).append(pair)
    rows: list[tuple[object, ...]] = []
    for (first, second, collisions, density), *others in alike.values():
        name = f"{first} and {second}"
        if 2 * (1 + len(others)) == stats.robots * (stats.robots - 1) and others:
            name = f"each of the {1 + len(others):,} pairs"
        elif others:
            name += f", and {count(len(others), 'more pair')}"
        rows.append((name, collisions, None if density is None else f"{density:.1%}"))
    return rows


def _times(times: Times | None) -> str:
    if times is None or times.min == times.max:
        return f"{times.min:,}" if times else "none"
    return f"{times.min:,} to {times.max:,}, mean {times.mean:,.1f}"


def show_comparison(files: Sequence[Statistics]) -> None:
    headers = ("file", "robots", "tasks", "IVs", "collisions", "depth", "bound")
    screen = Screen()
    # On a terminal, the folder that all files share is said once, to leave room for the figures.
    prefix = shared_folder([stats.path for stats in files]) if screen.is_terminal else ""
    if prefix:
        screen.whole((prefix, "bold"))
    rows = [
        (
            stats.path.removeprefix(prefix),
            stats.robots,
            stats.tasks,
            stats.intermediate_nodes,
            stats.collisions,
            stats.enabler_depth,
            stats.makespan_lower_bound,
        )
        for stats in files
    ]
    screen.table(headers, rows, left=1)


def statistics_csv(files: Sequence[Statistics]) -> str:
    times = [f"{kind}_time_{field}" for kind in ("service", "travel") for field in Times._fields]
    absent = (None,) * len(Times._fields)
    rows = [
        (
            *stats[: len(_CSV_COUNTS)],
            *(stats.service_time or absent),
            *(stats.travel_time or absent),
            stats.bound_argument,
        )
        for stats in files
    ]
    return to_csv([(*_CSV_COUNTS, *times, "bound_argument"), *rows])
