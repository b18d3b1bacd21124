"""Joins the page's files and its data into one HTML document."""

import json
import re
import zlib
from base64 import b64encode
from importlib.resources import files
from typing import Any

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, slices
from mrsbe_cli.files.names import bare_name
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.instance.load import CheckedInstance
from mrsbe_cli.instance.places import ends_of
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.model.tables import points_to_draw
from mrsbe_cli.palette import ROBOT_COLOURS
from mrsbe_cli.replay.playback import Playback
from mrsbe_cli.replay.report import (
    escaped,
    instance_errors,
    longest_waits,
    robot_table,
    schedule_findings,
    section,
)
from mrsbe_cli.schedule.timeline import Window
from mrsbe_cli.schedule.verifier import CheckedSchedule
from mrsbe_cli.text import count, file_name, without_folders

_IMPORT = r'(?m)^import \{[^}]*\} from "\./([\w.]+)";\n'
# The collisions are left out of a page where they would be larger than this, unpacked or packed.
_MOST_CELLS, _MOST_PACKED_BYTES = 1 << 27, 1 << 20


def cell_data(graph: Graph) -> dict[str, Any]:
    x, y = points_to_draw(graph).T
    enablers = graph.enabling.enablers_of
    return {
        "x": x.tolist(),
        "y": y.tolist(),
        "times": [f"{time:,}" for time in graph.v_times],
        "reach": [graph.moves.reach_of(robot).tolist() for robot in range(graph.robots)],
        "enablers": [list(dict.fromkeys(enablers[node])) for node in range(graph.vertices)],
        "collisions": _collisions(graph),
    }


def _collisions(graph: Graph) -> dict[str, Any] | None:
    """Pack a V by V matrix of bits for each two robots that collide. None if that is too large."""
    firsts, seconds = graph.collision_set.pairs(0, 2)
    firsts, seconds = firsts[firsts != seconds], seconds[firsts != seconds]
    if len(firsts) * graph.vertices**2 > _MOST_CELLS:
        return None
    packed = zlib.compress(np.packbits(_matrices(graph, firsts, seconds), bitorder="little").data)
    if len(packed) > _MOST_PACKED_BYTES:
        return None
    pairs = np.stack((firsts, seconds), axis=1).tolist()
    return {"pairs": pairs, "bits": b64encode(packed).decode()}


def _matrices(graph: Graph, firsts: Ints, seconds: Ints) -> Bools:
    if (table := graph.collision_set.table()) is not None:
        return table[firsts, :, seconds, :]
    matrices = np.zeros((len(firsts), graph.vertices, graph.vertices), bool)
    pair_keys = firsts * graph.robots + seconds
    for part in slices(len(graph.ordered_collisions.node1)):
        node1, robot1, node2, robot2 = (c[part].astype(np.intp) for c in graph.ordered_collisions)
        pair = np.searchsorted(pair_keys, robot1 * graph.robots + robot2)
        are_two = robot1 != robot2
        matrices[pair[are_two], node1[are_two], node2[are_two]] = True
    return matrices


def page(
    instance: Instance,
    checked_instance: CheckedInstance,
    checked: CheckedSchedule | None,
    verdict: tuple[str, str],
    window: Window,
    place: tuple[int, int] | None,
) -> tuple[bytes, bool]:
    """Make the page, and say whether it has the collisions.

    `verdict` is the schedule's in words, and its details. `place` is the node and the robot that
    are chosen when the page opens.
    """
    cell = cell_data(graph_of(instance))
    chosen = None
    if place:
        node, robot = place
        instance.conflicts(node, robot)  # Raises QueryError for what cannot be asked about.
        chosen = {"nodes": ends_of(instance, node), "robot": robot}
    playback = Playback(checked) if checked else None
    data = {
        "colours": ROBOT_COLOURS,
        "cell": cell,
        "playback": playback.data(window) if playback else None,
        "chosen": chosen,
    }
    errors = instance_errors(checked_instance)
    findings = section("instance-errors", "Errors of the instance", errors)
    figures = robot_table(graph_of(instance), checked)
    if checked and playback:
        findings += section("findings", "Findings", schedule_findings(checked))
        waits = longest_waits(checked, playback.pauses_by_stay.values(), playback.chain)
        figures += section("waits", "Longest waits", waits)
    heading, summary = _names(instance, checked, verdict)
    parts = {
        "title": escaped(f"{heading}: {verdict[0]}" if checked else heading),
        "heading": escaped(heading) + (_marked(verdict[0], checked) if checked else ""),
        "summary": escaped(summary),
        "findings": findings,
        "figures": figures,
        "style": _read("style.css"),
        # With no `<` in it, no text from a file can end the element that holds it.
        "data": json.dumps(data, separators=(",", ":")).replace("<", r"\u003c"),
        "script": _with_imports("main.js", set()),
    }
    # In one pass, so that nothing in the data is taken for a slot.
    html = re.sub(r"/\* slot: (\w+) \*/", lambda slot: parts[slot[1]], _read("index.html"))
    return html.encode(), cell["collisions"] is not None


def _names(
    instance: Instance, checked: CheckedSchedule | None, verdict: tuple[str, str]
) -> tuple[str, str]:
    """Word the heading and the line below it, so that each verdict stands by what it is about."""
    name, file = without_folders(instance.name), file_name(instance.path)
    about = f"{count(instance.robots, 'robot')}, {count(instance.tasks, 'task')}"
    if instance.first_error:
        about += ", and errors of its own"
    if checked is None:
        return name, f"Instance {file}: {about}."
    named = file if name in (file, bare_name(file)) else f"{file} ({name})"
    details = verdict[1]
    summary = f"{details[:1].upper()}{details[1:]}. " if details else ""
    return (
        f"Schedule {file_name(checked.verdict.path)}",
        f"{summary}Instance {named}: {about}.",
    )


def _marked(words: str, checked: CheckedSchedule) -> str:
    """Set the verdict apart. A browser highlights a `mark` even where styles are blocked."""
    tag = "strong" if checked.verdict else "mark"
    return f": <{tag}>{escaped(words)}</{tag}>"


def _read(name: str) -> str:
    return (files("mrsbe_cli.replay") / "page" / name).read_text("utf-8")


def _with_imports(name: str, included: set[str]) -> str:
    """Put a module behind those that it imports, as one script. Their top names must differ."""
    if name in included:
        return ""
    included.add(name)
    source = _read(name)
    before = "".join(_with_imports(other, included) for other in re.findall(_IMPORT, source))
    return before + re.sub(r"(?m)^export ", "", re.sub(_IMPORT, "", source))
