"""Writes a panel as an instance file, after making sure that the reader could take it."""

from collections.abc import Iterator

import numpy as np

from mrsbe_cli.arrays import Ints
from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.generator.panel import SCALE, Panel
from mrsbe_cli.generator.settings import Settings
from mrsbe_cli.read import keywords
from mrsbe_cli.read.limits import LINE_VARIABLE, SIZE_VARIABLE, current_limits, past_limit
from mrsbe_cli.read.source import Progress
from mrsbe_cli.write.canonical import header, heading, iv_rows, line, robot_line
from mrsbe_cli.write.rows import Layout, format_rows, formatted_size, joined, row_count


def generate(settings: Settings, progress: Progress | None = None) -> Iterator[bytes]:
    """Refuses a size past the limits at once, not when the first bytes are asked for."""
    limits = current_limits()
    too_large = MrsbeError(past_limit("this instance would be", limits.size, SIZE_VARIABLE))
    label_digits = len(str(2 * settings.robots + settings.tasks))
    longest_line = max(60, (settings.neighbours + 2) * (label_digits + 1))
    if longest_line > limits.line:
        raise MrsbeError(past_limit("its lines could be", limits.line, LINE_VARIABLE))

    # A first bound, before any memory is spent: the average label is at most two digits short.
    moves = settings.robots * settings.reached**2
    short_label = max(1, label_digits - 2)
    least = moves * (9 + 2 * short_label + 2 * max(1, len(str(moves)) - 2))
    if least > limits.size:
        raise too_large
    panel = Panel(settings)
    collisions = 0
    for *_, counts in panel.close_pairs():
        collisions += int(counts.sum())
        if least + collisions * (6 + 2 * short_label) > limits.size:
            raise too_large

    rows = 2 * (moves + settings.robots * settings.reached) + collisions
    other_lines = 10 + 4 * settings.robots + 2 * settings.tasks
    # No row of numbers is near 40 bytes; only a file close to the limit needs measuring.
    if 40 * rows + longest_line * other_lines > limits.size:
        size = 0
        for part in _parts(panel):
            size += len(part) if isinstance(part, bytes) else formatted_size(part)
            if size > limits.size:
                raise too_large
    return _formatted(panel, rows, progress)


def _formatted(panel: Panel, rows: int, progress: Progress | None) -> Iterator[bytes]:
    done = 0
    for part in _parts(panel):
        if isinstance(part, bytes):
            yield part
            continue
        yield from format_rows(part)
        done += row_count(part)
        if progress:
            progress(done, rows)


def _parts(panel: Panel) -> Iterator[bytes | Layout]:
    settings, vertices = panel.settings, len(panel.x)
    yield header(settings.name, vertices, settings.robots)
    yield b"".join(
        line("V", label, f"{x / SCALE:g}", f"{y / SCALE:g}", time)
        for label, (x, y) in enumerate(zip(panel.x.tolist(), panel.y.tolist(), strict=True))
        for time in [1 if label < panel.first_task else settings.service_time]
    )
    for _, tails, ivs, heads in _edges(panel):
        yield iv_rows(ivs, panel.travel_times(tails, heads))
    yield heading(keywords.EDGE)
    headed = None
    for robot, *columns in _edges(panel):
        if robot != headed:
            yield robot_line(headed := robot)
        yield joined(columns)
    yield heading(keywords.COLLISION)
    yield from map(joined, panel.collisions())
    yield heading(keywords.ENABLER)
    yield b"".join(line(*row) for row in panel.enabler_rows())
    yield heading(keywords.START_END)
    yield b"".join(line(robot, 2 * robot, 2 * robot + 1) for robot in range(settings.robots))


def _edges(panel: Panel) -> Iterator[tuple[int, Ints, Ints, Ints]]:
    label = len(panel.x)
    for robot in range(panel.settings.robots):
        for tails, heads in panel.moves(robot):
            yield robot, tails, np.arange(label, label + len(tails)), heads
            label += len(tails)
