"""The answers of `collide`. They do without rich: loading it would outlast a small query."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from mrsbe_cli.instance.instance import Collision, Instance, graph_of
from mrsbe_cli.instance.places import Availability, ends_of
from mrsbe_cli.model.collisions import why_impossible
from mrsbe_cli.render.colour import answer_words, in_answer_colour
from mrsbe_cli.text import count, iv_name, label_runs, printable, tasks_in_runs

_QUERY_KEYS = Collision._fields[:4]


def _as_listed(cause: Collision) -> str:
    """Spell a collision as a file has it, with the lower robot first."""
    row = cause[:4] if cause.robot1 < cause.robot2 else cause[2:4] + cause[:2]
    return " ".join(map(str, row))


def _stay(instance: Instance, node: int, robot: int) -> str:
    if node < instance.vertices:
        return f"robot {robot} on {instance.kind(node)} {node}"
    _, tail, head = instance.move(node)
    return f"robot {robot} on {iv_name(node, tail, head)}"


def answer_text(
    instance: Instance, query: Sequence[int], causes: list[Collision], in_colour: bool
) -> str:
    first, second = _stay(instance, *query[:2]), _stay(instance, *query[2:])
    verb = "collides" if causes else "does not collide"
    lines = [f"{answer_words(in_colour)[bool(causes)]}: {first} {verb} with {second}"]
    lines += [printable(f"  {instance.path}:{cause.line}: {_as_listed(cause)}") for cause in causes]
    reasons = why_impossible(graph_of(instance), query)
    return "\n".join(lines + [f"  this pair cannot occur: {reason}" for reason in reasons])


def answer_json(
    instance: Instance, query: Sequence[int], causes: list[Collision]
) -> dict[str, Any]:
    return dict(zip(_QUERY_KEYS, query, strict=True)) | {
        "collides": bool(causes),
        "ends1": ends_of(instance, query[0]),
        "ends2": ends_of(instance, query[2]),
        "causes": [cause._asdict() for cause in causes],
        "possible": not why_impossible(graph_of(instance), query),
    }


def conflicts_text(
    instance: Instance, node: int, robot: int, found: list[Collision], in_colour: bool
) -> str:
    conflicts = count(len(found), "conflict")
    if in_colour:
        conflicts = in_answer_colour(conflicts, collides=bool(found))
    return f"{_stay(instance, node, robot)} has {conflicts}"


def availability_lines(
    instance: Instance, node: int, found: list[Collision], other: Availability
) -> Iterator[str]:
    """Say where another robot collides, what it may do, and how many of its moves are blocked."""
    name = f"robot {other.robot}"
    if nodes := [conflict.node2 for conflict in found if conflict.robot2 == other.robot]:
        yield f"{name} on: {label_runs(nodes)}"
    yield f"{name} is free to do {tasks_in_runs(other.free_tasks)}"
    moves = f"{other.blocked_moves:,} of its {count(other.moves, 'move')}"
    if shared := sorted(set(ends_of(instance, node)) & set(instance.reach(other.robot))):
        moves += f" without task {' or '.join(map(str, shared))}"
    yield f"{name} is blocked on {moves}"


def conflicts_json(
    node: int, robot: int, found: list[Collision], others: Iterable[Availability]
) -> dict[str, Any]:
    return {
        "node": node,
        "robot": robot,
        "conflicts": [{"node": c.node2, "robot": c.robot2, "line": c.line} for c in found],
        "others": [other._asdict() for other in others],
    }
