import random

import pytest

from mrsbe_cli import verify
from tests.helpers import (
    PARTIAL,
    TINY,
    found,
    generated,
    read,
    run,
    run_json,
    some_schedule,
    stream,
)
from tests.schedule.test_verify import ROUTES, TEXT, judged
from tests.solver_logs import logged


@pytest.mark.parametrize(
    "text",
    [PARTIAL, generated(4, 12), generated(3, 8), generated(2, 6), generated(1, 4)],
    ids="abcde",
)
@pytest.mark.parametrize("with_ivs", [True, False])
@pytest.mark.slow
def test_no_progress_log_makes_valid_routes_invalid(text, with_ivs):
    cell, chance = read(text), random.Random(len(text))
    routes = [[n for n, _ in own if with_ivs or n < cell.vertices] for own in some_schedule(text)]
    for length in [*range(1, 71)] * 6:
        file = logged(routes, chance, length)
        verdict = verify(cell, stream(file), ignore=["unused-numbers"])
        assert verdict.valid, (verdict.findings[0].message, file)


LONG_LOG = "".join(f"iter {n} best {900 - n}\n" for n in range(200))


def test_the_middle_of_a_long_log_is_counted_and_may_state_a_makespan():
    [warning] = judged(LONG_LOG + "0 4 5 1\n2 6 3\n").findings
    assert warning.message.startswith("400 words with digits were not read, on lines 1 to 200;")
    claimed = LONG_LOG + "Makespan: 250\n" + LONG_LOG + "cost 7\n" + LONG_LOG + TEXT
    assert found(judged(claimed), "warning") == [("claimed-makespan", 201)]


@pytest.mark.parametrize("log", [LONG_LOG, LONG_LOG.replace("iter", "# iter")])
def test_a_long_log_hides_neither_routes_nor_faults(log):
    rows = [f"hole,{r},{n},{t}\n" for r, route in enumerate(ROUTES) for n, t in route]
    for schedule in ("name,robot,node,start\n" + "".join(rows), TEXT):
        assert judged(log + schedule + log).makespan == 253
    inside = TEXT.replace("Robot: 1", f"{log}stray text\n{log}Robot: 1")
    assert "is not a label" in judged(inside).findings[0].message


PRINTOUTS = [
    "Best routes: [[0, 4, 5, 1], [2, 6, 3]]\n",
    "Best routes: [[0, 4, 5, 1], [2, 6]]\n",
    "Final routes: [[0, 4, 1], [2, 6, 5, 3]]\n",
    "0 4 5 1\n2 6 3\n",
    "Route #1: 0 4 5 1\nRoute #2: 2 6 3\n",
    '{"routes": [[0, 4, 5, 1], [2, 6, 3]]}\n',
    "name,robot,node,start\n" + "".join(f"a,{r},{n},{t}\n" for r in (0, 1) for n, t in ROUTES[r]),
    TEXT,
]


@pytest.mark.parametrize("seed", range(4))
def test_a_verdict_is_the_same_under_any_length_of_log(seed):
    chance = random.Random(seed)
    for _ in range(40):
        printouts = chance.choices(PRINTOUTS, k=chance.randint(1, 2))
        line = chance.choice(["iter {} no improvement\n", "# step {}\n", "[INFO] {} moves tried\n"])
        verdicts = set()
        for length in (3, 10, 49, 60, chance.randint(100, 400)):
            log = "".join(map(line.format, range(length)))
            verdict = judged(log + log.join(printouts) + log)
            verdicts.add((verdict.valid, verdict.makespan, verdict.valid and verdict.warnings))
        assert len(verdicts) == 1, printouts


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (TEXT, (1, 15, 0)),
        (f"solver 2.0\n\n# seed 4\n{TEXT}-----\nMakespan: 253\ndone\n", (4, 18, 3)),
        (f"{TEXT}EOF\n", (1, 15, 0)),
        (f"0 4 1\n2 6 5 3\n{TEXT}", (3, 17, 2)),
        ('log\n{"routes": [\n[0, 4, 5, 1], [2, 6, 3]]\n}\n', (2, 4, 1)),
        ("[0 4\n 5 1]\n[2 6\n 3]\nMakespan: 9\n", (1, 4, 0)),
    ],
)
def test_a_verdict_says_what_was_judged(text, expected, save):
    verdict = judged(text)
    assert (verdict.first_line, verdict.last_line, verdict.unread_lines) == expected
    paths = save(TINY), save(text, "s.txt")
    first, last, unread = expected
    judged_line = f"the schedule on lines {first} to {last}"
    assert (judged_line in run("verify", *paths).stdout) == bool(unread)
    many = run_json("verify", *paths, save(TEXT, "t.txt"))["results"][0]
    assert ("beside the schedule in s.txt." in run("verify", *paths, "t.txt").stdout) == bool(
        unread
    )
    for document in (run_json("verify", *paths), many):
        assert (document["first_line"], document["last_line"], document["unread_lines"]) == expected
