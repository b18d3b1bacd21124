"""A cause as people read it: what the script did, and one line as it is and as it should be."""

from mrsbe_cli.findings.cause import Cause
from mrsbe_cli.render.findings import COLOURS, GUTTER
from mrsbe_cli.render.screen import GREEN, Screen
from mrsbe_cli.text import count

_MOST_ROWS, _ROW_WIDTH = 2, 48


def show_cause(screen: Screen, path: str, cause: Cause, is_folded: bool = False) -> None:
    """Print a cause. With `is_folded`, a line stands for the findings that it explains."""
    title = (f"cause[{cause.cause}]", COLOURS[cause.severity])
    screen.flowing(title, ": ", (cause.message, "bold"), indent=2)
    pad = " " * len(str(cause.line or ""))
    screen.whole((f"{pad}--> ", GUTTER), f"{path}:{cause.line}" if cause.line else path)
    if cause.source is not None:
        _show_rows(screen, cause.source, cause, pad)
    lead = (f"{pad} = ", GUTTER)
    screen.flowing(cause.help, lead=[lead, "help: "])
    if is_folded and cause.explains:
        screen.flowing(_explained(cause), lead=[lead])
    screen.line()


def _explained(cause: Cause) -> str:
    rules = ", ".join(cause.rules)
    return f"explains {count(cause.explains, 'finding')} ({rules}); see --max-findings"


def _show_rows(screen: Screen, source: str, cause: Cause, pad: str) -> None:
    old = _cut(source.expandtabs(4).rstrip())
    first, *others = dict.fromkeys(map(_shortened, (cause.corrected, *cause.rivals)))
    width = max(len(row) for rows in ([old], first, *others) for row in rows) + 3
    screen.whole((f"{pad} |", GUTTER))
    screen.whole((f"{cause.line} | ", GUTTER), old.ljust(width), ("as it is", "red"))
    captions = [
        "by one explanation" if others else "as it should be",
        *["by another"] * len(others),
    ]
    for rows, caption in zip((first, *others), captions, strict=True):
        screen.whole((f"{pad} | ", GUTTER), rows[0].ljust(width), (caption, GREEN))
        for row in rows[1:]:
            screen.whole((f"{pad} | ", GUTTER), row)


def _shortened(rows: tuple[str, ...]) -> tuple[str, ...]:
    shown = [_cut(row) for row in rows[:_MOST_ROWS]]
    if rest := len(rows) - len(shown):
        shown.append(f"(and {count(rest, 'more row')})")
    return tuple(shown) or ("(no such line)",)


def _cut(row: str) -> str:
    return row if len(row) <= _ROW_WIDTH else row[:_ROW_WIDTH].rsplit(" ", 1)[0] + " ..."
