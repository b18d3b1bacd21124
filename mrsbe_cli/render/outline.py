"""The report of `parse`: a file's outline."""

from mrsbe_cli.files import keywords
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.row_store import RowStore
from mrsbe_cli.render.findings import GUTTER
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import count

_FIRST_ROWS = 3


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
