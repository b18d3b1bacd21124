"""What the benchmark runs, and the target of each job."""

import json
import re
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
MRSBE = (Path(sysconfig.get_path("scripts"), "mrsbe"),)
_POLARS = (
    "import sys, polars\n"
    "for path in sys.argv[1:]: polars.read_csv(path, separator=' ', has_header=False)"
)
# Its lazy engine streams the rows, which is its quickest way to write them.
_POLARS_PAIRS = (
    "import sys, polars as pl\n"
    "a, b = (pl.select(pl.int_range(int(n)).alias(f'n{r}'), pl.lit(r).alias(f'r{r}')).lazy()\n"
    "        for r, n in enumerate(sys.argv[1:]))\n"
    "pairs = a.join(b, how='cross').with_columns(f=pl.col('n0') == pl.col('n1'))\n"
    "pairs.sink_csv(sys.stdout.buffer, separator=' ', include_header=False)"
)
_PAIRED_TASKS = 60
"""Two robots that reach this many tasks have about 14 million pairs of nodes."""


class Job(NamedTuple):
    command: tuple[object, ...]
    against: str | None = None
    """The yardstick. With none but with a target, the job prints both times itself."""
    faster: float | None = None
    """The least speed-up over the yardstick."""
    within: float | None = None
    """The most time, as a multiple of the yardstick's."""
    size: float = 1
    """The input's size as a multiple of the yardstick's, for a target by the byte."""
    memory_too: bool = False
    """Whether `within` also bounds the peak memory."""
    most_mb: float | None = None
    exit_code: int = 0
    before: tuple[object, ...] = ()
    tries: int = 1
    """Of so many runs in a round the fastest counts, where one hiccup would decide a short job."""


def output_of(*command: object) -> str:
    return subprocess.check_output(list(map(str, command)), text=True, cwd=ROOT)


def _generate(path: Path, robots: int, tasks: int, *options: object) -> Path:
    output_of(*MRSBE, "generate", "--robots", robots, "--tasks", tasks, *options, "-o", path)
    return path


def _nodes_of(path: Path, robot: int) -> int:
    about = json.loads(output_of(*MRSBE, "parse", path, "--robot", robot, "--format", "json"))
    return 2 + len(about["reach"]) + int(about["moves"])


