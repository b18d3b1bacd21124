"""The text report of `verify` on one schedule."""

from math import ceil

from mrsbe_cli.findings.finding import Finding, earliest_first
from mrsbe_cli.findings.folding import Shown, folded_words
from mrsbe_cli.render.findings import COLOURS, show_finding, show_hidden, tallies, verdict_word
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.schedule.read.numbers import TOLERANCE
from mrsbe_cli.schedule.unread import lines_in_words
from mrsbe_cli.schedule.verifier import CheckedSchedule, RobotUse, Verdict
from mrsbe_cli.text import count

_MOVES_FILLED = "no IV is listed; moves filled in, as early as collisions allow"
_DEPOTS_ADDED = "they list only tasks, so each robot's start and terminal were added"


def gap_text(makespan: int, bound: int) -> str:
    """Give the share by which a makespan is above a bound, rounded up so that "at most" holds."""
    if not bound:
        return f"{makespan:,}"
    return _tenths_text(-(-1000 * (makespan - bound) // bound))


def share_text(gap: float) -> str:
    """Give a gap that is already a share, rounded up past no more than a float's own error."""
    return _tenths_text(ceil(round(1000 * gap, 9)))


def _tenths_text(tenths: int) -> str:
    return f"{tenths // 10:,}.{tenths % 10}%".replace(".0%", "%")


def optimality(makespan: int, bound: int) -> str:
    """Say what a bound shows about a valid schedule."""
    if makespan == bound:
        return "optimal"
    return f"at most {gap_text(makespan, bound)} above the optimum"


def found_times(robots: int, is_retimed: bool = False) -> str:
    """Say what our times are worth, for instances of up to so many robots."""
    why = "--retime has set the file's times aside" if is_retimed else "the routes have no times"
    text = f"{why}, so these are mrsbe's own: an upper bound"
    return f"{text}, and for three or more robots not always the best" if robots > 2 else text


def _word_and_tallies(verdict: Verdict) -> tuple[tuple[str, str], str]:
    if verdict.undecided:
        return ("undecided", COLOURS["warning"]), ""
    # Such a file's own times, if it has any, were not judged.
    judged = " routes, timed by mrsbe" if verdict and verdict.times == "found" else ""
    faults = tallies(verdict.valid, verdict.errors, verdict.warnings)
    return verdict_word(verdict.valid), judged + faults


def _with_short_headline(finding: Finding, shown: Shown) -> Finding:
    """Move the count of the folded faults from the message to a line of its own."""
    finding = finding._replace(help=shown.fault.help)
    if shown.occurrences == 1:
        return finding
    return finding._replace(
        message=shown.fault.message, notes=(*finding.notes, folded_words(shown))
    )


def show_verdict(
    screen: Screen, verdict: Verdict, checked: CheckedSchedule | None, robots: int
) -> None:
    """Print a verdict. It comes with no `checked` if the file was refused."""
    shown = checked.shown if checked else ()
    findings = list(map(_with_short_headline, verdict.findings, shown)) or verdict.findings
    for finding in sorted(findings, key=earliest_first):
        show_finding(screen, verdict.path, finding)
    show_hidden(screen, verdict.errors + verdict.warnings - sum(f.occurrences for f in findings))
    screen.whole((verdict.path, "bold"), ": ", *_word_and_tallies(verdict))
    facts = []
    if verdict.makespan is not None and verdict.lower_bound is not None:
        quality = optimality(verdict.makespan, verdict.lower_bound)
        facts.append(("makespan", f"{verdict.makespan:,}, {quality}"))
        facts.append(("lower bound", f"{verdict.lower_bound:,}, from {verdict.bound_argument}"))
    if verdict.times != "given" and verdict.makespan is not None:
        is_found = verdict.times == "found"
        facts.append(("times", found_times(robots, verdict.retimed) if is_found else _MOVES_FILLED))
    elif verdict.retimed:
        facts.append(
            ("times", "--retime has set the file's times aside, so only the routes were checked")
        )
    if verdict.rounded:
        facts.append(("rounded", f"{count(verdict.rounded, 'time')}, by at most {TOLERANCE}"))
    if verdict.depots_added:
        facts.append(("routes", _DEPOTS_ADDED))
    if checked and (unread := checked.facts.plan.unread.describe()):
        facts.append(("judged", f"the schedule {lines_in_words(checked.facts.plan.lines)}"))
        facts.append(("not read", unread))
    if facts:
        screen.facts(facts)
    if verdict:
        screen.first_rows(RobotUse._fields, verdict.per_robot)


def verdict_lines(verdict: Verdict) -> tuple[str, str]:
    """Sum up a verdict for the head of a page: the word for it, and what else there is to say."""
    (word, _), faults = _word_and_tallies(verdict)
    details = []
    if verdict.makespan is not None and verdict.lower_bound is not None:
        quality = optimality(verdict.makespan, verdict.lower_bound)
        details.append(f"makespan {verdict.makespan:,}, {quality}")
    if verdict.times == "found" and not verdict and (verdict.makespan is not None or verdict.stuck):
        details.append("the routes have no times, so these are mrsbe's own")
    return word + faults, "; ".join(details)
