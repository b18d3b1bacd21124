"""The answers of `collide`. They do without rich: loading it would outlast a small query."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from mrsbe_cli.instance.instance import Collision, Instance
from mrsbe_cli.instance.queries import ends_of, why_impossible
from mrsbe_cli.render.paint import in_answer_colour
from mrsbe_cli.text import count, iv_name, printable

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


def answer_text(instance: Instance, query: Sequence[int], causes: list[Collision]) -> str:
    first, second = _stay(instance, *query[:2]), _stay(instance, *query[2:])
    if not causes:
        return f"false: {first} does not collide with {second}"
    lines = [printable(f"  {instance.path}:{cause.line}: {_as_listed(cause)}") for cause in causes]
    return "\n".join([f"true: {first} collides with {second}", *lines])


def answer_json(
    instance: Instance, query: Sequence[int], causes: list[Collision]
) -> dict[str, Any]:
    return dict(zip(_QUERY_KEYS, query, strict=True)) | {
        "collides": bool(causes),
        "ends1": ends_of(instance, query[0]),
        "ends2": ends_of(instance, query[2]),
        "causes": [cause._asdict() for cause in causes],
        "possible": not why_impossible(instance, query),
    }


def conflicts_text(
    instance: Instance, node: int, robot: int, found: list[Collision], in_colour: bool
) -> str:
    conflicts = count(len(found), "conflict")
    if in_colour:
        conflicts = in_answer_colour(conflicts, collides=bool(found))
    lines = [f"{_stay(instance, node, robot)} has {conflicts}"]
    for other, group in groupby(found, lambda conflict: conflict.robot2):
        nodes = " ".join(str(conflict.node2) for conflict in group)
        lines.append(f"  robot {other} on: {nodes}")
    return "\n".join(lines)


def conflicts_json(node: int, robot: int, found: list[Collision]) -> dict[str, Any]:
    conflicts = [{"node": c.node2, "robot": c.robot2, "line": c.line} for c in found]
    return {"node": node, "robot": robot, "conflicts": conflicts}