def make_jobs(
    folder: Path, file: str | None, baseline: str, pair: tuple[str, str] | None, huge: bool
) -> dict[str, Job]:
    large = Path(file or _generate(folder / "large.txt", 4, 792))
    robots, tasks, *query = output_of(
        sys.executable, "-m", "benchmarks.inputs", large, folder
    ).split()
    small = _generate(folder / "small.txt", 2, 20, "--reach", 0.6)
    (runs := folder / "runs").mkdir()
    schedule = output_of(*MRSBE, "validate", "--no-config", "-q", small, "--witness", "-")
    for run in range(1000):
        (runs / f"small.run{run}.txt").write_text(schedule)
    paired = _generate(folder / "paired.txt", 2, _PAIRED_TASKS)
    nodes = [_nodes_of(paired, robot) for robot in (0, 1)]
    if pair is None:
        pair = str(_generate(folder / "two.txt", 2, 792, "--reach", 0.69)), str(folder / "plan.txt")
        output_of(*MRSBE, "validate", pair[0], "--witness", pair[1])
    routes, fixed = folder / "routes.txt", folder / "fixed.txt"
    routes.write_text(re.sub(r"(?m)^(\d+) : .*", r"\1", Path(pair[1]).read_text()))
    logged = folder / "logged.txt"
    with logged.open("w") as log:
        log.writelines(f"iteration {step}: best {10**6 - step}\n" for step in range(200_000))
        log.write(routes.read_text())

    output_of(*MRSBE, "validate", "--no-config", large, "--witness", witness := folder / "own.txt")

    def by_the_byte(name: str, within: float) -> Job:
        files = [*path.iterdir()] if (path := folder / name).is_dir() else [path]
        size = sum(file.stat().st_size for file in files) / large.stat().st_size
        return Job((*check, path), "validate", within=within, size=size)

    def with_a_cause(name: str) -> Job:
        return Job((*check, folder / name), "validate", within=4, most_mb=500, exit_code=1)

    def timed_inside(name: str, within: float) -> Job:
        return Job((sys.executable, "-m", "benchmarks.calls", name, large, queries), within=within)

    plain, check, queries = (
        "plain reader",
        (*MRSBE, "validate", "--no-config"),
        folder / "queries.txt",
    )
    write = (*MRSBE, "generate", "--robots", robots, "--tasks", tasks, "-o", folder / "out.txt")
    tables = (folder / f"{name}.csv" for name in ("ivs", "edges", "collisions"))
    two, packed = "validate, 2 robots", folder / "large.txt.xz"
    tight_limit = f"MRSBE_MAX_SIZE={2 * large.stat().st_size}"  # It refuses a small file's set too.
    jobs = {
        plain: Job((sys.executable, baseline, large)),
        "validate": Job((*check, large), plain, faster=7, most_mb=300),
        "Polars read_csv": Job((sys.executable, "-c", _POLARS, *tables), tries=3),
        "validate, against Polars": Job((*check, large), "Polars read_csv", within=1, tries=3),
        "stats": Job((*MRSBE, "stats", large), plain, faster=7),
        "collide, IV against IV": Job((*MRSBE, "collide", large, *query), plain, faster=14),
        "collide, 1M queries": Job((*MRSBE, "collide", large, "--batch", queries), plain, faster=4),
        "Polars, 14M rows": Job((sys.executable, "-c", _POLARS_PAIRS, *nodes)),
        "collide, 14M pairs": Job(
            (*MRSBE, "collide", paired, "all", 0, "all", 1),
            "Polars, 14M rows",
            within=1,
            most_mb=100,
        ),
        "collide, a set refused": Job(
            ("env", tight_limit, *MRSBE, "collide", large, *["all"] * 4),
            "validate",
            within=1.5,
            exit_code=2,
        ),
        "generate": Job(write, plain, faster=1, most_mb=300),
        "validate, one typo": Job(
            (*check, folder / "typo.txt"), "validate", within=1.5, exit_code=1
        ),
        "validate, fractional-times": with_a_cause("unrounded.txt"),
        "validate, both-orders": with_a_cause("mirrored.txt"),
        "validate, CRLF": Job((*check, folder / "crlf.txt"), "validate", within=1.5),
        "validate, tabs": Job((*check, folder / "tabs.txt"), "validate", within=1.5),
        "validate, %.18e": by_the_byte("exponents.txt", 4),
        "validate, %f": by_the_byte("decimals.txt", 4),
        "validate, quoted cells": by_the_byte("quotes.txt", 2),
        "validate, %+8d": by_the_byte("signs.txt", 4),
        "validate, comments": by_the_byte("comments.txt", 4),
        "validate, 180 files": by_the_byte("many", 3),
        "xz -T1 -dc": Job(("xz", "-T1", "-dc", packed)),
        "validate, xz": Job((*check, packed), "xz -T1 -dc", within=1.35),
        "validate --solvable": Job((*check, "--solvable", large), "validate", within=2),
        "--solvable, obstructed": Job(
            (*check, "--witness", folder / "found.txt", folder / "obstructed.txt"),
            "validate",
            within=10,
        ),
        "stats, against validate": Job((*MRSBE, "stats", large), "validate", within=1.5),
        "verify, large": Job((*MRSBE, "verify", large, witness), "validate", within=1.5),
        "plot, a page": Job(
            (*MRSBE, "plot", large, witness, "-o", folder / "run.html"), "validate", within=3
        ),
        "validate --fix, 1M rows": Job(
            (*check, "--fix", fixed),
            "validate",
            within=5,
            most_mb=400,
            before=("cp", folder / "reversed.txt", fixed),
        ),
        "diff": Job((*MRSBE, "diff", large, folder / "copy.txt"), "validate", within=4),
        "diff --match position": Job(
            (*MRSBE, "diff", large, folder / "copy.txt", "--match", "position"),
            "validate",
            within=4,
        ),
        "fmt": Job((*MRSBE, "fmt", large, "-o", folder / "out.txt"), "validate", within=4),
        "subset, one robot less": Job(
            (
                *MRSBE,
                "subset",
                large,
                "--drop-robots",
                1,
                "--drop-stranded",
                "-o",
                folder / "part.txt",
            ),
            "validate",
            within=3,
            most_mb=400,
        ),
        "import click, numpy": Job((sys.executable, "-c", "import click, numpy"), tries=7),
        "collide, 8 kB": Job(
            (*MRSBE, "collide", small, 8, 0, 13, 1), "import click, numpy", within=1.3, tries=7
        ),
        "verify, 8 kB": Job((*MRSBE, "verify", small, runs / "small.run0.txt"), tries=3),
        "verify, 1,000 schedules": Job((*MRSBE, "verify", small, runs), "verify, 8 kB", within=12),
        "build_instance": timed_inside("build", 1),
        two: Job((*check, pair[0]), tries=3),
        "verify, 2 robots": Job((*MRSBE, "verify", *pair), two, within=1.5, tries=3),
        "verify, no times": Job((*MRSBE, "verify", pair[0], routes), two, within=3),
        "verify, under a long log": Job(
            (*MRSBE, "verify", pair[0], logged, "--ignore", "unused-numbers"),
            "verify, no times",
            within=10,
        ),
        "Instance.collides": timed_inside("collides", 5),
        "collide --stream": timed_inside("stream", 3),
        "tables and matrices": timed_inside("tables", 1),
    }
    if huge:
        tenfold = _generate(folder / "huge.txt", int(robots), round(int(tasks) * 3.02))
        name = f"validate, {tenfold.stat().st_size / large.stat().st_size:.1f}x the size"
        jobs[name] = Job((*check, tenfold), "validate", within=12, memory_too=True)
    return jobs
