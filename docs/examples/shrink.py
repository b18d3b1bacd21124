"""Shrinks an instance for as long as a test still fails on it.

Usage: python shrink.py INSTANCE OUT COMMAND...

COMMAND gets the path of an instance as its last argument. It fails if its exit code is not 0.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from mrsbe_cli import Instance, QueryError, read_instance, write_instance


def fails(instance: Instance, command: list[str]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        write_instance(instance, path := Path(folder, "part.txt"))
        return subprocess.run([*command, path], capture_output=True, check=False).returncode != 0


def without(instance: Instance, tasks: range) -> Instance | None:
    """Drop some tasks, but for those that the others need. Gives None if that gains nothing."""
    others = set(instance.task_labels) - set(tasks)
    try:
        part = instance.subset(tasks=others, with_enablers=True, drop_stranded=True).instance
    except QueryError:  # No task is left.
        return None
    return part if part.tasks < instance.tasks and not part.first_error else None


def shrink(instance: Instance, command: list[str]) -> Instance:
    """Try to drop each half of the tasks, then each quarter, and so on down to single ones."""
    size = instance.tasks
    while size > 1:
        size = (min(size, instance.tasks) + 1) // 2
        # From the last task down, so that a drop leaves the labels that are still to be tried.
        for first in reversed(instance.task_labels[::size]):
            part = without(instance, range(first, first + size))
            if part and fails(part, command):
                instance = part
    return instance


def with_short_chains(instance: Instance) -> Instance:
    """Let each task that a start enables enable all others too, so that few need to stay."""
    enablers = {task: instance.enablers(task) for task in instance.task_labels}
    firsts = {task for robot in range(instance.robots) for task in instance.enables(2 * robot)}
    more = {task: sorted(firsts.union(nodes) - {task}) for task, nodes in enablers.items() if nodes}
    return instance.replace(enablers=more)


def main(source: str, target: str, *command: str) -> None:
    instance = read_instance(source)
    if not fails(instance, list(command)):
        sys.exit(f"the test passes on {source}, so there is nothing to look for")
    small = shrink(instance, list(command))
    if fails(relaxed := with_short_chains(small), list(command)):
        smaller = shrink(relaxed, list(command))
        if smaller.tasks < small.tasks:
            small = smaller
            print("some tasks were given further enablers, to shorten their chains")
    write_instance(small, target)
    print(f"{target} has {small.tasks} of {instance.tasks} tasks, and the test still fails on it")


if __name__ == "__main__":
    main(*sys.argv[1:])
