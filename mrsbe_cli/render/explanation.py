"""The report of `verify --explain`. It shows the largest parts and adds up the rest."""

from collections.abc import Sequence

from mrsbe_cli.model.graph import Graph
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.schedule.deadlock import place_name
from mrsbe_cli.schedule.explain import cite_pause, link_groups, pause_text, pauses_to_show
from mrsbe_cli.schedule.verifier import CheckedSchedule
from mrsbe_cli.schedule.waits import Link, Pause, critical_chain
from mrsbe_cli.text import count, robot_listing, task_listing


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
