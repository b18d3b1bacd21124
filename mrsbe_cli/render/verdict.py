"""The reports of `verify` on one schedule: as text, with `--explain`, and as JSON."""

from collections.abc import Sequence
from math import ceil
from typing import Any

from mrsbe_cli.findings.finding import Finding, earliest_first
from mrsbe_cli.findings.folding import Shown, folded_words
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.render.findings import COLOURS, show_finding, show_hidden, tallies, verdict_word
from mrsbe_cli.render.machine import finding_json, plain
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.schedule.deadlock import place_name
from mrsbe_cli.schedule.explain import cite_pause, link_groups, pause_text, pauses_to_show
from mrsbe_cli.schedule.plan import lines_in_words
from mrsbe_cli.schedule.read.numbers import TOLERANCE
from mrsbe_cli.schedule.verifier import CheckedSchedule, RobotUse, Verdict
from mrsbe_cli.schedule.waits import Link, Pause, critical_chain
from mrsbe_cli.text import count, robot_listing, task_listing

_KEYS_OF_A_SCHEDULE_FINDING = ("robots", "nodes", "time", "notes", "until")
_MOVES_FILLED = "no IV is listed; moves filled in, as early as collisions allow"
_DEPOTS_ADDED = "they list only tasks, so each robot's start and terminal were added"


def verdict_json(verdict: Verdict) -> dict[str, Any]:
    fields: dict[str, Any] = plain(verdict._replace(findings=(), routes=()))
    del fields["routes"]
    findings = [
        finding_json(finding) | {key: getattr(finding, key) for key in _KEYS_OF_A_SCHEDULE_FINDING}
        for finding in verdict.findings
    ]
    return fields | {"findings": findings}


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


def show_explanation(screen: Screen, checked: CheckedSchedule) -> None:
    graph, pauses = checked.facts.graph, checked.pauses
    chain = critical_chain(checked.facts.timeline, pauses)
    screen.line()
    screen.whole(("The chain that sets the makespan", "bold"))
    width = len(f"{chain[-1].end:,}") if chain else 0
    for group in link_groups(chain):
        lead = f"  {group[0].start:>{width},} to {group[-1].end:>{width},}  "
        screen.flowing(_link_text(graph, group), lead=lead)
    screen.line()
    if not pauses:
        screen.whole(("No robot waits", "bold"))
        return
    on_chain, others = pauses_to_show(pauses, chain)
    width = len(f"{max(pause.length for pause in pauses):,}")
    screen.whole(
        ("Longest waits on that chain" if on_chain else "No wait is on that chain", "bold")
    )
    _show_pauses(screen, graph, on_chain, width)
    if others:
        screen.whole(("Longest waits off it", "bold"))
        _show_pauses(screen, graph, others, width)
    total = sum(pause.length for pause in pauses)
    screen.whole(f"{count(len(pauses), 'wait')} in all, lasting {total:,}")


def _show_pauses(screen: Screen, graph: Graph, pauses: Sequence[Pause], width: int) -> None:
    for pause in pauses:
        lead, since = f"  {pause.length:>{width},}  ", pause.waits[0][0].start
        where = f"robot {pause.stay.robot} on {place_name(graph, pause.stay)}, from {since:,}"
        screen.flowing(f"{where}: {pause_text(graph, pause)}", lead=lead)
        if source := cite_pause(graph, pause):
            screen.whole(" " * len(lead), (source, "dim"))


def _link_text(graph: Graph, group: list[Link]) -> str:
    link, tasks = group[0], [task for link in group for task in link.tasks]
    idle = f", idle for {time:,}" if (time := sum(link.idle for link in group)) else ""
    if len(group) > 1:
        who = robot_listing(sorted({link.robot for link in group}), 6)
        return f"{who} in {len(group):,} turns: {count(len(tasks), 'task')}{idle}"
    work = "travel"
    if tasks:
        work = count(len(tasks), "task") if len(tasks) > 1 else task_listing(tasks)
    after = f", once robot {link.cause.by_robot} is clear" if link.cause else ""
    if link.cause and link.cause.cause == "enabler":
        after = f", once {graph.describe(link.cause.by_node or 0)} is left"
    return f"robot {link.robot}: {work}{idle}{after}"
