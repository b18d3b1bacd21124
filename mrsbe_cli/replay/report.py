"""The parts of the page that are plain HTML, so that they show where scripts are blocked."""

import html
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.schedule.verifier import CheckedSchedule, RobotUse, robot_use
from mrsbe_cli.text import printable


class Moment(NamedTuple):
    """An entry of a list. Choosing it moves the clock, and marks its robots and tasks."""

    title: str
    text: str
    details: tuple[str, ...] = ()
    time: int | None = None
    robots: tuple[int, ...] = ()
    tasks: tuple[int, ...] = ()
    parts: "tuple[Moment, ...]" = ()
    """The single collisions of an encounter. Choosing the entry chooses the first of them."""


def escaped(text: object) -> str:
    return html.escape(printable(str(text)))


def finding_moment(finding: Finding) -> Moment:
    line = f", line {finding.line}" if finding.line else ""
    details = (*finding.notes, f"Help: {finding.help}") if finding.help else finding.notes
    title = f"{finding.severity}[{finding.rule}]{line}"
    return Moment(title, finding.message, details, finding.time, finding.robots)


def section(name: str, heading: str, moments: Sequence[Moment]) -> str:
    if not moments:
        return ""
    items = "".join(f"<li>{_entry(moment)}</li>" for moment in moments)
    return f'<section id="{name}"><h2>{escaped(heading)}</h2><ul>{items}</ul></section>'


def _entry(moment: Moment) -> str:
    """Write an entry as plain text. The script makes a button of one with a time or a task."""
    content = f"<strong>{escaped(moment.title)}</strong>: {escaped(moment.text)}"
    data = ""
    if moment.time is not None or moment.tasks:
        values = {
            "time": () if moment.time is None else (moment.time,),
            "robots": moment.robots,
            "tasks": moment.tasks,
        }
        data = "".join(
            f' data-{key}="{" ".join(map(str, numbers))}"' for key, numbers in values.items()
        )
    details = "".join(f'<p class="faint">{escaped(line)}</p>' for line in moment.details)
    parts = "".join(f'<div class="part">{_entry(part)}</div>' for part in moment.parts)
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
