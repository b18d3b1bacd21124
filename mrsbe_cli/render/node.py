"""The reports of `parse --node`."""

from collections.abc import Iterator
from typing import Any

from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.model.enabling import NEVER
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import count, robot_listing, tasks_in_runs

_NONE_ON_EVERY_CHAIN = "no one task lies on every chain of enablers"


def node_facts(instance: Instance, node: int) -> dict[str, Any]:
    graph = graph_of(instance)
    facts: dict[str, Any] = {"node": node, "kind": instance.kind(node), "time": instance.time(node)}
    if facts["kind"] == "IV":
        line = graph.lines and graph.lines.ivs[graph.iv_index.row_of(node)]
        return facts | {"line": line} | instance.move(node)._asdict()
    x, y = instance.coordinates(node)
    facts |= {
        "line": graph.lines and graph.lines.v_nodes[graph.v_rows[node]],
        "x": x,
        "y": y,
        "robots": instance.reached_by(node),
        "enablers": instance.enablers(node),
        "enables": instance.enables(node),
    }
    if facts["kind"] == "task":
        first_round = int(graph.enabling.rounds[node])
        facts["round"] = None if first_round == NEVER else first_round
        facts["chain"] = graph.enabling.chain_to(node)
        facts["needs"] = graph.enabling.needed_by(node)
    return facts


def show_node(instance: Instance, path: str, facts: dict[str, Any]) -> None:
    screen = Screen()
    screen.whole((f"node {facts['node']}", "bold"), f" at {path}:{facts['line']}")
    rows = [("kind", facts["kind"]), ("time", str(facts["time"]))]
    if facts["kind"] == "IV":
        rows += [("robot", str(facts["robot"])), ("moves", f"{facts['tail']} -> {facts['head']}")]
    else:
        rows += [
            ("coordinates", f"{facts['x']:.15g}, {facts['y']:.15g}"),
            ("reached by", robot_listing(facts["robots"], 100) if facts["robots"] else "no robot"),
            ("enables", tasks_in_runs(facts["enables"])),
        ]
    if facts["kind"] == "task":
        rows += _enabling_rows(instance, facts)
    screen.facts(rows)


def _enabling_rows(instance: Instance, facts: dict[str, Any]) -> Iterator[tuple[str, str]]:
    def name(node: int) -> str:
        kind = instance.kind(node)
        return str(node) if kind == "task" else f"robot {node // 2}'s {kind}"

    enablers, needs = facts["enablers"], facts["needs"]
    if len(enablers) > 1:
        yield "enablers", f"any one of {', '.join(map(name, enablers))}"
    elif enablers:
        is_task = instance.kind(enablers[0]) == "task"
        yield "enablers", f"task {enablers[0]}" if is_task else name(enablers[0])
    else:
        yield "enablers", "needs none"
    if facts["round"] is None:
        yield "round", "never enabled: no chain of enablers leads to it"
        return
    before = "no task" if facts["round"] == 1 else f"at least {count(facts['round'] - 1, 'task')}"
    yield "round", f"{facts['round']}: by the enabler rows alone, {before} must come before it"
    if enablers:
        chain = " -> ".join(map(name, facts["chain"]))
        yield "chain", f"{chain} (one of the shortest chains of enablers)"
    if facts["round"] > 1:
        which = f"{'task' if len(needs) == 1 else 'tasks'} {', '.join(map(str, needs))}"
        yield "needs", f"every chain of enablers has {which}" if needs else _NONE_ON_EVERY_CHAIN
