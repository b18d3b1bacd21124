"""Where a checked schedule's faults lie, and how the views mark them."""

from typing import Any

from mrsbe_cli.schedule.facts import ScheduleFacts
from mrsbe_cli.schedule.stated import wrong_ends
from mrsbe_cli.schedule.timeline import Stay, Window

_MARKERS = {
    "route": "d",
    "coverage": "P",
    "duration": ">",
    "stated-end": "<",
    "enabling": "*",
    "collision": "X",
    "deadlock": "8",
}
_MOST_MARKS = 2000


def faulty_groups(facts: ScheduleFacts, window: Window) -> dict[str, list[list[Stay]]]:
    """By rule, the stays of each fault. Those of a collision start as it begins."""
    timeline = facts.timeline
    groups = {
        "route": [[found.stay] for found in facts.breaks],
        "coverage": [[stay] for stay in timeline.repeated_tasks],
    }
    if facts.checks_times:
        stays, (_, firsts, seconds) = facts.holds.stays, facts.holds.distinct_clashes
        groups["duration"] = [[stay] for stay in timeline.short_stays]
        groups["stated-end"] = [[wrong.stay] for wrong in wrong_ends(timeline)]
        groups["enabling"] = [[stay] for stay, _ in timeline.early_stays]
        groups["collision"] = [
            [stays[at]._replace(start=stays[second].held_from) for at in (first, second)]
            for first, second in zip(firsts[:_MOST_MARKS], seconds, strict=False)
        ]
        for deadlock in facts.instant_deadlocks:
            groups[deadlock.rule].append([one.stay for one in deadlock.blocked])
    shown = {
        rule: [g for g in found if g and window.shows(g[0].start)] for rule, found in groups.items()
    }
    return {rule: found[:_MOST_MARKS] for rule, found in shown.items() if found}


JOIN: dict[str, Any] = {"colors": "black", "linewidths": 1.4, "linestyles": ":", "zorder": 5}


def fault_look(rule: str) -> dict[str, Any]:
    return {
        "marker": _MARKERS[rule],
        "label": f"fault: {rule}",
        "s": 190 if rule == "enabling" else 110,
        "color": "black",
        "edgecolors": "white",
        "linewidths": 0.8,
        "zorder": 6.5,  # Above the labels.
    }
