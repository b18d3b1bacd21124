"""The reports of `parse`: a file's outline, or one node."""

from typing import Any

from mrsbe_cli.instance import Instance
from mrsbe_cli.read import keywords
from mrsbe_cli.read.table import Table
from mrsbe_cli.report.console import Screen
from mrsbe_cli.text import count, listing

_FIRST_ROWS = 3


def show_outline(screen: Screen, instance: Instance) -> None:
    graph = instance._graph
    document = graph.document

    def numbers(values: list[int]) -> str:
        return " ".join(map(str, values[:12])) + " ..." * (len(values) > 12)

    def v_row(row: int) -> str:
        label, time, _ = document.v_nodes.row(row)
        return f"V {label} {' '.join(document.coordinates[row])} {time}"

    def first(table: Table) -> range:
        return range(min(len(table), _FIRST_ROWS))

    def section(heading: str, size: str, *parts: tuple[Table, list[str]]) -> None:
        start = document.keyword_lines[heading]
        end = max([start] + [table.line(len(table) - 1) for table, _ in parts if len(table)])
        screen.line()
        screen.flowing((heading, "bold"), f"  lines {start}-{end}, {size}", indent=2)
        for table, rows in parts:
            for row, text in enumerate(rows):
                screen.whole((f"{table.line(row):>{len(str(end)) + 2}} | ", "blue"), text)

    def plain(table: Table, prefix: str = "") -> tuple[Table, list[str]]:
        return table, [prefix + numbers(table.row(row)) for row in first(table)]

    screen.whole((instance.path, "bold"))
    values = (instance.name, instance.vertices, instance.robots, *keywords.FIXED_VALUES.values())
    screen.facts(list(zip(keywords.FIELDS, map(str, values), strict=True)))
    v_nodes, rows = document.v_nodes, document.enabler_rows
    section(
        keywords.NODE,
        f"{count(len(v_nodes), 'V node')} and {count(len(document.ivs), 'IV')}",
        (v_nodes, [v_row(row) for row in first(v_nodes)]),
        plain(document.ivs, "IV "),
    )
    section(keywords.EDGE, count(len(document.edges), "edge"), plain(document.edges))
    section(keywords.COLLISION, count(instance.collisions, "collision"), plain(document.collisions))
    enablers = [numbers(document.enabler_row(row)) for row in first(rows)]
    section(keywords.ENABLER, count(len(rows), "row"), (rows, enablers))
    section(keywords.START_END, count(instance.robots, "row"), plain(document.start_ends))


def node_facts(instance: Instance, node: int) -> dict[str, Any]:
    graph = instance._graph
    facts: dict[str, Any] = {"node": node, "kind": instance.kind(node), "time": instance.time(node)}
    if facts["kind"] == "IV":
        line = graph.document.ivs.line(graph.iv_index.row_of(node))
        return facts | {"line": line} | instance.move(node)._asdict()
    x, y = instance.coordinates(node)
    return facts | {
        "line": graph.document.v_nodes.line(graph.v_rows[node]),
        "x": x,
        "y": y,
        "robots": instance.reached_by(node),
        "enablers": instance.enablers(node),
        "enables": instance.enables(node),
    }


def show_node(screen: Screen, path: str, facts: dict[str, Any]) -> None:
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
