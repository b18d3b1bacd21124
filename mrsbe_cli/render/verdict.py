"""The text report of `verify` on one schedule."""

from mrsbe_cli.model.graph import Graph
from mrsbe_cli.render.bounds import optimality
from mrsbe_cli.render.findings import COLOURS, show_findings, tallies, verdict_word
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.schedule.deadlock import cite_collision
from mrsbe_cli.schedule.read.numbers import TOLERANCE
from mrsbe_cli.schedule.timeline import Stay
from mrsbe_cli.schedule.verifier import CheckedSchedule, RobotUse, Verdict
from mrsbe_cli.schedule.waits import Link, Pause, critical_chain
from mrsbe_cli.text import count, listing, task_listing

FOUND_TIMES = (
    "the routes have no times, so these are mrsbe's own: an upper bound, and for three or more "
    "robots not always the best"
)
_TIMES = {
    "found": FOUND_TIMES,
    "moves-filled": "no IV is listed; moves filled in, as early as collisions allow",
}
_LONGEST_WAITS, _LONGEST_LINKS = 3, 3


def show_verdict(screen: Screen, verdict: Verdict, with_table: bool = True) -> None:
    show_findings(screen, verdict.path, verdict.findings, verdict.errors + verdict.warnings)
    word, details = verdict_word(verdict.valid), tallies(verdict.errors, verdict.warnings)
    if verdict.undecided:
        word, details = ("undecided", COLOURS["warning"]), ""
    screen.whole((verdict.path, "bold"), ": ", word, details)
    facts = []
    if verdict.makespan is not None and verdict.lower_bound is not None:
        quality = optimality(verdict.makespan, verdict.lower_bound)
        facts.append(("makespan", f"{verdict.makespan:,}, {quality}"))
        facts.append(("lower bound", f"{verdict.lower_bound:,}, from {verdict.bound_argument}"))
    if verdict.times in _TIMES and verdict.makespan is not None:
        facts.append(("times", _TIMES[verdict.times]))
    if verdict.rounded:
        facts.append(("rounded", f"{count(verdict.rounded, 'time')}, by at most {TOLERANCE}"))
    if facts:
        screen.facts(facts)
    if verdict and with_table:
        screen.first_rows(RobotUse._fields, verdict.per_robot)


def show_explanation(screen: Screen, checked: CheckedSchedule) -> None:
    """It has to fit one screen, so it shows the largest parts and adds up the rest."""
    facts, pauses = checked.facts, checked.pauses
    screen.line()
    total = sum(pause.length for pause in pauses)
    if pauses:
        in_all = f" ({count(len(pauses), 'wait')} in all, lasting {total:,})"
        screen.whole(("Longest waits", "bold"), in_all)
    else:
        screen.whole(("No robot waits", "bold"))
    longest = sorted(pauses, key=lambda pause: -pause.length)[:_LONGEST_WAITS]
    for pause in longest:
        _show_pause(screen, facts.graph, pause, len(f"{longest[0].length:,}"))
    screen.line()
    screen.whole(("The chain that sets the makespan", "bold"))
    _show_chain(screen, facts.graph, critical_chain(facts.timeline, pauses))


def _name(graph: Graph, node: int, stay: Stay | None = None) -> str:
    return stay.name if stay and stay.move else f"{graph.kind(node)} {node}"


def _show_pause(screen: Screen, graph: Graph, pause: Pause, width: int) -> None:
    """Of several causes it names the last, which is the one that ends the wait."""
    stay, following, waits = pause
    lead = f"  {pause.length:>{width},}  "
    where = f"robot {stay.robot} on {_name(graph, stay.node, stay)}, from {waits[0][0].start:,}"
    if not (blocked := [(wait, by) for wait, by in waits if by]):
        screen.flowing(f"{where}: it could have gone on", lead=lead)
        return
    wait, by = blocked[-1]
    blocker = f"robot {by.robot} on {_name(graph, by.node, by)}"
    if wait.cause == "enabler":
        why = f"waits for its enabler, {blocker}"
        source = graph.cite("enablers", graph.enabling.row_of(following.node))
    else:
        why, source = f"collision with {blocker}", cite_collision(graph, following, by)
    free = pause.length - sum(wait.end - wait.start for wait, _ in blocked)
    screen.flowing(f"{where}: {why}", f"; free to go for {free:,} of it" * bool(free), lead=lead)
    screen.whole(" " * len(lead), (source, "dim"))


def _show_chain(screen: Screen, graph: Graph, links: list[Link]) -> None:
    width = len(f"{links[-1].end:,}") if links else 0
    shown = links
    if len(links) > 2 * _LONGEST_LINKS - 1:
        shown = sorted(links, key=lambda link: link.start - link.end)[:_LONGEST_LINKS]
    groups: list[list[Link]] = []
    for link in links:
        if link in shown or not groups or groups[-1][0] in shown:
            groups.append([])
        groups[-1].append(link)
    for group in groups:
        lead = f"  {group[0].start:>{width},} to {group[-1].end:>{width},}  "
        screen.flowing(_link_text(graph, group), lead=lead)


def _link_text(graph: Graph, group: list[Link]) -> str:
    link, tasks = group[0], [task for link in group for task in link.tasks]
    idle = f", idle for {time:,}" if (time := sum(link.idle for link in group)) else ""
    if len(group) > 1:
        robots = sorted({link.robot for link in group})
        who = f"robots {listing(robots, len(robots), 6)}"
        return f"{who} in {len(group):,} turns: {count(len(tasks), 'task')}{idle}"
    work = (
        count(len(tasks), "task") if len(tasks) > 1 else task_listing(tasks) if tasks else "travel"
    )
    after = f", once robot {link.cause.by_robot} is clear" if link.cause else ""
    if link.cause and link.cause.cause == "enabler":
        after = f", once {_name(graph, link.cause.by_node or 0)} is left"
    return f"robot {link.robot}: {work}{idle}{after}"
