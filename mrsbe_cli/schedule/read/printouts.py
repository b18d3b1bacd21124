"""Finds the schedules that a file prints, whether in one layout or in several.

Each reader says what it has seen, and the strongest evidence wins. The text above and below that
schedule is then offered to the readers again.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.schedule.plan import Plan
from mrsbe_cli.schedule.read import blocks, from_json, lists, table
from mrsbe_cli.schedule.read.finish import finish_plan
from mrsbe_cli.schedule.read.lines import Evidence, LayoutMatch, Text, is_route

NewPlan = Callable[[], Plan]
# A log of many small tables has a match for each.
_MOST_LAYOUTS_TRIED = 12


class Printout(NamedTuple):
    """A schedule, and the part of the file that holds it and its log."""

    plan: Plan
    text: Text


def printouts_in(text: Text, new_plan: NewPlan) -> list[Printout]:
    """Read a file in the layout that fits best, with a printout for each time that it occurs."""
    best = _layout_matches(text)[0]
    cuts = []
    if best.evidence == Evidence.DOCUMENT:
        cuts = from_json.lines_behind_documents(text)
    elif best.is_json:
        cuts = from_json.lines_behind_frames(text)
    if not cuts:
        printouts = [Printout(_read(best, text, new_plan()), text)]
        if not best.is_json:  # JSON is one value, which cannot be cut at a line.
            cuts = _lines_where_robots_return(printouts[0].plan)
    if cuts:
        parts = (text.between(*ends) for ends in pairwise([text.first, *cuts, text.stop]))
        printouts = [
            Printout(_read(_layout_matches(part)[0], part, new_plan()), part) for part in parts
        ]
    for printout in printouts:
        finish_plan(printout.plan)
    return printouts


def _layout_matches(text: Text) -> list[LayoutMatch]:
    """Ask each reader for the layouts that match, and put the best first."""
    layout_matches = [
        *blocks.layout_matches(text),
        *from_json.layout_matches(text),
        *lists.layout_matches(text),
        *table.layout_matches(text),
    ]
    return sorted(layout_matches, key=lambda layout: (layout.evidence, layout.lines), reverse=True)


def _read(layout: LayoutMatch, text: Text, plan: Plan) -> Plan:
    plan.form = layout.form
    if not layout.is_json:  # In JSON, what looks like a comment may be inside a string.
        for line, comment, may_claim in text.comments:
            plan.unread.add_text(comment, line)
            if may_claim:
                plan.remarks.append((line, comment))
    layout.read(plan)
    return plan


def _lines_where_robots_return(plan: Plan) -> list[int]:
    """Find the lines from which all the robots get a route again."""
    routes = [route for route in plan.routes if route.robot is not None]
    if not plan.has_times:  # A lone number between lists is a log's.
        routes = [route for route in routes if len(route.steps) != 1]
    robots = [route.robot for route in routes]
    size = len(set(robots))
    if not size or robots[:size] != robots[size : 2 * size]:
        return []
    if size == 1 and any(step and step.node != 0 for step in routes[1].steps[:1]):
        return []  # The second heading has the wrong robot.
    return [
        route.line
        for before, route in pairwise(routes)
        if route.robot == robots[0] and route.line and route.line != before.line
    ]


def plans_in(text: Text, new_plan: NewPlan) -> Iterator[Plan]:
    """Read the text beside a schedule in each layout that may fit, the likeliest first.

    The plans are not settled, and may be no more than a log's rows.
    """
    if not _may_hold_a_schedule(text):
        return
    for layout in list(filter(_may_be_a_schedule, _layout_matches(text)))[:_MOST_LAYOUTS_TRIED]:
        with suppress(InvalidFileError):
            yield _read(layout, text, new_plan())


def _may_hold_a_schedule(text: Text) -> bool:
    """Whether a text mentions robots or routes, or lists robot 0's route."""
    whole = text.joined().lower()
    from_node_0 = (line.labels for line in text.lines if line.content.startswith("0"))
    return "robot" in whole or "route" in whole or any(map(is_route, from_node_0))


def _may_be_a_schedule(layout: LayoutMatch) -> bool:
    lacks_a_column = layout.evidence == Evidence.NAMED_FIELDS and not layout.is_json
    return layout.evidence > Evidence.NUMBERS and not lacks_a_column
