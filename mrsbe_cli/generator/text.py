"""Writes a panel as an instance file, after making sure that the reader could take it."""

from collections.abc import Iterator

import numpy as np

from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.files.limits import LINE_VARIABLE, SIZE_VARIABLE, current_limits, past_limit
from mrsbe_cli.files.source import Progress
from mrsbe_cli.generator.panel import SCALE, Panel, Recipe
from mrsbe_cli.model.data import (
    Collisions,
    EdgeRun,
    Edges,
    Enablers,
    InstanceData,
    Ivs,
    StartEnds,
    VNodes,
)
from mrsbe_cli.write.canonical import as_bytes, pieces
from mrsbe_cli.write.rows import formatted_size, row_count


def parts(panel: Panel) -> Iterator[InstanceData]:
    recipe, labels = panel.recipe, np.arange(len(panel.x))
    empty = InstanceData(recipe.name, recipe.robots, len(labels))
    times = np.where(labels < panel.first_task, 1, recipe.service_time)
    yield empty._replace(v_nodes=VNodes(labels, panel.x / SCALE, panel.y / SCALE, times))
    for _, (tails, ivs, heads) in _edges(panel):
        yield empty._replace(ivs=Ivs(ivs, panel.travel_times(tails, heads)))
    for robot, edges in _edges(panel):
        yield empty._replace(edges=edges, edge_runs=(EdgeRun(robot, len(edges.iv)),))
    for columns in panel.collisions():
        yield empty._replace(collisions=Collisions(*columns))
    enablers = Enablers.from_rows(panel.enabler_rows())
    yield empty._replace(enablers=enablers, start_ends=StartEnds.of(recipe.robots))


def _edges(panel: Panel) -> Iterator[tuple[int, Edges]]:
    label = len(panel.x)
    for robot in range(panel.recipe.robots):
        for tails, heads in panel.moves(robot):
            yield robot, Edges(tails, np.arange(label, label + len(tails)), heads)
            label += len(tails)


def generate(recipe: Recipe, progress: Progress | None = None) -> Iterator[bytes]:
    """Give the bytes of an instance. A size past the limits is refused before the first."""
    limits = current_limits()
    too_large = MrsbeError(past_limit("this instance would be", limits.size, SIZE_VARIABLE))
    label_digits = len(str(2 * recipe.robots + recipe.tasks))
    longest_line = max(60, (recipe.neighbours + 2) * (label_digits + 1))
    if longest_line > limits.line:
        raise MrsbeError(past_limit("its lines could be", limits.line, LINE_VARIABLE))

    # A first bound, before any memory is spent: the average label is at most two digits short.
    moves = recipe.robots * recipe.reached**2
    short_label = max(1, label_digits - 2)
    least = moves * (9 + 2 * short_label + 2 * max(1, len(str(moves)) - 2))
    if least > limits.size:
        raise too_large
    panel = Panel(recipe)
    collisions = 0
    for *_, counts in panel.close_pairs():
        collisions += int(counts.sum())
        if least + collisions * (6 + 2 * short_label) > limits.size:
            raise too_large

    rows = 2 * (moves + recipe.robots * recipe.reached) + collisions
    other_lines = 10 + 4 * recipe.robots + 2 * recipe.tasks
    # No row of numbers is near 40 bytes; only a file close to the limit needs measuring.
    if 40 * rows + longest_line * other_lines > limits.size:
        size = 0
        for part in pieces(parts(panel)):
            size += len(part) if isinstance(part, bytes) else formatted_size(part)
            if size > limits.size:
                raise too_large
    return _formatted(panel, rows, progress)


def _formatted(panel: Panel, rows: int, progress: Progress | None) -> Iterator[bytes]:
    done = 0
    for piece in pieces(parts(panel)):
        yield from as_bytes([piece])
        if progress and not isinstance(piece, bytes):
            done += row_count(piece)
            progress(min(done, rows), rows)
