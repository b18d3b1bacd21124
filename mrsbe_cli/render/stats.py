"""The reports of `stats`."""

from collections.abc import Sequence

from mrsbe_cli.instance.stats import Statistics, Times
from mrsbe_cli.render.machine import to_csv
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import shared_folder

_CSV_COUNTS = Statistics._fields[: Statistics._fields.index("service_time")]


def show_statistics(stats: Statistics) -> None:
    screen, depth = Screen(), stats.enabler_depth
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
            ("makespan", f"at least {stats.makespan_lower_bound:,}, from {stats.bound_argument}"),
        ]
    )
    screen.first_rows(("robot", "reachable tasks", "shared", "edges"), stats.per_robot)
    pairs = [
        (f"{first} and {second}", collisions, None if density is None else f"{density:.1%}")
        for first, second, collisions, density in stats.per_robot_pair
    ]
    if pairs:
        screen.first_rows(("robots", "collisions", "density"), pairs)


def _times(times: Times | None) -> str:
    if times is None or times.min == times.max:
        return f"{times.min:,}" if times else "none"
    return f"{times.min:,} to {times.max:,}, mean {times.mean:,.1f}"


def show_comparison(files: Sequence[Statistics]) -> None:
    headers = ("file", "robots", "tasks", "IVs", "collisions", "depth", "bound")
    screen = Screen()
    # On a terminal, the folder that all files share is said once, to leave room for the figures.
    prefix = shared_folder([stats.path for stats in files]) * screen.is_terminal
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
