"""The answers of `collide`. They do without rich: loading it would outlast a small query."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

import numpy as np

from mrsbe_cli.arrays import Bools, Ints
from mrsbe_cli.instance.instance import Collision, Instance
from mrsbe_cli.render.paint import in_answer_colour
from mrsbe_cli.text import count, iv_name, printable

if TYPE_CHECKING:
    from mrsbe_cli.instance.queries import Batch

_QUERY_KEYS = Collision._fields[:4]


def _as_listed(cause: Collision) -> str:
    """Spell a collision as a file has it, with the lower robot first."""
    row = cause[:4] if cause.robot1 < cause.robot2 else cause[2:4] + cause[:2]
    return " ".join(map(str, row))


def _ends(instance: Instance, node: int) -> list[int]:
    return list(instance.move(node)[1:]) if node >= instance.vertices else [node]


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
        "ends1": _ends(instance, query[0]),
        "ends2": _ends(instance, query[2]),
        "causes": [cause._asdict() for cause in causes],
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


def batch_output(batch: "Batch", as_json: bool) -> Iterator[bytes]:
    from mrsbe_cli.write.rows import format_rows, joined, json_items

    queries, moves, answers = batch
    words = np.array([b"false}", b"true}"] if as_json else [b"false\n", b"true\n"], "S8")
    verdicts = words.take(answers.view(np.uint8))
    if moves and not as_json:
        asked: list[bytes | Ints] = []
        for (is_move, tails, heads), robots in zip(moves, queries[1::2], strict=True):
            asked += [tails, _colon_and_head(is_move, heads), b" ", robots, b" "]
        yield from format_rows([*asked, verdicts])
        return
    if not as_json:
        yield from format_rows([*joined(queries, end=b" "), verdicts])
        return
    layout: list[bytes | Ints] = []
    for key, column in zip(_QUERY_KEYS, queries, strict=True):
        layout += [(b", " if layout else b",\n{") + f'"{key}": '.encode(), column]
    yield b'{"queries": ['
    yield from json_items([*layout, b', "collides": ', verdicts])
    yield b"\n]}\n"


def _colon_and_head(is_move: Bools, heads: Ints) -> Ints:
    texts = np.array([b"", *(b":%d" % head for head in range(int(heads.max()) + 1))])
    return texts.take((heads.astype(np.intp) + 1) * is_move)
