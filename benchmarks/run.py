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

ROOT = Path(__file__).parent.parent
MRSBE = (sys.executable, "-m", "mrsbe_cli")
FILE = click.Path(exists=True, dir_okay=False, resolve_path=True)


class Job(NamedTuple):
    command: tuple[object, ...]
    against: str | None = None
    faster: float | None = None
    """The least speed-up over `against`."""
    within: float | None = None
    """The most time, as a multiple of `against`."""
    memory_too: bool = False
    """Whether `within` also bounds the peak memory."""
    most_mb: float | None = None
    exit_code: int = 0


class Cost(NamedTuple):
    seconds: float
    mb: float


def measure(job: Job) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(list(map(str, job.command)), stdout=subprocess.DEVNULL, cwd=ROOT)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != job.exit_code:
        raise click.ClickException(f"{job.command} exited with {process.returncode}")
    return Cost(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)


def output_of(*command: object) -> str:
    return subprocess.check_output(list(map(str, command)), text=True, cwd=ROOT)


def generate(path: Path, robots: int, tasks: int, *options: object) -> Path:
    output_of(*MRSBE, "generate", "--robots", robots, "--tasks", tasks, *options, "-o", path)
    return path


def make_jobs(
    folder: Path, file: str | None, baseline: str, pair: tuple[str, str] | None, huge: bool
) -> dict[str, Job]:
    large = file or generate(folder / "large.txt", 4, 792)
    robots, tasks, *query = output_of(
        sys.executable, "-m", "benchmarks.inputs", large, folder
    ).split()
    small = generate(folder / "small.txt", 2, 20, "--reach", 0.6)
    if pair is None:
        pair = str(generate(folder / "two.txt", 2, 792, "--reach", 0.69)), str(folder / "plan.txt")
        Path(pair[1]).write_text(output_of(sys.executable, "-m", "benchmarks.scheduler", pair[0]))
    plain, check = "plain reader", (*MRSBE, "validate")
    batch = (*MRSBE, "collide", large, "--batch", folder / "queries.txt")
    write = (*MRSBE, "generate", "--robots", robots, "--tasks", tasks, "-o", folder / "out.txt")
    jobs = {
        plain: Job((sys.executable, baseline, large)),
        "validate": Job((*check, large), plain, faster=7, most_mb=300),
        "stats": Job((*MRSBE, "stats", large), plain, faster=7),
        "collide, IV against IV": Job((*MRSBE, "collide", large, *query), plain, faster=14),
        "collide, 1M queries": Job(batch, plain, faster=4),
        "validate, one typo": Job(
            (*check, folder / "typo.txt"), "validate", within=1.5, exit_code=1
        ),
        "validate, CRLF": Job((*check, folder / "crlf.txt"), "validate", within=1.5),
        "validate, tabs": Job((*check, folder / "tabs.txt"), "validate", within=1.5),
        "generate": Job(write, plain, faster=1, most_mb=300),
        "import click, numpy": Job((sys.executable, "-c", "import click, numpy")),
        "collide, 8 kB": Job(
            (*MRSBE, "collide", small, 12, 0, 13, 1), "import click, numpy", within=1.3
        ),
        "validate, 2 robots": Job((*check, pair[0])),
        "verify, 2 robots": Job((*MRSBE, "verify", *pair), "validate, 2 robots", within=1.5),
    }
    if huge:
        tenfold = generate(folder / "huge.txt", int(robots), round(int(tasks) * 3.02))
        size = tenfold.stat().st_size / Path(large).stat().st_size
        jobs[f"validate, {size:.1f}x the size"] = Job(
            (*check, tenfold), "validate", within=12, memory_too=True
        )
    return jobs


def judge(job: Job, cost: Cost, costs: dict[str, Cost]) -> tuple[str, str, bool]:
    """The ratio, the target, and whether it is met."""
    if job.against is None:
        return "", "", True
    other = costs[job.against]
    time_ratio, memory_ratio = cost.seconds / other.seconds, cost.mb / other.mb
    if job.faster:
        fits = job.most_mb is None or cost.mb <= job.most_mb
        target = f">= {job.faster}x" + (f", {job.most_mb} MB" if job.most_mb else "")
        return f"{1 / time_ratio:.1f}x faster", target, fits and 1 / time_ratio >= job.faster
    assert job.within
    if job.memory_too:
        ratio = f"{time_ratio:.1f}x, memory {memory_ratio:.1f}x"
        return ratio, f"<= {job.within}x", max(time_ratio, memory_ratio) <= job.within
    return f"{time_ratio:.2f}x the time", f"<= {job.within}x", time_ratio <= job.within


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
    compileall.compile_dir(ROOT / "mrsbe_cli", quiet=1)  # As an installed package is.
    with tempfile.TemporaryDirectory() as folder:
        jobs = make_jobs(Path(folder), file, baseline, pair, huge)
        os.sync()
        # Round by round, so that a slow spell of the machine hits every job alike.
        runs = [{name: measure(job) for name, job in jobs.items()} for _ in range(rounds)]
    costs = {
        name: Cost(*map(median, zip(*(run[name] for run in runs), strict=True))) for name in jobs
    }
    click.echo(
        f"Python {platform.python_version()}, NumPy {version('numpy')}, {platform.machine()}, "
        f"{os.cpu_count()} cores, median of {rounds}\n"
        f"{'job':25}{'seconds':>8}{'MB':>6}  {'ratio':21}target"
    )
    verdicts = []
    for name, job in jobs.items():
        cost = costs[name]
        ratio, target, is_met = judge(job, cost, costs)
        verdicts.append(is_met)
        row = f"{name:25}{cost.seconds:8.3f}{cost.mb:6.0f}  {ratio:21}{target}"
        click.echo(row.rstrip() + ("" if is_met else "  MISSED"))
    sys.exit(0 if all(verdicts) else 1)


if __name__ == "__main__":
    main()
