"""Solves a small instance with OR-Tools' CP-SAT, and has mrsbe verify the result.

Usage: python cp_sat.py cell.txt [results/cell.txt] [--time-limit SECONDS]
The model leaves out the order of steps within one instant, which matters only for times of 0.
"""

import argparse
import sys
from typing import Any

from ortools.sat.python import cp_model

from mrsbe_cli import Instance, read_instance, verify, write_schedule


def solve(cell: Instance, seconds: float) -> tuple[list[list[tuple[int, int]]], bool]:
    """Find the best routes in the time given, and say whether they are proved optimal."""
    model = cp_model.CpModel()
    robots, nodes, edges = range(cell.robots), range(cell.vertices), cell.edge_table()
    horizon = int(cell.node_table()["time"].sum() + cell.vertices * edges["time"].max())

    # A robot holds a V node from setting out for it until it arrives at the next one.
    held, entered, left, freed = (
        [model.new_int_var(0, horizon + 1, "") for _ in nodes] for _ in range(4)
    )
    makespan = model.new_int_var(0, horizon, "makespan")
    does = {(r, task): model.new_bool_var("") for r in robots for task in cell.reach(r)}
    chosen: dict[tuple[int, int, int], Any] = {}
    for robot in robots:
        start, terminal, times = 2 * robot, 2 * robot + 1, cell.travel_times(robot)
        times[start, terminal] = 0  # An idle robot needs no move.
        arcs: list[Any] = [(terminal, start, True)]
        arcs += [(task, task, ~does[robot, task]) for task in cell.reach(robot)]
        work: Any = cell.time(start)
        for tail, head in zip(*(ends.tolist() for ends in (times >= 0).nonzero()), strict=True):
            chosen[robot, tail, head] = move = model.new_bool_var("")
            arcs.append((tail, head, move))
            model.add(held[head] == left[tail]).only_enforce_if(move)
            model.add(entered[head] >= left[tail] + int(times[tail, head])).only_enforce_if(move)
            model.add(freed[tail] == entered[head]).only_enforce_if(move)
            service = 0 if head == terminal else cell.time(head)
            work += move * int(times[tail, head] + service)
        # With no move in between, an idle robot leaves its start only as it enters its terminal.
        is_idle = chosen[robot, start, terminal]
        model.add(left[start] == entered[terminal]).only_enforce_if(is_idle)
        model.add_circuit(arcs)
        model.add(held[start] + entered[start] == 0)
        model.add(freed[terminal] == horizon + 1)
        model.add(makespan >= entered[terminal])
        model.add(makespan >= work)  # Implied, but it gives the solver its bound.
        model.add(left[start] >= cell.time(start))

    for task in cell.task_labels:
        model.add_exactly_one(does[robot, task] for robot in cell.reached_by(task))
        model.add(left[task] >= entered[task] + cell.time(task))
        enablers = [node for node in cell.enablers(task) if cell.kind(node) != "terminal"]
        used = [model.new_bool_var("") for _ in enablers]
        if used:
            model.add_bool_or(used)
        for enabler, is_used in zip(enablers, used, strict=True):
            model.add(entered[task] >= left[enabler]).only_enforce_if(is_used)

    for a, r, b, s in zip(*(c.tolist() for c in cell.collision_table().values()), strict=True):
        if a != b and r in cell.reached_by(a) and s in cell.reached_by(b):
            both, a_first = [does.get((r, a), True), does.get((s, b), True)], model.new_bool_var("")
            model.add(freed[a] <= held[b]).only_enforce_if([*both, a_first])
            model.add(freed[b] <= held[a]).only_enforce_if([*both, ~a_first])

    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 8
    solver.parameters.max_time_in_seconds = seconds
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        sys.exit("no schedule was found")

    following = {tail: head for (_, tail, head), move in chosen.items() if solver.value(move)}
    routes = [[(2 * robot, 0)] for robot in robots]
    for robot, route in enumerate(routes):
        while (tail := route[-1][0]) in following:
            head = following[tail]
            if (tail, head) != (2 * robot, 2 * robot + 1):
                route.append((cell.iv(robot, tail, head), solver.value(left[tail])))
            route.append((head, solver.value(entered[head])))
    return routes, status == cp_model.OPTIMAL


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("instance")
    parser.add_argument("schedule", nargs="?", help="the file to write the schedule to")
    parser.add_argument("--time-limit", type=float, default=float("inf"), metavar="SECONDS")
    arguments = parser.parse_args()
    instance = read_instance(arguments.instance)
    schedule, is_optimal = solve(instance, arguments.time_limit)
    verdict = verify(instance, schedule)
    if arguments.schedule:
        write_schedule(schedule, arguments.schedule)
    print("valid" if verdict else "invalid", verdict.makespan, "optimal" if is_optimal else "")
    sys.exit(not verdict)
