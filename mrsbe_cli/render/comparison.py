"""The reports of `diff`."""

import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import Any

import click

from mrsbe_cli.instance.compare import Comparison
from mrsbe_cli.instance.differences import MOST_EXAMPLES, Change, Example, Group, Shift
from mrsbe_cli.render.screen import GREEN, LABEL, Screen
from mrsbe_cli.text import count, label_runs, listing, robot_listing

_MOST_GROUPS, _EXAMPLES_OF_MANY = 8, 3
_LINES_A_WRITE = 4096
_UNPAIRED = ("robot", "task")


def comparison_json(comparison: Comparison, lists_all: bool) -> dict[str, Any]:
    """Give the document for `json_pieces`, whose examples are described only as it is written."""

    def change_json(change: Change) -> dict[str, Any]:
        every = chain.from_iterable(group.all_changes() for group in change.groups)
        examples = every if lists_all else change.examples
        return {
            "kind": change.kind,
            "count": change.total,
            "examples": (example._asdict() | {"what": str(example.what)} for example in examples),
            "groups": (_group_json(group) for group in change.groups if group.robots),
        }

    document = {
        "equal": not comparison.changes,
        "same_iv_labels": comparison.same_iv_labels,
        "changes": map(change_json, comparison.changes),
    }
    if comparison.same_labels is not None:
        document["same_labels"] = comparison.same_labels
    return document


def _group_json(group: Group) -> dict[str, Any]:
    fields = {"robots": group.robots, "count": group.total}
    if group.shift:
        return fields | {"least_change": group.shift.least, "most_change": group.shift.most}
    removed, added = (len(part.rows) for part in group.parts)
    return fields | {"removed": removed, "added": added}


def write_pieces(pieces: Iterator[str]) -> None:
    while text := "".join(islice(pieces, _LINES_A_WRITE)):
        click.echo(text, nl=False)


def show_comparison(first: str, second: str, comparison: Comparison, lists_all: bool) -> None:
    screen = Screen()
    is_cut = False
    for change in comparison.changes:
        screen.whole((change.kind, "bold"), f": {count(change.total, 'change')}")
        if lists_all:
            _show_all(screen, change)
        elif change.kind in _UNPAIRED:
            _show_unpaired(screen, change, first, second)
        elif change.total <= MOST_EXAMPLES:
            _show_examples(screen, change.kind, change.examples, "  ")
        else:
            _show_summary(screen, change)
            is_cut = True
    if comparison.changes:
        screen.line()
    verdict = ("differ", "bold red") if comparison.changes else ("are equal", f"bold {GREEN}")
    hint = "; --all lists every change" if is_cut else ""
    screen.whole((first, "bold"), " and ", (second, "bold"), " ", verdict, hint)
    if comparison.same_labels is False:
        screen.flowing("Their labels differ, so a schedule does not carry over.")
    elif not comparison.same_iv_labels:
        screen.flowing("Their IV labels differ, so a schedule that lists IVs does not carry over.")
    has_paired_changes = any(change.kind not in _UNPAIRED for change in comparison.changes)
    if comparison.same_labels is False and has_paired_changes:
        screen.flowing(f"What both have is named above by its label in {first}.")
    if (fewer := comparison.changes_by_position) is not None:
        left = (
            f"{count(fewer, 'change')} {'is' if fewer == 1 else 'are'}" if fewer else "no change is"
        )
        screen.flowing(f"With --match position, which pairs by coordinates, {left} left.")


def show_pair(a: str, b: str, comparison: Comparison | None, lists_all: bool) -> None:
    """Print a pair of two folders, unless it is the same. A broken one has no comparison."""
    screen = Screen()
    if not comparison:
        screen.whole((a, "bold"), " and ", (b, "bold"), " could not be compared")
        screen.line()
    elif comparison.changes or not comparison.same_iv_labels or comparison.same_labels is False:
        if comparison.changes:
            screen.whole((f"{a} => {b}", "bold"))
        show_comparison(a, b, comparison, lists_all)
        screen.line()


