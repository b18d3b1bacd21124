"""The reports of `parse`: a file's outline, a node, and a robot."""

from collections.abc import Iterator
from typing import Any

from mrsbe_cli.files import keywords
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.model.enabling import NEVER
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.row_store import RowStore
from mrsbe_cli.render.findings import GUTTER
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import count, robot_listing, tasks_in_runs

_NONE_ON_EVERY_CHAIN = "no one task lies on every chain of enablers"
_FIRST_TASKS = "(with a start edge, and enabled from the outset)"
_FIRST_ROWS = 3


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


def show_outline(document: Document) -> None:
    screen = Screen()

    def numbers(values: list[int]) -> str:
        return " ".join(map(str, values[:12])) + (" ..." if len(values) > 12 else "")

    def first(table: RowStore) -> range:
        return range(min(len(table), _FIRST_ROWS))

    def section(heading: str, size: str, *parts: tuple[RowStore, list[str]]) -> None:
        start = document.keyword_lines[heading]
        end = max([start] + [table.line(len(table) - 1) for table, _ in parts if len(table)])
        screen.line()
        screen.facts([(heading, f"lines {start}-{end}, {size}")])
        for table, rows in parts:
            for row, text in enumerate(rows):
                screen.whole((f"{table.line(row):>{len(str(end)) + 4}} | ", GUTTER), text)

    def plain(table: RowStore, prefix: str = "") -> tuple[RowStore, list[str]]:
        return table, [prefix + numbers(table.row(row)) for row in first(table)]

    screen.whole((document.path, "bold"))
    values = (document.name, document.vertices, document.robots, *keywords.FIXED_VALUES.values())
    screen.facts(list(zip(keywords.FIELDS, map(str, values), strict=True)))
    v_nodes, rows = document.v_nodes, document.enabler_rows
    section(
        keywords.NODE,
        f"{count(len(v_nodes), 'V node')} and {count(len(document.ivs), 'IV')}",
        (v_nodes, [document.v_line(row) for row in first(v_nodes)]),
        plain(document.ivs, "IV "),
    )
    section(keywords.EDGE, count(len(document.edges), "edge"), plain(document.edges))
    section(
        keywords.COLLISION, count(len(document.collisions), "collision"), plain(document.collisions)
    )
    enablers = [numbers(document.enabler_row(row)) for row in first(rows)]
    section(keywords.ENABLER, count(len(rows), "row"), (rows, enablers))
    section(keywords.START_END, count(len(document.start_ends), "row"), plain(document.start_ends))
