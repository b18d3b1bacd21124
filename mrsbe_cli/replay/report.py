"""The findings, waits and figures of the page as plain HTML, which shows without scripts too."""

import html
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.folding import choose, to_finding
from mrsbe_cli.instance.load import CheckedInstance
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.schedule.explain import main_cause, pause_text, pauses_to_show
from mrsbe_cli.schedule.holds import ENCOUNTER
from mrsbe_cli.schedule.verifier import CheckedSchedule, RobotUse, robot_use
from mrsbe_cli.schedule.waits import Link, Pause
from mrsbe_cli.text import printable

_MOST_WAITS_LISTED = 12


class ListEntry(NamedTuple):
    """An entry of a list. Choosing it moves the clock, and marks its robots and tasks."""

    title: str
    text: str
    details: tuple[str, ...] = ()
    time: int | None = None
    robots: tuple[int, ...] = ()
    tasks: tuple[int, ...] = ()
    parts: "tuple[ListEntry, ...]" = ()
    """The single collisions of an encounter. Choosing the entry chooses the first of them."""


def escaped(text: object) -> str:
    return html.escape(printable(str(text)))


def finding_entry(finding: Finding) -> ListEntry:
    line = f", line {finding.line}" if finding.line else ""
    details = (*finding.notes, f"Help: {finding.help}") if finding.help else finding.notes
    title = f"{finding.severity}[{finding.rule}]{line}"
    return ListEntry(title, finding.message, details, finding.time, finding.robots)


def section(name: str, heading: str, entries: Sequence[ListEntry]) -> str:
    if not entries:
        return ""
    items = "".join(f"<li>{_entry_html(entry)}</li>" for entry in entries)
    return f'<section id="{name}"><h2>{escaped(heading)}</h2><ul>{items}</ul></section>'


def _entry_html(entry: ListEntry) -> str:
    """Write an entry as plain text. The script makes a button of one with a time or a task."""
    content = f"<strong>{escaped(entry.title)}</strong>: {escaped(entry.text)}"
    data = ""
    if entry.time is not None or entry.tasks:
        values = {
            "time": () if entry.time is None else (entry.time,),
            "robots": entry.robots,
            "tasks": entry.tasks,
        }
        data = "".join(
            f' data-{key}="{" ".join(map(str, numbers))}"' for key, numbers in values.items()
        )
    details = "".join(f'<p class="faint">{escaped(line)}</p>' for line in entry.details)
    parts = "".join(f'<div class="part">{_entry_html(part)}</div>' for part in entry.parts)
    return f"<p{data}>{content}</p>{details}{parts}"


def robot_table(graph: Graph, checked: CheckedSchedule | None) -> str:
    """Show how each robot spends its time, or without a schedule what it reaches."""
    if checked is None:
        rows = enumerate(graph.moves.reach_sizes.tolist())
        return _table("Reach", ("robot", "tasks"), rows)
    if checked.verdict:
        return _table("Where the time goes", RobotUse._fields, checked.verdict.per_robot)
    rows_so_far = (_use_if_sure(checked, robot) for robot in range(graph.robots))
    return _table("Where the time goes, as given", RobotUse._fields, rows_so_far)


def _use_if_sure(checked: CheckedSchedule, robot: int) -> Sequence[int | None]:
    """Give a robot's figures. If its route has a fault, give only its number of tasks."""
    facts, timeline = checked.facts, checked.facts.timeline
    stays = timeline.stays.get(robot, [])
    faulty = [*timeline.short_stays, *(one.stay for one in facts.breaks)]
    is_sure = facts.checks_times and robot in timeline.finishes and all(stays)
    if is_sure and all(stay.robot != robot for stay in faulty):
        return robot_use(timeline, robot)
    tasks = sum(facts.graph.is_task(stay.node) for stay in stays if stay)
    return robot, tasks if stays and all(stays) else None, None, None, None, None


