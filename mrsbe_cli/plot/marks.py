"""Where the faults that `verify` finds lie, and how each rule is marked."""

from typing import Any

from mrsbe_cli.instance import Instance
from mrsbe_cli.schedule.route_check import breaks
from mrsbe_cli.schedule.sweep import clashes
from mrsbe_cli.schedule.timeline import Stay, Timeline
from mrsbe_cli.schedule.verifier import Schedule, open_plan

_MARKERS = {"route": "d", "coverage": "P", "duration": ">", "enabling": "*", "collision": "X"}


def lay_out(instance: Instance, schedule: Schedule) -> Timeline:
    with open_plan(schedule) as (plan, _):
        return Timeline(instance, plan)


def faulty_stays(timeline: Timeline) -> dict[str, list[Stay]]:
    """By rule. Both stays of a collision are given the moment at which it begins."""
    stays = {
        "route": [found.stay for found in breaks(timeline)],
        "coverage": timeline.repeated_tasks,
        "duration": timeline.short_stays,
        "enabling": [stay for stay, _ in timeline.early_stays],
        "collision": [s._replace(start=pair[1].start) for pair in clashes(timeline) for s in pair],
    }
    return {rule: found for rule, found in stays.items() if found}


def fault_look(rule: str) -> dict[str, Any]:
    return {
        "marker": _MARKERS[rule],
        "label": f"fault: {rule}",
        "s": 190 if rule == "enabling" else 110,
        "color": "black",
        "edgecolors": "white",
        "linewidths": 0.8,
        "zorder": 5,
    }
