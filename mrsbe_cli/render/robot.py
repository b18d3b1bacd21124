"""The report of `parse --robot`."""

from typing import Any

from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import tasks_in_runs


def robot_facts(instance: Instance, robot: int) -> dict[str, Any]:
    reach, moves = instance.reach(robot), graph_of(instance).moves
    _, tails, heads = moves.at_depots
    return {
        "robot": robot,
        "start": 2 * robot,
        "terminal": 2 * robot + 1,
        "reach": reach,
        "start_edges": sorted(set(heads[tails == 2 * robot].tolist()) & set(reach)),
        "moves": int(moves.edge_counts[robot]),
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
        ]
    )
