"""The reports of `stats`."""

from collections.abc import Sequence
from itertools import combinations, groupby, islice
from math import comb

from mrsbe_cli.instance.stats import PairStatistics, Statistics, Times
from mrsbe_cli.model.distances import sharing_without_collision
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.render.machine import to_csv
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import count, shared_folder, span

_MOST_UNFOLDED = 6
_MOST_ROUNDS = 40
_CSV_COUNTS = Statistics._fields[: Statistics._fields.index("service_time")]


def show_statistics(stats: Statistics, graph: Graph) -> None:
    screen, depth = Screen(), stats.enabler_depth
    verb = "is" if stats.shared_tasks == 1 else "are"
    screen.whole((stats.path, "bold"))
    facts = [
        ("name", stats.name),
        ("robots", f"{stats.robots:,}"),
        ("tasks", f"{stats.tasks:,}, of which {stats.shared_tasks:,} {verb} shared"),
        ("nodes", f"{stats.vertices:,} V, {stats.intermediate_nodes:,} IV"),
        ("collisions", f"{stats.collisions:,}"),
        ("most colliding", _most_colliding(stats)),
        ("service time", _times(stats.service_time)),
        ("travel time", _times(stats.travel_time)),
        ("enabler depth", "none: a task is never enabled" if depth is None else f"{depth:,}"),
        ("tasks per round", _rounds(stats)),
        ("makespan", f"at least {stats.makespan_lower_bound:,}, from {stats.bound_argument}"),
    ]
    screen.facts(facts)
    screen.first_rows(["robot", "reachable tasks", "shared", "edges"], _robot_rows(stats))
    if stats.robots > 1:
        screen.first_rows(["robots", "collisions", "density"], _pair_rows(stats, graph))


def _most_colliding(stats: Statistics) -> str:
    if not stats.most_colliding_tasks:
        return "no task"
    (first, most), *others = stats.most_colliding_tasks
    words = [f"task {first} ({count(most, 'collision')})"]
    return ", ".join(words + [f"{task} ({rows:,})" for task, rows in others])


def _rounds(stats: Statistics) -> str:
    sizes = stats.tasks_per_round
    words = [f"{size:,}" for size in sizes[:_MOST_ROUNDS]]
    if len(sizes) > _MOST_ROUNDS:
        later = sizes[_MOST_ROUNDS:]
        words.append(f"and {sum(later):,} in {count(len(later), 'later round')}")
    if never := stats.tasks - sum(sizes):
        words.append(f"({never:,} never enabled)")
    return " ".join(words) or "none"


def _robot_rows(stats: Statistics) -> list[tuple[object, ...]]:
    """Give a row a robot. Among many, neighbours with equal figures share one."""
    if stats.robots <= _MOST_UNFOLDED:
        return list(stats.per_robot)
    runs = (list(run) for _, run in groupby(stats.per_robot, lambda row: row[1:]))
    return [(span(run[0].robot, run[-1].robot), *run[0][1:]) for run in runs]


def _pair_rows(stats: Statistics, graph: Graph) -> list[tuple[object, ...]]:
    """Give a row a pair of robots. Among many, those without a collision are summed up."""
    if (all_pairs := comb(stats.robots, 2)) <= _MOST_UNFOLDED:
        listed = {pair[:2]: pair for pair in stats.per_robot_pair}
        pairs = combinations(range(stats.robots), 2)
        return _folded(stats, [listed.get(pair) or _no_collision(stats, *pair) for pair in pairs])
    # Those that share tasks are named, since their rows may have been lost.
    sharing = islice(sharing_without_collision(graph), _MOST_UNFOLDED + 1)
    named = [_no_collision(stats, pair.robot1, pair.robot2) for pair in sharing]
    are_all_named, named = len(named) <= _MOST_UNFOLDED, named[:_MOST_UNFOLDED]
    rows = _folded(stats, stats.per_robot_pair) + _folded(stats, named)
    if rest := all_pairs - len(stats.per_robot_pair) - len(named):
        others = count(rest, "pair" if are_all_named else "other pair")
        rows.append((f"{others} sharing no task" if are_all_named else others, 0, None))
    return rows


def _no_collision(stats: Statistics, first: int, second: int) -> PairStatistics:
    have_tasks = stats.per_robot[first].reachable_tasks and stats.per_robot[second].reachable_tasks
    return PairStatistics(first, second, 0, 0.0 if have_tasks else None)


def _folded(stats: Statistics, pairs: Sequence[PairStatistics]) -> list[tuple[object, ...]]:
    """Give a row a pair. Among many, all pairs with equal figures share one."""
    alike: dict[object, list[PairStatistics]] = {}
    for pair in pairs:
        alike.setdefault(pair[2:] if len(pairs) > _MOST_UNFOLDED else pair, []).append(pair)
    rows: list[tuple[object, ...]] = []
    for (first, second, collisions, density), *others in alike.values():
        name = f"{first} and {second}"
        if others and 1 + len(others) == comb(stats.robots, 2):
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
            stats.density,
        )
        for stats in files
    ]
    return to_csv([(*_CSV_COUNTS, *times, "bound_argument", "density"), *rows])
