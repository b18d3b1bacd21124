"""The report of `parse --robot`."""

from typing import Any

from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import tasks_in_runs

_FIRST_TASKS = "(with a start edge, and enabled from the outset)"


def robot_facts(instance: Instance, robot: int) -> dict[str, Any]:
    reach, graph = instance.reach(robot), graph_of(instance)
    _, tails, heads = graph.moves.at_depots
    from_start = sorted(set(heads[tails == 2 * robot].tolist()) & set(reach))
    return {
        "robot": robot,
        "start": 2 * robot,
        "terminal": 2 * robot + 1,
        "reach": reach,
        "start_edges": from_start,
        "moves": int(graph.moves.edge_counts[robot]),
        "first_tasks": [task for task in from_start if graph.enabling.rounds[task] == 1],
    }


def show_robot(path: str, facts: dict[str, Any]) -> None:
    screen = Screen()
    screen.whole((f"robot {facts['robot']}", "bold"), f" of {path}")
    screen.facts(
        [
            ("start", str(facts["start"])),
            ("terminal", str(facts["terminal"])),
            ("reach", tasks_in_runs(facts["reach"])),
            ("start edges", f"to {tasks_in_runs(facts['start_edges'])}"),
            ("moves", f"{facts['moves']:,}"),
            ("first tasks", f"{tasks_in_runs(facts['first_tasks'])} {_FIRST_TASKS}"),
        ]
    )
