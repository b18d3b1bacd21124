"""Joins the page's files and its data into one HTML document."""

import json
import re
from importlib.resources import files

from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.palette import ROBOT_COLOURS
from mrsbe_cli.replay.cell import cell_data
from mrsbe_cli.replay.story import Story
from mrsbe_cli.schedule.verifier import CheckedSchedule
from mrsbe_cli.schedule.window import Window
from mrsbe_cli.text import count, printable

_IMPORT = r'(?m)^import \{[^}]*\} from "\./([\w.]+)";\n'


def page(
    instance: Instance,
    checked: CheckedSchedule | None,
    verdict: str,
    window: Window,
    place: tuple[int, int] | None,
) -> tuple[bytes, bool]:
    """Make the page, and say whether it has the collisions.

    `place` is the node and the robot that are chosen when it opens.
    """
    cell = cell_data(graph_of(instance))
    chosen = None
    if place:
        node, robot = place
        instance.conflicts(node, robot)  # Raises QueryError for what cannot be asked about.
        ends = [node] if node < instance.vertices else list(instance.move(node)[1:])
        chosen = {"nodes": ends, "robot": robot}
    data = {
        "name": printable(instance.name),
        "sizes": f"{count(instance.robots, 'robot')}, {count(instance.tasks, 'task')}",
        "verdict": verdict,
        "colours": ROBOT_COLOURS,
        "cell": cell,
        "story": Story(checked).data(window) if checked else None,
        "chosen": chosen,
    }
    parts = {
        "style": _read("style.css"),
        # With no `<` in it, no text from a file can end the element that holds it.
        "data": json.dumps(data, separators=(",", ":")).replace("<", r"\u003c"),
        "script": _with_imports("main.js", set()),
    }
    # In one pass, so that nothing in the data is taken for a slot.
    html = re.sub(r"/\* slot: (\w+) \*/", lambda slot: parts[slot[1]], _read("index.html"))
    return html.encode(), cell["collisions"] is not None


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
