"""A finding as people read it: rule, place, the line with a caret, and what to do."""

import re
from collections.abc import Sequence

from mrsbe_cli.findings.finding import Finding, errors_first
from mrsbe_cli.render.machine import place
from mrsbe_cli.render.screen import AMBER, GREEN, LABEL, Screen
from mrsbe_cli.render.table import text_width
from mrsbe_cli.text import count, printable

COLOURS = {"error": "bold red", "warning": f"bold {AMBER}", "note": f"bold {LABEL}"}
GUTTER = "bold blue"
_EXCERPT_WIDTH = 60


def _show_headline(screen: Screen, path: str, finding: Finding) -> None:
    title = (f"{finding.severity}[{finding.rule}]", COLOURS[finding.severity])
    screen.flowing(title, ": ", (finding.message, "bold"), indent=2)
    pad = " " * len(str(finding.line or ""))
    screen.whole((f"{pad}--> ", GUTTER), place(path, finding))


def show_finding(screen: Screen, path: str, finding: Finding) -> None:
    _show_headline(screen, path, finding)
    colour, pad = COLOURS[finding.severity], " " * len(str(finding.line or ""))
    if finding.source is not None:
        text, carets = _excerpt(finding.source, finding.spans)
        screen.whole((f"{pad} |", GUTTER))
        screen.whole((f"{finding.line} | ", GUTTER), text)
        screen.whole((f"{pad} | ", GUTTER), (carets, colour))
    for note in finding.notes:
        screen.flowing(note, lead=[(f"{pad} = ", GUTTER)], indent=len(pad) + 5)
    if finding.help:
        screen.flowing(finding.help, lead=[(f"{pad} = ", GUTTER), "help: "])
    if finding.fixable:
        screen.whole((f"{pad} = ", GUTTER), "fixable with --fix")
    screen.line()


def show_findings(screen: Screen, path: str, findings: Sequence[Finding], total: int) -> None:
    for finding in findings:
        show_finding(screen, path, finding)
    show_hidden(screen, findings, total)


def show_briefly(screen: Screen, path: str, findings: Sequence[Finding]) -> None:
    """Print findings with errors first, and only headline and place of those that add little.

    These are the further examples of a repeated fault, and the warnings of a long list with errors.
    """
    findings = sorted(findings, key=errors_first)
    are_warnings_brief = len(findings) > 2 and findings[0].severity == "error"
    repeated = {_kind(finding) for finding in findings if finding.occurrences > 1}
    seen, needs_gap = set(), False
    for finding in findings:
        is_example = _kind(finding) in repeated and _kind(finding) in seen
        seen.add(_kind(finding))
        if is_example or (are_warnings_brief and finding.severity == "warning"):
            _show_headline(screen, path, finding)
            needs_gap = True
            continue
        if needs_gap:
            screen.line()
        show_finding(screen, path, finding)
        needs_gap = False
    if needs_gap:
        screen.line()


def _kind(finding: Finding) -> tuple[str, str]:
    return finding.rule, re.sub(r"\d+", "", finding.help)


def show_hidden(screen: Screen, findings: Sequence[Finding], total: int) -> None:
    if (hidden := total - sum(finding.occurrences for finding in findings)) > 0:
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
