"""Joins the page's files and its data into one HTML document."""

import json
import re
from importlib.resources import files

from mrsbe_cli.files.names import bare_name
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.instance.load import CheckedInstance
from mrsbe_cli.instance.places import ends_of
from mrsbe_cli.palette import ROBOT_COLOURS
from mrsbe_cli.replay import moments
from mrsbe_cli.replay.cell import cell_data
from mrsbe_cli.replay.playback import Playback
from mrsbe_cli.replay.report import escaped, robot_table, section
from mrsbe_cli.schedule.verifier import CheckedSchedule
from mrsbe_cli.schedule.window import Window
from mrsbe_cli.text import count, file_name, without_folders

_IMPORT = r'(?m)^import \{[^}]*\} from "\./([\w.]+)";\n'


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
    errors = moments.instance_errors(checked_instance)
    findings = section("instance-errors", "Errors of the instance", errors)
    figures = robot_table(graph_of(instance), checked)
    if checked and playback:
        findings += section("findings", "Findings", moments.findings(checked))
        waits = moments.longest_waits(checked, playback.pauses_by_stay.values(), playback.chain)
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
