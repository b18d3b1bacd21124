"""A panel as instance data, part by part, so that no size has to fit in memory."""

from collections.abc import Iterator

import numpy as np

from mrsbe_cli.generator.panel import SCALE, Panel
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
