"""The reports of `parse --node`."""

from typing import Any

from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import listing


def node_facts(instance: Instance, node: int) -> dict[str, Any]:
    graph = graph_of(instance)
    facts: dict[str, Any] = {"node": node, "kind": instance.kind(node), "time": instance.time(node)}
    if facts["kind"] == "IV":
        line = graph.lines and graph.lines.ivs[graph.iv_index.row_of(node)]
        return facts | {"line": line} | instance.move(node)._asdict()
    x, y = instance.coordinates(node)
    return facts | {
        "line": graph.lines and graph.lines.v_nodes[graph.v_rows[node]],
        "x": x,
        "y": y,
        "robots": instance.reached_by(node),
        "enablers": instance.enablers(node),
        "enables": instance.enables(node),
    }


def show_node(path: str, facts: dict[str, Any]) -> None:
    screen = Screen()
    screen.whole((f"node {facts['node']}", "bold"), f" at {path}:{facts['line']}")
    rows = [("kind", facts["kind"]), ("time", str(facts["time"]))]
    if facts["kind"] == "IV":
        rows += [("robot", str(facts["robot"])), ("moves", f"{facts['tail']} -> {facts['head']}")]
    else:
        enablers = facts["enablers"]
        rows += [
            ("coordinates", f"{facts['x']:.15g}, {facts['y']:.15g}"),
            ("robots", listing(facts["robots"], len(facts["robots"]), 100) or "none"),
            ("enablers", listing(enablers, len(enablers), 100) or "needs none"),
            ("enables", listing(facts["enables"], len(facts["enables"]), 100) or "none"),
        ]
    screen.facts(rows)
