"""The reports of `stats`."""

import os
from collections.abc import Sequence
from itertools import takewhile

from mrsbe_cli.report.console import Screen
from mrsbe_cli.report.machine import to_csv
from mrsbe_cli.stats import Statistics, Times
from mrsbe_cli.text import count

_MOST_ROWS = 30
_CSV_COUNTS = Statistics._fields[: Statistics._fields.index("service_time")]


def show_statistics(screen: Screen, stats: Statistics) -> None:
    depth = stats.enabler_depth
    screen.whole((stats.path, "bold"))
    screen.facts(
        [
            ("name", stats.name),
            ("robots", f"{stats.robots:,}"),
            ("tasks", f"{stats.tasks:,}, of which {stats.shared_tasks:,} are shared"),
            ("nodes", f"{stats.vertices:,} V, {stats.intermediate_nodes:,} IV"),
            ("collisions", f"{stats.collisions:,}"),
            ("service time", _times(stats.service_time)),
            ("travel time", _times(stats.travel_time)),
            ("enabler depth", "none: a task is never enabled" if depth is None else f"{depth:,}"),
            ("makespan", f"at least {stats.makespan_lower_bound:,}"),
        ]
    )
    show_rows(screen, ("robot", "reachable tasks", "shared", "edges"), stats.per_robot)
    pairs = [
        (f"{first} and {second}", collisions, None if density is None else f"{density:.1%}")
        for first, second, collisions, density in stats.per_robot_pair
    ]
    if pairs:
        show_rows(screen, ("robots", "collisions", "density"), pairs)


def show_rows(screen: Screen, headers: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    screen.line()
    screen.table(headers, rows[:_MOST_ROWS])
    if len(rows) > _MOST_ROWS:
        screen.flowing(
            f"and {count(len(rows) - _MOST_ROWS, 'more row')}; see --format json", lead="  "
        )


def _times(times: Times | None) -> str:
    if times is None or times.min == times.max:
        return f"{times.min:,}" if times else "none"
    return f"{times.min:,} to {times.max:,}, mean {times.mean:,.1f}"


def _all_same(parts: tuple[str, ...]) -> bool:
    return len(set(parts)) == 1


def show_comparison(screen: Screen, files: Sequence[Statistics]) -> None:
    headers = ("file", "robots", "tasks", "IVs", "collisions", "depth", "bound")
    folders = [stats.path.split(os.sep)[:-1] for stats in files]
    # On a terminal, the folder that all files share is said once, to leave room for the figures.
    folder = os.sep.join(part for part, *_ in takewhile(_all_same, zip(*folders, strict=False)))
    prefix = folder + os.sep if folder and screen.is_terminal else ""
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
        )
        for stats in files
    ]
    return to_csv([(*_CSV_COUNTS, *times), *rows])
