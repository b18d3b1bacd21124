"""Fits the causes and the faults of one file into a budget of lines."""

from collections.abc import Callable, Sequence
from functools import cache, partial

from mrsbe_cli.render.causes import show_cause, show_cause_line
from mrsbe_cli.render.fault_blocks import Detail, show_rule
from mrsbe_cli.render.fault_order import by_rule
from mrsbe_cli.render.screen import Ruler, Screen
from mrsbe_cli.validation.report import CheckedFile


class ShortReport:
    """A file's causes and then its rules, each printed in as much detail as there is room for."""

    def __init__(self, item: CheckedFile) -> None:
        path, causes, rules = item.report.path, item.report.causes, by_rule(item.unexplained)

        def show_one_cause(screen: Screen, detail: Detail, at: int) -> None:
            if detail == Detail.ONE_LINE:
                show_cause_line(screen, causes[at])
            else:
                show_cause(screen, path, causes[at], is_folded=True)

        def show_one_rule(screen: Screen, detail: Detail, at: int) -> None:
            show_rule(screen, path, rules[at], detail, item.texts)

        self._parts: list[Callable[[Screen, Detail], None]] = [
            *(partial(show_one_cause, at=at) for at in range(len(causes))),
            *(partial(show_one_rule, at=at) for at in range(len(rules))),
        ]
        self._side_issues = [len(causes) + at for at, r in enumerate(rules) if r.is_side_issue]
        # Two rules get a block each, unless the second may only follow from many of the first.
        is_second_urgent = (
            len(rules) - len(self._side_issues) == 2 and rules[0].total < 3 and not causes
        )
        self._urgent = max(len(causes), 2 if is_second_urgent else 1)
        self._height_of_part = cache(self._measure)

    def _measure(self, part: int, detail: Detail) -> int:
        return Ruler.height_of(lambda ruler: self._parts[part](ruler, detail))

    def _height(self, details: Sequence[Detail]) -> int:
        height = sum(map(self._height_of_part, range(len(details)), details))
        return height + 1 if _ends_without_gap(details) else height

    @property
    def least_height(self) -> int:
        """The height with the first part as one block, and a line for each other."""
        rest = [Detail.ONE_LINE] * (len(self._parts) - 1)
        return self._height([Detail.ONE_BLOCK, *rest] if self._parts else [])

    def show(self, screen: Screen, usual_lines: int, most_lines: int) -> None:
        """Print in `usual_lines` if the urgent parts keep their blocks, else in `most_lines`."""
        details = [Detail.BLOCK_PER_FAULT] * len(self._parts)
        last_first = range(len(details))[::-1]
        less_urgent = range(self._urgent, len(details))[::-1]

        def shorten(parts: Sequence[int], detail: Detail, budget: int) -> None:
            for part in parts:
                if self._height(details) > budget:
                    details[part] = min(details[part], detail)

        shorten(last_first, Detail.BLOCK_PER_KIND, usual_lines)
        shorten(self._side_issues[::-1], Detail.HEADLINE, usual_lines)
        shorten(last_first, Detail.ONE_BLOCK, usual_lines)
        shorten(less_urgent, Detail.HEADLINE, usual_lines)
        shorten(self._side_issues[::-1], Detail.ONE_LINE, usual_lines)
        shorten(less_urgent, Detail.ONE_LINE, usual_lines)
        shorten(last_first, Detail.ONE_LINE, most_lines)
        for part, detail in zip(self._parts, details, strict=True):
            part(screen, detail)
        if _ends_without_gap(details):
            screen.line()


def _ends_without_gap(details: Sequence[Detail]) -> bool:
    return bool(details) and details[-1] < Detail.ONE_BLOCK
