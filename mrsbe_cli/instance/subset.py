"""Cuts some robots and tasks out of an instance, for `Instance.subset`."""

from collections.abc import Callable, Iterable
from operator import index
from typing import NamedTuple, SupportsIndex

import numpy as np

from mrsbe_cli.arrays import Ints, LabelIndex, narrow
from mrsbe_cli.errors import ArgumentError, QueryError, StrandedError
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.instance.load import CheckedInstance
from mrsbe_cli.model.collisions import CollisionFunction
from mrsbe_cli.model.data import InstanceData
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.model.relabel import DROPPED, Relabelling, relabelled
from mrsbe_cli.model.stranding import Stranding
from mrsbe_cli.parse.document_data import to_document
from mrsbe_cli.parse.fault_log import faults_to_keep
from mrsbe_cli.text import span

Labels = Iterable[SupportsIndex]


class Choice(NamedTuple):
    """The robots and tasks that stay, and the tasks that were added or dropped on the way."""

    robots: list[int]
    tasks: list[int]
    added: list[int]
    stranded: dict[int, str]


def choose(
    graph: Graph,
    robots: Labels | None,
    tasks: Labels | None,
    drop_robots: Labels,
    drop_tasks: Labels,
    with_enablers: bool,
    drop_stranded: bool,
) -> Choice:
    """Work out what stays. Raises QueryError, or StrandedError."""

    def not_a_task(label: int) -> str | None:
        what = f"there is no task {label}"
        if 0 <= label < graph.first_task:
            what = f"{graph.describe(label)} is no task"
        all_tasks = span(graph.first_task, graph.vertices - 1)
        return None if graph.is_task(label) else f"{what}; the tasks are {all_tasks}"

    not_a_robot = CollisionFunction(graph).unknown_robot
    kept_robots = _known(range(graph.robots) if robots is None else robots, not_a_robot)
    kept_robots -= _known(drop_robots, not_a_robot)
    allowed = set(graph.task_labels) - _known(drop_tasks, not_a_task)
    kept = allowed if tasks is None else allowed & _known(tasks, not_a_task)
    if not kept_robots or not kept:
        raise QueryError(f"no {'task' if kept_robots else 'robot'} is left")

    stranding = Stranding(graph, kept_robots)
    added = stranding.additions(kept, allowed) if with_enablers else set()
    stranded: dict[int, str] = dict(stranding.stranded(kept | added))
    if stranded and not drop_stranded:
        raise StrandedError(stranded, not with_enablers and stranding.can_rescue(kept, allowed))
    if not (left := (kept | added) - stranded.keys()):
        raise QueryError("no task is left, since all that were chosen are stranded")
    return Choice(sorted(kept_robots), sorted(left), sorted(added), stranded)


def _known(labels: Labels, objection: Callable[[int], str | None]) -> set[int]:
    if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
        raise ArgumentError(f"robots and tasks are given as a list or a range, not as {labels!r}")
    known = set()
    for label in labels:
        # A mask of bools would otherwise pass for the labels 0 and 1.
        if isinstance(label, bool | np.bool_) or not isinstance(label, SupportsIndex):
            raise ArgumentError(f"a label is a whole number, not {label!r}")
        if reason := objection(index(label)):
            raise QueryError(reason)
        known.add(index(label))
    return known


def cut(graph: Graph, choice: Choice) -> tuple[Graph, Finding | None, Relabelling]:
    """Make the subset, and check it. Gives its first error, if any, and the new labels."""
    robots, first_task = len(choice.robots), 2 * len(choice.robots)
    labels = Relabelling.of(
        _numbered(choice.robots, graph.robots, 0),
        _numbered(choice.tasks, graph.vertices, first_task)[graph.first_task :],
    )
    data, _ = relabelled(graph, labels, robots, first_task + len(choice.tasks))
    checked = CheckedInstance(to_document(_with_gapless_ivs(data), "<subset>", faults_to_keep()))
    return checked.graph.without_lines(), checked.first_error(), labels


def _numbered(kept: list[int], size: int, first: int) -> Ints:
    labels = np.full(size, DROPPED)
    labels[kept] = np.arange(first, first + len(kept))
    return labels


def _with_gapless_ivs(data: InstanceData) -> InstanceData:
    """Number the IVs from 2M+N, in the order of their old labels."""
    ranks = LabelIndex(np.sort(data.ivs.label))
    new_labels = narrow(np.arange(data.vertices, data.vertices + len(data.ivs.label)))
    return data._replace(
        ivs=data.ivs._replace(label=new_labels[ranks.find(data.ivs.label)]),
        edges=data.edges._replace(iv=new_labels[ranks.find(data.edges.iv)]),
    )
