"""Finds what is left of routes in text that no reader takes, such as JSON that is cut short."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import compress

from mrsbe_cli.schedule.plan import Plan, Route, Step
from mrsbe_cli.schedule.read.lines import Text

_LABEL = re.compile(r"(?<![\w.])[0-9]{1,19}(?![\w.])")
_IN_BRACKETS = re.compile(r"\[([^][{}:]++)")
_NODE = re.compile(r'(?i)"node[ _]?(?:id)?"\s*:\s*"?([0-9]{1,19})')
_HEADING = r"(?:robot|route)[\s:#]*+\d++\s*+:"
# One word among the labels may be a typo.
_ONLY_LABELS = re.compile(rf"(?i)(?:{_HEADING})?[\d\s,;]++(?:[^\s,;]++[\d\s,;]*+)?")


def fragments_in(
    parts: Sequence[Text],
    new_plan: Callable[[], Plan],
    are_routes: Callable[[list[list[int]]], list[bool]],
) -> Iterator[Plan]:
    """Give a plan for each sequence of labels that `are_routes` takes for a route."""
    for part in parts:
        sequences = list(_sequences(part))
        rows = [labels for _, labels, _ in sequences]
        for line, labels, is_damaged in compress(sequences, are_routes(rows)):
            plan = new_plan()
            plan.has_times, plan.lines = False, range(line, line + 1)
            steps: list[Step | None] = [Step(label, 0, line) for label in labels]
            plan.routes.append(Route(None, line, [*steps, None] if is_damaged else steps))
            yield plan


def _sequences(text: Text) -> Iterator[tuple[int, list[int], bool]]:
    """Give each line of labels, each JSON list, and the nodes of JSON steps, with their line.

    The last value says whether they are damaged, as steps must be if no reader has taken them.
    """
    for line in text.lines:
        if _ONLY_LABELS.fullmatch(line.content):
            yield line.number, _labels(line.content.rpartition(":")[2]), False
    whole = text.joined()
    if '"robot' not in whole.lower() and '"routes"' not in whole:
        return
    start = text.first + whole.count("\n", 0, max(whole.find('"'), 0))
    yield from ((start, _labels(match[1]), False) for match in _IN_BRACKETS.finditer(whole))
    yield start, list(map(int, _NODE.findall(whole))), True


def _labels(text: str) -> list[int]:
    return list(map(int, _LABEL.findall(text)))
