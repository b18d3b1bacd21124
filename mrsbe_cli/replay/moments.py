"""The lists of the page: a schedule's findings, its longest waits, and the instance's errors."""

from collections.abc import Iterable

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.folding import choose, to_finding
from mrsbe_cli.instance.load import CheckedInstance
from mrsbe_cli.replay.report import Moment, finding_moment
from mrsbe_cli.schedule.encounters import ENCOUNTER
from mrsbe_cli.schedule.explain import main_cause, pause_text, pauses_to_show
from mrsbe_cli.schedule.verifier import CheckedSchedule
from mrsbe_cli.schedule.waits import Link, Pause

_MOST_WAITS_LISTED = 12


def findings(checked: CheckedSchedule) -> list[Moment]:
    """List the findings by time. Those that have none come last, in the order of their lines."""
    verdict, timeline = checked.verdict, checked.facts.executed_timeline
    moments = []
    encounters: dict[object, list[tuple[Finding, Fault]]] = {}
    for finding, (fault, *_) in zip(verdict.findings, checked.shown, strict=True):
        finding = finding._replace(message=fault.message)
        if fault.kind == ENCOUNTER:
            encounter = frozenset(fault.robots), fault.until
            encounters.setdefault(encounter, []).append((finding, fault))
            continue
        moment = finding_moment(finding)
        if finding.rule == "deadlock":
            moment = moment._replace(time=timeline.horizon)
        elif finding.robots and finding.time is None:
            stays = timeline.route_of(finding.robots[0])
            steps = (stay.start for stay in stays if stay.node == finding.nodes[0])
            moment = moment._replace(time=next(steps, None))
        elif finding.rule == "coverage" and not finding.robots:
            moment = moment._replace(tasks=tuple(timeline.skipped_tasks[:1]))
        moments.append(moment)
    moments += map(_encounter, encounters.values())
    moments.sort(key=lambda moment: (moment.time is None, moment.time or 0))
    return moments + _more(verdict.errors + verdict.warnings - len(checked.shown), "verify")


def _encounter(collisions: list[tuple[Finding, Fault]]) -> Moment:
    """Make one entry of the collisions that two robots have without a break."""
    in_order = sorted(collisions, key=lambda collision: collision[0].time or 0)
    first = finding_moment(in_order[0][0])
    if len(in_order) == 1:
        return first
    parts = []
    for finding, fault in in_order:
        moment = finding_moment(finding._replace(notes=fault.notes))
        title = f"line {finding.line}" if finding.line else "collision"
        parts.append(moment._replace(title=title, text=fault.occasion))
    title = f"error[collision] \u00d7{len(parts)}"
    return first._replace(title=title, details=(), parts=tuple(parts))


def instance_errors(checked: CheckedInstance) -> list[Moment]:
    """List the errors of an instance, behind their causes."""
    errors = list(map(to_finding, choose(checked.errors)))
    causes = [
        Moment(f"cause[{cause.cause}]", cause.message, (f"Help: {cause.help}",))
        for cause in checked.causes()
    ]
    hidden = checked.result.found.errors - sum(finding.occurrences for finding in errors)
    return [*causes, *map(finding_moment, errors), *_more(hidden, "validate")]


def _more(hidden: int, command: str) -> list[Moment]:
    text = f"mrsbe {command} --max-findings shows them"
    return [Moment(f"{hidden:,} more", text)] if hidden else []


def longest_waits(
    checked: CheckedSchedule, pauses: Iterable[Pause], chain: list[Link]
) -> list[Moment]:
    longest = sorted(pauses, key=lambda pause: -pause.length)
    on_chain = pauses_to_show(longest, chain)[0]
    stays_on_chain = {stay for link in chain for stay in link.waited_on}
    others = [pause for pause in longest[:_MOST_WAITS_LISTED] if pause not in on_chain]
    moments = []
    for pause in [*on_chain, *others][:_MOST_WAITS_LISTED]:
        cause, robot = main_cause(pause), pause.stay.robot
        wait, by = cause.longest if cause else pause.waits[0]
        title = f"{pause.length:,}"
        if pause.stay in stays_on_chain:
            title += ", on the chain that sets the makespan"
        text = f"robot {robot} {pause_text(checked.facts.graph, pause)}"
        moments.append(Moment(title, text, (), wait.start, (robot, by.robot) if by else (robot,)))
    return moments
