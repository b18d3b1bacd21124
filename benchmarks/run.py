"""Times each job beside its baseline, and exits 1 if a target is missed.

This process stays small and imports no NumPy, because a child's peak memory starts from its
parent's.
"""

import compileall
import os
import platform
import subprocess
import sys
import tempfile
import time
from importlib.metadata import version
from pathlib import Path
from statistics import median
from typing import NamedTuple

import click

from benchmarks.jobs import ROOT, Job, make_jobs, output_of

FILE = click.Path(exists=True, dir_okay=False, resolve_path=True)


class Cost(NamedTuple):
    seconds: float
    mb: float
    own_yardstick: float = 0
    median_seconds: float = 0


def measure(job: Job) -> Cost:
    return min(_measure_once(job) for _ in range(job.tries))


def _measure_once(job: Job) -> Cost:
    if sys.platform == "win32":
        raise click.ClickException("the benchmark needs os.wait4 for a child's peak memory")
    if job.within and not job.against:
        ours, theirs = map(float, output_of(*job.command).split())
        return Cost(ours, 0, theirs)
    if job.before:
        output_of(*job.before)
    start = time.perf_counter()
    command, unseen = list(map(str, job.command)), subprocess.DEVNULL
    process = subprocess.Popen(command, stdout=unseen, stderr=unseen, cwd=ROOT)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != job.exit_code:
        raise click.ClickException(f"{job.command} exited with {process.returncode}")
    return Cost(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)


def sum_up(costs: list[Cost]) -> Cost:
    """Judge by the least time, since a busy machine only adds to it, and the median memory."""
    seconds, mb, own_yardstick, _ = zip(*costs, strict=True)
    return Cost(min(seconds), median(mb), min(own_yardstick), median(seconds))


def judge(job: Job, cost: Cost, costs: dict[str, Cost]) -> tuple[str, str, bool]:
    """The ratio, the target, and whether it is met."""
    other = costs[job.against] if job.against else Cost(cost.own_yardstick, 0)
    fits = job.most_mb is None or cost.mb <= job.most_mb
    room = f", {job.most_mb} MB" if job.most_mb else ""
    if job.faster:
        speed = other.seconds / cost.seconds
        return f"{speed:.1f}x faster", f">= {job.faster}x{room}", fits and speed >= job.faster
    if not job.within:
        return "", "", True
    ratio = cost.seconds / other.seconds / job.size
    text = f"{ratio:.2f}x " + ("the time" if job.size == 1 else "a byte")
    if job.memory_too:
        text, fits = (
            f"{ratio:.1f}x, memory {cost.mb / other.mb:.1f}x",
            cost.mb / other.mb <= job.within,
        )
    return text, f"<= {job.within}x{room}", fits and ratio <= job.within


@click.command()
@click.argument("file", type=FILE, required=False)
@click.option("--baseline", type=FILE, default=str(ROOT / "benchmarks" / "baseline.py"))
@click.option("--verify", "pair", type=FILE, nargs=2, metavar="INSTANCE SCHEDULE")
@click.option("--rounds", type=click.IntRange(1), default=5, show_default=True)
@click.option("--huge/--no-huge", default=True, help="Whether to write and check about 1 GB.")
def main(
    file: str | None, baseline: str, pair: tuple[str, str] | None, rounds: int, huge: bool
) -> None:
    """Benchmark on FILE (unpacked, two robots or more), or on a generated 99 MB instance."""
    # As the command does, so that the yardstick gains as much from it.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    compileall.compile_dir(ROOT / "mrsbe_cli", quiet=1)  # As an installed package is.
    with tempfile.TemporaryDirectory() as folder:
        jobs = make_jobs(Path(folder), file, baseline, pair, huge)
        if sys.platform != "win32":
            os.sync()
        # Round by round, so that a slow spell of the machine hits every job alike.
        runs = [{name: measure(job) for name, job in jobs.items()} for _ in range(rounds)]
    costs = {name: sum_up([run[name] for run in runs]) for name in jobs}
    click.echo(
        f"Python {platform.python_version()}, NumPy {version('numpy')}, {platform.machine()}, "
        f"{os.cpu_count()} cores, seconds in {rounds} rounds\n"
        f"{'job':28}{'fastest':>8}{'median':>8}{'MB':>6}  {'ratio':21}target"
    )
    verdicts = []
    for name, job in jobs.items():
        cost = costs[name]
        ratio, target, is_met = judge(job, cost, costs)
        verdicts.append(is_met)
        times = f"{cost.seconds:8.3f}{cost.median_seconds:8.3f}"
        row = f"{name:28}{times}{round(cost.mb) or '':6}  {ratio:21}{target}"
        click.echo(row.rstrip() + ("" if is_met else "  MISSED"))
    sys.exit(0 if all(verdicts) else 1)


if __name__ == "__main__":
    main()
