"""Rules about the enabler section."""

from collections.abc import Iterator

import numpy as np

from mrsbe_cli.arrays import by_kind, distinct, repeats
from mrsbe_cli.files.keywords import ENABLER
from mrsbe_cli.findings.fault import (
    MOST_RELATED,
    WITHHELD,
    Fault,
    FaultyRows,
    Fix,
    Series,
    each,
    either,
)
from mrsbe_cli.findings.registry import Faults
from mrsbe_cli.rules.advice import help_for_a_copy
from mrsbe_cli.rules.facts import SIZES, InstanceFacts
from mrsbe_cli.rules.registry import CheckName, rule
from mrsbe_cli.text import task_listing


@rule(
    "never-enabled",
    "No chain of enablers from a start node leads to a task.",
    example="10 13\n13 10   # each waits for the other alone",
    blocks_answers=False,
    row=CheckName.ENABLERS,
    needs=(SIZES, ENABLER),
)
def never_enabled(facts: InstanceFacts) -> Faults:
    """A task may start once any one of its enablers is done, so cycles are normal. The fault is a
    task that no chain leads to, from a start node or from a task that needs no enabler. Tasks
    that wait for each other share one finding."""
    if facts.has_doubtful_enablers.any():
        yield WITHHELD
    groups = _waiting_groups(facts)
    if not groups:
        return
    rows = facts.document.enabler_rows

    def describe(at: int) -> Fault:
        tasks = sorted(groups[at])
        message = f"no chain of enablers from a start leads to {task_listing(tasks)}"
        root = _root_cause(facts, tasks[0])
        help = f"check the enablers of task {root} and of those it waits for"
        others = [task for task in tasks if task != root][:MOST_RELATED]
        root_row, *related = (
            rows.location(facts.enabling.row_of(task)) for task in (root, *others)
        )
        return Fault(
            message, root_row, (0,), help, subject=tuple(tasks), related=related, points_to=ENABLER
        )

    yield each(range(len(groups)), describe)


def _waiting_groups(facts: InstanceFacts) -> list[list[int]]:
    enabling = facts.enabling
    tasks = enabling.never_enabled.tolist()
    left = set(tasks)
    groups = []
    for first in tasks:
        if first in left:
            left.remove(first)
            group = [first]
            for task in group:
                linked = left.intersection(enabling.enablers_of[task] + enabling.enabled_by[task])
                left -= linked
                group += linked
            groups.append(group)
    return groups


def _root_cause(facts: InstanceFacts, task: int) -> int:
    """Walk back along the enablers, to a cycle or to a task that only terminals enable."""
    seen = set()
    while task not in seen:
        seen.add(task)
        task = next(
            (e for e in facts.enabling.enablers_of[task] if e >= facts.graph.first_task), task
        )
    return task


@rule(
    "enabler-rows",
    "A task has two different enabler rows, or a start or terminal has one.",
    example="10 13\n11 9   # the rest of task 10's row, or a second row of task 11",
    blocks_answers=False,
    row=CheckName.ENABLERS,
    needs=(SIZES, ENABLER),
)
def enabler_rows(facts: InstanceFacts) -> Faults:
    """Each task has one row, and no other node has any. A further row has two readings: it is the
    rest of a long row that was wrapped, or the script writes a row for each enabler. They give
    different instances, so `--fix` guesses neither. With `--ignore enabler-rows`, a task's rows are
    joined, as the format author's reader does."""
    graph, rows = facts.graph, facts.document.enabler_rows
    later, first, is_copy = facts.further_enabler_rows
    later, first = later[~is_copy], first[~is_copy]

    def second_row(at: int) -> Fault:
        message = (
            f"task {rows.row(later[at])[0]} has another row, on line {rows.line(first[at])}: "
            "a long row was wrapped, or the script writes a row for each enabler"
        )
        help = either(
            "if one of the two continues the line above it, join those lines",
            "if both are this task's, merge them; if not, correct the first label",
        )
        related = [rows.location(first[at])]
        return Fault(message, rows.location(later[at]), help=help, kind="second", related=related)

    def depot_row(row: int) -> Fault:
        message = f"{graph.describe(rows.row(row)[0])} has an enabler row, but only tasks have one"
        help = either(
            "if this is the rest of a wrapped row, join it to the line above",
            "if not, check its first label against your data",
        )
        return Fault(message, rows.location(row), help=help, kind="depot")

    yield each(range(len(later)), second_row, rows=FaultyRows(ENABLER, later))
    of_depots = np.flatnonzero(rows.columns[0] < graph.first_task)
    yield each(of_depots, depot_row, rows=FaultyRows(ENABLER, of_depots))


