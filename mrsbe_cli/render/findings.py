"""Findings and causes as people read them: the place, the line, and what to do."""

from collections.abc import Sequence

from mrsbe_cli.findings.finding import Cause, Finding
from mrsbe_cli.render.machine import place
from mrsbe_cli.render.screen import AMBER, GREEN, LABEL, Screen, text_width
from mrsbe_cli.text import count, printable

COLOURS = {"error": "bold red", "warning": f"bold {AMBER}", "note": f"bold {LABEL}"}
GUTTER = "bold blue"
_EXCERPT_WIDTH = 60
_MOST_ROWS, _ROW_WIDTH = 2, 48


def show_finding(screen: Screen, path: str, finding: Finding) -> None:
    colour = COLOURS[finding.severity]
    title = (f"{finding.severity}[{finding.rule}]", colour)
    screen.flowing(title, ": ", (finding.message, "bold"), indent=2)
    pad = " " * len(str(max([finding.line or 0, *dict(finding.related)]) or ""))
    screen.whole((f"{pad}--> ", GUTTER), place(path, finding))
    if finding.source is not None:
        screen.whole((f"{pad} |", GUTTER))
        for line, source in sorted([(finding.line or 0, finding.source), *finding.related]):
            text, carets = _excerpt(source, finding.spans if line == finding.line else [(0, 0)])
            screen.whole((f"{line:>{len(pad)}} | ", GUTTER), text)
            if line == finding.line:
                screen.whole((f"{pad} | ", GUTTER), (carets, colour))
    for note in finding.notes:
        screen.flowing(note, lead=[(f"{pad} = ", GUTTER)], indent=len(pad) + 5)
    for number, instruction in enumerate(finding.help.splitlines()):
        sign, word = ("=", "help:") if number == 0 else (" ", "     ")
        screen.flowing(instruction, lead=[(f"{pad} {sign} ", GUTTER), f"{word} "])
    if finding.fixable:
        screen.whole((f"{pad} = ", GUTTER), "fixable with --fix")
    screen.line()


def show_hidden(screen: Screen, hidden: int) -> None:
    if hidden > 0:
        screen.flowing(f"{count(hidden, 'more finding')} not shown; raise --max-findings")


def verdict_word(is_valid: bool) -> tuple[str, str]:
    return ("valid", f"bold {GREEN}") if is_valid else ("invalid", COLOURS["error"])


def tallies(is_valid: bool, errors: int, warnings: int) -> str:
    """Word what follows the verdict, such as `, 2 errors, 1 warning`."""
    counts = ((errors, "error"), (warnings, "warning"))
    text = "".join(f", {count(number, noun)}" for number, noun in counts if number)
    return text if is_valid or errors else f"{text} (--strict)"


def _excerpt(source: str, spans: Sequence[tuple[int, int]]) -> tuple[str, str]:
    """The part of a line around its first span, and carets that line up under it."""
    is_far = len(source) > _EXCERPT_WIDTH and spans[0][0] > _EXCERPT_WIDTH - 10
    first = spans[0][0] - _EXCERPT_WIDTH // 2 if is_far else 0
    text, carets = ("...", "   ") if first else ("", "")
    for at, char in enumerate(source[first : first + _EXCERPT_WIDTH] + " ", first):
        shown = "    " if char == "\t" else " " if char == "\xa0" else printable(char)
        if char == "[" and text.endswith(("##", "##vso")):
            shown = r"\x5b"
        text += shown
        carets += ("^" if any(start <= at < end for start, end in spans) else " ") * text_width(
            shown
        )
    return text[:-1] + ("..." if len(source) > first + _EXCERPT_WIDTH else ""), carets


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