def show_totals(pairs: Mapping[str, int], only_in: Iterable[tuple[str, list[str]]]) -> None:
    """Name the instances that only one folder has, and count all by their outcome."""
    screen, instances = Screen(), sum(pairs.values())
    totals = [f"{number:,} {outcome}" for outcome, number in pairs.items()]
    for folder, paths in only_in:
        for path in paths:
            screen.whole(f"only in {folder}: ", (os.path.relpath(path, folder), "bold"))
        if paths:
            totals.append(f"{len(paths):,} only in {folder}")
        instances += len(paths)
    screen.whole(f"{count(instances, 'instance')}: {', '.join(totals)}")


def _show_unpaired(screen: Screen, change: Change, first: str, second: str) -> None:
    examples = list(change.groups[0].all_changes())
    only_in_a = [example.what.label for example in examples if example.b is None]
    only_in_b = [example.what.label for example in examples if example.a is None]
    for path, labels in ((first, only_in_a), (second, only_in_b)):
        if labels:
            what = change.kind + ("s" if labels[1:] else "")
            screen.flowing(
                (f"only in {path}", LABEL), f": {what} {label_runs(labels)}", lead="  ", indent=4
            )


def _show_all(screen: Screen, change: Change) -> None:
    for group in change.groups:
        if group.robots:
            _show_group(screen, group)
        lead = "    " if group.robots else "  "
        write_pieces(
            f"{lead}{example.what}: {_values(change.kind, example, True)}\n"
            for example in group.all_changes()
        )


def _show_summary(screen: Screen, change: Change) -> None:
    """Sum up each group, with fewer examples the more groups there are."""
    groups = change.groups[:_MOST_GROUPS]
    if groups[0].shift and not groups[0].robots:
        screen.whole(f"  {_shift_words(groups[0].total, groups[0].shift)}")
        _show_examples(screen, change.kind, groups[0].examples(_EXAMPLES_OF_MANY), "    ")
        return
    if not groups[0].robots:
        _show_examples(screen, change.kind, groups[0].examples(_EXAMPLES_OF_MANY), "  ")
        screen.whole(f"  and {change.total - _EXAMPLES_OF_MANY:,} more")
        return
    for group in groups:
        examples = group.examples(max(4 // len(groups), 1))
        if len(examples) == 1 and not group.shift:
            what, _, _, line_a, line_b = examples[0]
            _show_group(screen, group, f"; {what.name} is {_fate(line_a, line_b)}")
        else:
            _show_group(screen, group)
            _show_examples(screen, change.kind, examples, "    ")
    if rest := change.groups[_MOST_GROUPS:]:
        whom = count(len(rest), "more robot" if len(rest[0].robots) == 1 else "more pair")
        screen.whole(f"  and {count(sum(group.total for group in rest), 'change')} for {whom}")


def _fate(line_a: int | None, line_b: int | None) -> str:
    return f"gone (line {line_a})" if line_a else f"new (line {line_b})"


def _show_group(screen: Screen, group: Group, example: str = "") -> None:
    if group.shift:
        summary = _shift_words(group.total, group.shift)
    else:
        parts = zip(group.parts, ("removed", "added"), strict=True)
        summary = ", ".join(f"{len(part.rows):,} {word}" for part, word in parts if len(part.rows))
    screen.flowing(
        (robot_listing(group.robots), LABEL), f": {summary}{example}", lead="  ", indent=4
    )


def _shift_words(total: int, shift: Shift) -> str:
    words = f"{total:,} changed, by {_range(f'{shift.least:+,}', f'{shift.most:+,}')}"
    if shift.percent:
        words += f" ({_range(*(f'{share:+,.1f}%' for share in shift.percent))})"
    return words


def _range(least: str, most: str) -> str:
    return least if least == most else f"{least} to {most}"


def _show_examples(screen: Screen, kind: str, examples: Iterable[Example], lead: str) -> None:
    for example in examples:
        values = _values(kind, example, False)
        screen.flowing((str(example.what), LABEL), f": {values}", lead=lead, indent=len(lead) + 2)


def _values(kind: str, example: Example, in_full: bool) -> str:
    _, a, b, line_a, line_b = example
    return f"{_value(kind, a, line_a, in_full)} => {_value(kind, b, line_b, in_full)}"


def _value(kind: str, value: Any, line: int | None, in_full: bool) -> str:
    if kind == "collision":
        text = "listed" if value else "absent"
    elif isinstance(value, list):
        text = listing(value, len(value), len(value) if in_full else 8) or "none"
    else:
        text = "absent" if value is None else f"time {value}" if kind == "move" else str(value)
    return f"{text} (line {line})" if line else text
