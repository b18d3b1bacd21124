"""Output for programs: JSON, CSV and one-line findings. None of it needs rich."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from mrsbe_cli.findings.finding import Cause, Finding
from mrsbe_cli.text import printable, to_json


def plain(value: Any) -> Any:
    """Turn named tuples into JSON objects, at any depth."""
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, list | tuple) else value


def json_pieces(value: Any, indent: str = "") -> Iterator[str]:
    """Spell JSON bit by bit. An iterator becomes a list with a line for each item.

    A function stands for a value that is known only once all before it is written.
    """
    inner = indent + "  "
    if isinstance(value, Iterator):
        members, brackets = (("", item) for item in value), "[]"
    elif isinstance(value, dict) and any(isinstance(item, Iterator) for item in value.values()):
        members, brackets = ((f'"{key}": ', item) for key, item in value.items()), "{}"
    else:
        yield to_json(value() if callable(value) else value, None)
        return
    yield brackets[0]
    for number, (key, item) in enumerate(members):
        yield f"{',' if number else ''}\n{inner}{key}"
        yield from json_pieces(item, inner)
    yield f"\n{indent}{brackets[1]}"


def finding_json(finding: Finding) -> dict[str, object]:
    keys = ("rule", "severity", "line", "column", "message", "help", "occurrences", "fixable")
    return {key: getattr(finding, key) for key in keys}


def cause_json(cause: Cause) -> dict[str, object]:
    return {key: getattr(cause, key) for key in ("cause", "message", "help", "line", "explains")}


def as_finding(cause: Cause) -> Finding:
    """Dress a cause as a finding, for the formats that have only one kind of result."""
    return Finding(
        cause.cause, cause.severity, f"cause: {cause.message}", cause.line, help=cause.help
    )


def place(path: str, finding: Finding) -> str:
    return ":".join(str(part) for part in (path, finding.line, finding.column) if part)


def concise(path: str, finding: Finding) -> str:
    return printable(
        f"{place(path, finding)}: {finding.severity}[{finding.rule}]: {finding.message}"
    )


def concise_cause(path: str, cause: Cause) -> str:
    return printable(f"{place(path, as_finding(cause))}: cause[{cause.cause}]: {cause.message}")


def to_csv(rows: Iterable[Sequence[object]]) -> str:
    import csv
    import io

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([_csv_cell(v) for v in row] for row in rows)
    return text.getvalue()


def _csv_cell(value: object) -> object:
    """Quote text that a spreadsheet would run as a formula, also behind a semicolon."""
    if not isinstance(value, str):
        return value
    return ";".join(map(_as_text, printable(value).split(";")))


def _as_text(cell: str) -> str:
    is_formula = cell.lstrip(' "').startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula else cell
