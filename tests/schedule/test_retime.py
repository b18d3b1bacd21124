"""`verify --retime` times an old plan's routes on a changed cell."""

import pytest

from mrsbe_cli import verify
from tests.helpers import TINY, read, run, run_json, schedule_text, stream

ROUTES = [[0, 4, 5, 1], [2, 6, 3]]
TIMED = verify(read(TINY), ROUTES).routes
SLOWER = TINY.replace(" 100\n", " 150\n")
ROWS = [f"{robot},{node},{start}" for robot, route in enumerate(TIMED) for node, start in route]
LAYOUTS = {
    "blocks": schedule_text(TIMED) + "Makespan: 253\n",
    "any numbers": "robot,node,start\n0,4,1.5\n0,0,-5\n0,5,1.75\n0,1,2e3\n1,2,0\n1,6,.1\n1,3,.2\n",
    "no IVs": schedule_text(route[::2] for route in TIMED),
    "table": "\n".join(["robot,node,start", *reversed(ROWS)]),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_routes_are_timed_as_bare_ones_are(layout):
    assert not verify(read(SLOWER), stream(LAYOUTS[layout]))
    verdict = verify(read(SLOWER), stream(LAYOUTS[layout]), retime=True, strict=True)
    assert (verdict.valid, verdict.retimed, verdict.times) == (True, True, "found")
    assert verdict.routes == verify(read(SLOWER), ROUTES).routes


def test_the_report_says_that_the_times_were_set_aside(save):
    files = save(SLOWER), save(LAYOUTS["blocks"], "old.txt")
    assert "add --retime" in run("verify", *files, "-o", "new.txt").stderr
    result = run("verify", *files, "--retime", "-o", "new.txt")
    assert result.exit_code == 0 and "--retime has set the file's times aside" in result.stdout
    assert run("verify", files[0], "new.txt", "--strict").exit_code == 0
    assert "the times of 2 schedules" in run("verify", *files, "new.txt", "--retime").stderr


def test_bare_routes_have_no_times_to_set_aside(save):
    assert not run_json("verify", save(TINY), save("0 4 5 1\n2 6 3\n", "r.txt"), "--retime")[
        "retimed"
    ]
