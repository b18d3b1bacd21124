"""The reports of `diff`."""

from typing import Any

from mrsbe_cli.instance.compare import Comparison
from mrsbe_cli.render.machine import plain
from mrsbe_cli.render.screen import GREEN, LABEL, Screen
from mrsbe_cli.text import count, listing


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    changes = [
        {"kind": kind, "count": total, "examples": plain(examples)}
        for kind, total, examples in comparison.changes
    ]
    return {"equal": not changes, "same_iv_labels": comparison.same_iv_labels, "changes": changes}


def _value(kind: str, value: Any, line: int | None) -> str:
    if kind == "collision":
        text = "listed" if value else "absent"
    elif isinstance(value, list):
        text = listing(value, len(value), 8) or "none"
    else:
        text = "absent" if value is None else f"time {value}" if kind == "move" else str(value)
    return f"{text} (line {line})" if line else text


def show_comparison(first: str, second: str, comparison: Comparison) -> None:
    screen = Screen()
    for kind, total, examples in comparison.changes:
        screen.whole((kind, "bold"), f": {count(total, 'change')}")
        for what, a, b, line_a, line_b in examples:
            values = f"{_value(kind, a, line_a)} => {_value(kind, b, line_b)}"
            screen.flowing((what, LABEL), f": {values}", lead="  ", indent=4)
        if total > len(examples):
            screen.whole(f"  and {total - len(examples):,} more")
        screen.line()
    verdict = ("differ", "bold red") if comparison.changes else ("are equal", f"bold {GREEN}")
    screen.whole((first, "bold"), " and ", (second, "bold"), " ", verdict)
    if not comparison.same_iv_labels:
        screen.flowing("Their IV labels differ, so a schedule that lists IVs does not carry over.")
