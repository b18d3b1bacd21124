"""The reports of `subset`, and its map of labels."""

from collections.abc import Mapping
from typing import Any

from mrsbe_cli.errors import StrandedError
from mrsbe_cli.instance.instance import Instance, Subset
from mrsbe_cli.render.findings import COLOURS
from mrsbe_cli.render.machine import to_csv
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import count, label_runs, tasks_in_runs

_REASONS = {
    "unreached": "no kept robot reaches it",
    "enablers-gone": "all its enablers are gone",
    "no-first-task": "no robot that reaches it has a first task left, to get there from its start",
    "enablers-stranded": "the enablers that are left are stranded too",
}


def map_csv(original: Instance, subset: Subset) -> str:
    robots = [("robot", old, new) for old, new in subset.robot_map.items()]
    nodes = [(original.kind(old), old, new) for old, new in subset.node_map.items()]
    return to_csv([("kind", "old", "new"), *robots, *nodes])


def show_subset(screen: Screen, original: Instance, subset: Subset, output: str) -> None:
    if subset.added:
        screen.flowing(f"--with-enablers added {tasks_in_runs(subset.added)}", indent=2)
    if subset.stranded:
        screen.flowing(f"--drop-stranded dropped {count(len(subset.stranded), 'task')}")
        _show_reasons(screen, subset.stranded)
    part = subset.instance
    robots = f"{part.robots:,} of {count(original.robots, 'robot')}"
    screen.whole((output, "bold"), f": {robots}, {part.tasks:,} of {count(original.tasks, 'task')}")


def show_stranded(screen: Screen, error: StrandedError) -> None:
    tasks = count(len(error.tasks), "task")
    message = f"no kept robot could ever do {tasks}, so nothing is written"
    screen.flowing(("stranded", COLOURS["error"]), ": ", (message, "bold"), indent=2)
    _show_reasons(screen, error.tasks)
    screen.flowing("to drop the stranded tasks too, add --drop-stranded", lead="help: ")
    if error.enablers_help:
        screen.flowing("to keep the tasks that they need, add --with-enablers", lead=" " * 6)


def _show_reasons(screen: Screen, stranded: Mapping[int, str]) -> None:
    for reason, words in _REASONS.items():
        if tasks := [task for task in stranded if stranded[task] == reason]:
            which = "task" if len(tasks) == 1 else "each of the tasks"
            screen.flowing(f"{which} {label_runs(tasks)}: {words}", lead="  ", indent=4)


def subset_json(
    path: str, output: str, subset: Subset | None, stranded: Mapping[int, str]
) -> dict[str, Any]:
    """Give the JSON. With no `subset`, stranded tasks kept it from being written."""
    return {
        "path": path,
        "output": output,
        "written": subset is not None,
        "valid": subset.instance.first_error is None if subset else None,
        "robots": subset.instance.robots if subset else None,
        "tasks": subset.instance.tasks if subset else None,
        "added": subset.added if subset else (),
        "stranded": [{"task": task, "reason": reason} for task, reason in stranded.items()],
    }
