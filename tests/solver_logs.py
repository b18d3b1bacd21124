"""Progress logs as solvers print them, around routes that have no times."""

import json

TEXT_LINES = [
    "iter {n} best {best} time {clock}",
    "[12:{minute:02}:{second:02}] iteration {n}: makespan bound {best}, elapsed time {clock}s",
    "Start {n}: incumbent {best} after {clock} ms, restarts 0",
    "start {n}: cost {best}",
    "start {n}: {noise}",
    "start[{n}] {noise}",
    "{n} {best}",
    "{n},{noise}",
    "Start time: 12:{minute:02}:{second:02}",
    "t={clock} best={best}",
    "time {clock}",
    "# {n} {best} {clock}",
    "H {n} 0 {best}.00000 201.50000 12.0% - {clock}s",
    "  {n}  {best}  {clock}",
    '{{"iter": {n}, "node": {n}, "steps": {n}, "time": {clock}}}',
]
JSON_HISTORIES = [
    lambda rows: {"history": rows},
    lambda rows: {"times": [row["noise"] for row in rows]},
    lambda rows: {"starts": {row["iter"]: row["noise"] for row in rows}},
    lambda rows: {"start_times": [row["time"] for row in rows]},
    lambda rows: {"time_history": [row["time"] for row in rows]},
    lambda rows: {"trace": [[row["iter"], row["best"], row["time"]] for row in rows]},
    lambda rows: {"time_by_iteration": {row["iter"]: row["time"] for row in rows}},
    lambda rows: {"log": [f"iter {row['iter']} time {row['time']}" for row in rows]},
    lambda rows: {"log": {key: [row[key] for row in rows] for key in ("iter", "best", "time")}},
]


def progress(chance, length):
    """The counter starts anywhere, and the clock is coarse or fine, or times single iterations."""
    first, stride = chance.choice([0, 0, 1, 4, 8]), chance.choice([1, 1, 10])
    pace = chance.choice([0, 0.13, 0.4, 17])
    clocks = [round(n * pace, 2 if pace == 0.13 else None) for n in range(length)]
    if chance.random() < 0.2:
        clocks = [round(chance.random(), 3) for _ in clocks]
    return [
        {
            "iter": first + n * stride,
            "best": 90_000 - n,
            "time": clock,
            "noise": chance.randint(500, 999),
        }
        for n, clock in enumerate(clocks)
    ]


def logged(routes, chance, length):
    rows = progress(chance, length)
    document = {"routes": [{"robot": r, "steps": steps} for r, steps in enumerate(routes)]}
    if chance.random() < 0.35:
        document |= chance.choice(JSON_HISTORIES)(rows)
        return json.dumps(document, indent=chance.choice([None, 1]))
    form, lines = chance.choice(TEXT_LINES), []
    for row in rows:
        minute, second = divmod(int(row["time"]), 60)
        clock = f"{row['time']}" if form[0] != " " else f"{row['time']:.2f}"
        lines.append(form.format(n=row["iter"], clock=clock, minute=minute, second=second, **row))
    log = chance.choice(["", "Iter Best Time\n", "Times:\n"]) + "".join(
        f"{line}\n" for line in lines
    )
    labels = [" ".join(map(str, route)) for route in routes]
    body = chance.choice(
        [
            "".join(f"{line}\n" for line in labels),
            "".join(f"Robot {robot}: {line}\n" for robot, line in enumerate(labels)),
            "".join(f"Route #{robot}: {line}\n" for robot, line in enumerate(labels, 1)),
            "".join(f"Robot: {robot}\n{line}\n" for robot, line in enumerate(labels)),
            "".join(
                f"Robot: {r}\n" + "".join(f"{n}\n" for n in own) for r, own in enumerate(routes)
            ),
            json.dumps(document) + "\n",
        ]
    )
    return log + body if chance.random() < 0.7 else body + log