def _table(heading: str, headers: Sequence[str], rows: Iterable[Sequence[int | None]]) -> str:
    head = "".join(f'<th scope="col">{header}</th>' for header in headers)
    cells = (("-" if value is None else f"{value:,}" for value in row) for row in rows)
    body = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in cells)
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    return f'<section id="use"><h2>{heading}</h2>{table}</section>'


def schedule_findings(checked: CheckedSchedule) -> list[ListEntry]:
    """List the findings by time. Those that have none come last, in the order of their lines."""
    verdict, timeline = checked.verdict, checked.facts.executed_timeline
    entries = []
    encounters: dict[object, list[tuple[Finding, Fault]]] = {}
    for finding, (fault, *_) in zip(verdict.findings, checked.shown, strict=True):
        finding = finding._replace(message=fault.message)
        if fault.kind == ENCOUNTER:
            encounter = frozenset(fault.robots), fault.until
            encounters.setdefault(encounter, []).append((finding, fault))
            continue
        entry = finding_entry(finding)
        if finding.rule == "deadlock":
            entry = entry._replace(time=timeline.horizon)
        elif finding.robots and finding.time is None:
            stays = timeline.route_of(finding.robots[0])
            steps = (stay.start for stay in stays if stay.node == finding.nodes[0])
            entry = entry._replace(time=next(steps, None))
        elif finding.rule == "coverage" and not finding.robots:
            entry = entry._replace(tasks=tuple(timeline.skipped_tasks[:1]))
        entries.append(entry)
    entries += map(_encounter, encounters.values())
    entries.sort(key=lambda entry: (entry.time is None, entry.time or 0))
    return entries + _more(verdict.errors + verdict.warnings - len(checked.shown), "verify")


def _encounter(collisions: list[tuple[Finding, Fault]]) -> ListEntry:
    """Make one entry of all the collisions of two robots that follow each other without a gap."""
    in_order = sorted(collisions, key=lambda collision: collision[0].time or 0)
    first = finding_entry(in_order[0][0])
    if len(in_order) == 1:
        return first
    parts = []
    for finding, fault in in_order:
        entry = finding_entry(finding._replace(notes=fault.notes))
        title = f"line {finding.line}" if finding.line else "collision"
        parts.append(entry._replace(title=title, text=fault.occasion))
    title = f"error[collision] \u00d7{len(parts)}"
    return first._replace(title=title, details=(), parts=tuple(parts))


def instance_errors(checked: CheckedInstance) -> list[ListEntry]:
    """List the errors of an instance, behind their causes."""
    errors = list(map(to_finding, choose(checked.errors)))
    causes = [
        ListEntry(f"cause[{cause.cause}]", cause.message, (f"Help: {cause.help}",))
        for cause in checked.causes()
    ]
    hidden = checked.result.found.errors - sum(finding.occurrences for finding in errors)
    return [*causes, *map(finding_entry, errors), *_more(hidden, "validate")]


def _more(hidden: int, command: str) -> list[ListEntry]:
    text = f"mrsbe {command} --max-findings shows them"
    return [ListEntry(f"{hidden:,} more", text)] if hidden else []


def longest_waits(
    checked: CheckedSchedule, pauses: Iterable[Pause], chain: list[Link]
) -> list[ListEntry]:
    longest = sorted(pauses, key=lambda pause: -pause.length)
    on_chain = pauses_to_show(longest, chain)[0]
    stays_on_chain = {stay for link in chain for stay in link.waited_on}
    others = [pause for pause in longest[:_MOST_WAITS_LISTED] if pause not in on_chain]
    entries = []
    for pause in [*on_chain, *others][:_MOST_WAITS_LISTED]:
        cause, robot = main_cause(pause), pause.stay.robot
        wait, by = cause.longest if cause else pause.waits[0]
        title = f"{pause.length:,}"
        if pause.stay in stays_on_chain:
            title += ", on the chain that sets the makespan"
        text = f"robot {robot} {pause_text(checked.facts.graph, pause)}"
        entries.append(
            ListEntry(title, text, (), wait.start, (robot, by.robot) if by else (robot,))
        )
    return entries