@rule(
    "redundant-enabler",
    "A row repeats an enabler or names its own task, or a row stands twice.",
    example="10 13 13 10",
    severity="warning",
    row=CheckName.ENABLERS,
    needs=(SIZES, ENABLER),
)
def redundant_enabler(facts: InstanceFacts) -> Faults:
    """A repeat changes nothing, and a task cannot enable itself. 0 is robot 0's start, so a 0
    that pads a row enables its task. `--fix` keeps a repeat that may stand for something else: a
    repeated 0, which may be padding, and the copy of a row while another task has none."""
    tasks, _, enablers = facts.graph.data.enablers
    if max(int(tasks.max(initial=0)), int(enablers.max(initial=0))) >= facts.graph.vertices:
        yield WITHHELD
    yield _copied_rows(facts)
    yield from _repeats_within_rows(facts)


def _copied_rows(facts: InstanceFacts) -> Series:
    graph, rows = facts.graph, facts.document.enabler_rows
    later, first, is_copy = facts.further_enabler_rows
    later, first = later[is_copy], first[is_copy]
    # Where a task has no row, or the first column holds no task, a copy may stand for a lost row.
    is_spare = len(later) > 0 and distinct(rows.columns[0]).tolist() == list(graph.task_labels)

    def describe(at: int) -> Fault:
        message = (
            f"task {rows.row(later[at])[0]} already has this row, on line {rows.line(first[at])}"
        )
        help = "delete this line" if is_spare else help_for_a_copy("task's row")
        related = [rows.location(first[at])]
        return Fault(message, rows.location(later[at]), help=help, kind="row", related=related)

    fix = Fix(True, delete=rows.lines.of(later)) if is_spare else None
    return each(range(len(later)), describe, fix, FaultyRows(ENABLER, later))


def _repeats_within_rows(facts: InstanceFacts) -> Iterator[Series]:
    document, vertices = facts.document, facts.graph.vertices
    rows, enablers = document.enabler_rows, document.enablers

    def describe(row: int) -> Fault:
        labels = document.enabler_row(row)
        field = next(iter(_repeats_in(labels)))
        message = f"enabler {labels[field]} is repeated"
        if labels[0] in labels[1:]:
            field = labels.index(labels[0], 1)
            message = f"task {labels[0]} is named as its own enabler"
        help = either("if another enabler was meant, correct the label", "if not, delete it")
        if labels[field] == 0:
            help = either(
                "if zeros pad or end the rows, export the rows without them",
                "if robot 0's start enables the task, keep one 0",
            )
        kind = "own" if labels[field] == labels[0] else "repeat"
        may_be_padding = labels[field] == 0
        return Fault(
            message, rows.location(row), (field,), help, kind=kind, keeps_help=may_be_padding
        )

    owners, is_known = facts.graph.data.enablers.row_of_each, enablers < vertices
    keys = owners[is_known] * vertices + enablers[is_known].astype(np.int64)
    with_repeat = owners[is_known][repeats(keys)[0]]
    with_own_task = owners[enablers == rows.columns[0][owners]]
    faulty = distinct(np.concatenate((with_repeat, with_own_task)))
    # A task among its own enablers may be a typo, and without it the row may mean another thing.
    in_doubt = np.concatenate((with_own_task, owners[~is_known], facts.rows_that_repeat_0))
    for same_kind_rows in by_kind(faulty, np.isin(faulty, with_own_task)):
        is_clear = ~np.isin(same_kind_rows, in_doubt)
        drops = {
            rows.line(row): _repeats_in(document.enabler_row(row))
            for row in same_kind_rows[is_clear]
        }
        yield each(
            same_kind_rows,
            describe,
            Fix(is_clear, set_numbers=drops),
            FaultyRows(ENABLER, same_kind_rows),
        )


def _repeats_in(row: list[int]) -> dict[int, None]:
    first: dict[int, int] = {}
    return {
        field: None for field, label in enumerate(row) if first.setdefault(label, field) < field
    }


@rule(
    "useless-enabler",
    "A terminal is named as an enabler.",
    example="10 1 13   # node 1 is robot 0's terminal",
    severity="warning",
    row=CheckName.ENABLERS,
    needs=(SIZES, ENABLER),
)
def useless_enabler(facts: InstanceFacts) -> Faults:
    """A terminal is never left, so it enables nothing."""
    graph, document = facts.graph, facts.document

    def describe(row: int) -> Fault:
        labels = document.enabler_row(row)
        field = next(at for at in range(1, len(labels)) if graph.kind(labels[at]) == "terminal")
        message = f"{graph.describe(labels[field])} is never left, so it enables nothing"
        help = "replace it by a task or a start, as your data has it; robot i starts at node 2i"
        return Fault(message, document.enabler_rows.location(row), (field,), help)

    table = graph.data.enablers
    is_terminal = (table.enabler < graph.first_task) & (table.enabler % 2 == 1)
    rows = distinct(table.row_of_each[is_terminal])
    yield each(rows, describe, rows=FaultyRows(ENABLER, rows))
