"""Rows with named fields, their ends, and arrays that are printed on several lines."""

import json
from functools import partial

import numpy as np
import pytest

from tests.helpers import PARTIAL, TINY, found, run, some_schedule
from tests.schedule.test_verify import ROUTES, judged

TIMED = tuple(map(tuple, ROUTES))
WORK = {0: 1, 7: 10, 4: 100, 8: 11, 5: 100, 11: 21, 1: 1, 2: 1, 12: 10, 6: 100, 16: 10, 3: 1}
pd = pytest.importorskip("pandas", reason="pandas is not installed")
FRAME = pd.DataFrame(
    [
        (robot, node, start, start + WORK[node])
        for robot, own in enumerate(ROUTES)
        for node, start in own
    ],
    columns=["robot", "node", "start", "end"],
)


def as_document(frame):
    groups = frame.groupby("robot")
    steps = {r: json.loads(own.sort_values("start").to_json(orient="records")) for r, own in groups}
    return json.dumps({"routes": [{"robot": r, "steps": own} for r, own in steps.items()]})


WRITERS = {
    "csv": lambda frame: frame.to_csv(),
    "printed": lambda frame: frame.to_string(),
    "lines": lambda frame: frame.to_json(orient="records", lines=True),
    "lines in a log": lambda frame: (
        '{"node": 9, "gap": 1}\n{"iter": nan}\n' + frame.to_json(orient="records", lines=True)
    ),
    "lists": lambda frame: json.dumps(frame.to_dict("list"), indent=1),
    **{
        orient: lambda frame, orient=orient: frame.to_json(orient=orient)
        for orient in ("records", "columns", "index", "split", "table")
    },
}
each_writer = pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)


@each_writer
@pytest.mark.parametrize("names", [{}, {"robot": "robot_id", "node": "Node_ID", "start": "time"}])
def test_rows_are_read_by_name(write, names):
    verdict = judged(
        write(FRAME.sample(frac=1, random_state=0).rename(columns=names).iloc[:, ::-1])
    )
    assert (verdict.findings, verdict.routes, verdict.times) == ((), TIMED, "given")


@pytest.mark.parametrize("name", [name for name in WRITERS if name != "lines in a log"])
@pytest.mark.parametrize("names", [{"robot": "machine"}, {"robot": "machine", "node": "job"}])
def test_columns_that_cannot_be_placed_are_named(name, names):
    verdict = judged(WRITERS[name](FRAME.rename(columns=names)))
    [finding] = verdict.findings
    assert "`machine`" in finding.message and "robot, node and start are needed" in finding.message


def with_end(frame, node, end):
    return frame.assign(end=frame.end.where(frame.node != node, end))


@pytest.mark.parametrize("write", [*WRITERS.values(), as_document], ids=[*WRITERS, "document"])
def test_an_end_lies_between_that_of_the_work_and_that_of_the_stay(write):
    for end, is_right in ((110, False), (111, True), (115.5, True), (121, True), (122, False)):
        verdict = judged(write(with_end(FRAME.astype({"end": float}), 4, end)))
        assert [finding.rule for finding in verdict.findings] == (
            [] if is_right else ["stated-end"]
        )
    for node, end in ((1, 0), (3, 10**9), (4, None)):
        assert judged(write(with_end(FRAME, node, end))).findings == ()


def test_all_wrong_ends_are_one_error_at_the_first():
    verdict = judged(FRAME.assign(end=FRAME.start + 1).to_csv(index=False))
    assert (verdict.errors, found(verdict)) == (1, [("stated-end", 3)])
    assert "8 ends are wrong in all" in verdict.findings[0].message


def test_without_ivs_a_stay_may_be_said_to_last_until_the_next_node():
    bare = FRAME[FRAME.node < 7]
    assert judged(with_end(bare, 4, 132).to_csv()).valid
    assert not judged(with_end(bare, 4, 133).to_csv()).valid


def test_a_short_stay_is_not_blamed_again_for_its_end():
    hasty = FRAME.assign(start=FRAME.start.where(FRAME.node != 11, 231))
    assert [finding.rule for finding in judged(hasty.to_csv()).findings] == ["duration"]


@pytest.mark.parametrize(("old", "new"), [('"start":132', '"strt":132'), (":132,", ":132")])
def test_a_damaged_json_line_is_an_error_at_that_line(old, new):
    assert found(judged(WRITERS["lines"](FRAME).replace(old, new))) == [("syntax", 5)]


LONG = [np.array([node for node, _ in route]) for route in some_schedule(PARTIAL)]
PRINTS = {
    "print": lambda robot, route: str(route),
    "repr": lambda robot, route: repr(route),
    "floats": lambda robot, route: str(route.astype(float)),
    "headed": lambda robot, route: f"Robot {robot}: {route}",
    "blocks": lambda robot, route: f"Robot: {robot}\n{route}",
    "a label a line": lambda robot, route: str(route.tolist()).replace(" ", "\n "),
}


@pytest.mark.parametrize("show", PRINTS.values(), ids=PRINTS)
def test_an_open_bracket_continues_its_route(show):
    text = "\n".join(show(robot, route) for robot, route in enumerate(LONG))
    verdict = judged(text, PARTIAL)
    assert text.count("\n") > 2 and verdict.findings == ()
    assert [[node for node, _ in route] for route in verdict.routes] == [list(r) for r in LONG]


@pytest.mark.parametrize("kind", [np.int64, np.int32, float])
def test_a_printed_list_of_wrapped_arrays(kind):
    text = str([route.astype(kind) for route in LONG])
    verdict = judged(text, PARTIAL)
    assert text.count("\n") > 1 and verdict.findings == ()
    assert [[node for node, _ in route] for route in verdict.routes] == [list(r) for r in LONG]
    wrong = str([LONG[0], np.array([*LONG[1][:-2], 999, 3])])
    assert found(judged(wrong, PARTIAL)) == [("route", wrong[: wrong.index("999")].count("\n") + 1)]


@pytest.mark.parametrize("name", ["hole #{}", "#{}", "hole #{}, left"])
@pytest.mark.parametrize("place", [0, 2, 4])
@pytest.mark.parametrize("sep", [",", ";", "\t"])
def test_a_hash_inside_a_cell_starts_no_comment(name, place, sep):
    frame = FRAME.copy()
    frame.insert(place, "hole #" if sep == ";" else "name", list(map(name.format, FRAME.node)))
    verdict = judged(frame.to_csv(index=False, sep=sep))
    assert (verdict.findings, verdict.routes, verdict.times) == ((), TIMED, "given")


@pytest.mark.parametrize("index", [None, "id"])
def test_a_row_behind_a_hash_stays_a_comment(index):
    text = FRAME.to_csv(index_label=index) + "#12,0,4,999,1099\n# 13,0,4,999,1099\n"
    assert judged(text.replace(",111\n", ",111 # a note\n")).routes == TIMED


def test_a_fault_in_a_wrapped_route_is_at_its_own_line():
    wrong = LONG[0].copy()
    wrong[-2] = 999
    assert found(judged(f"{wrong}\n{LONG[1]}\n", PARTIAL)) == [
        ("route", str(wrong).count("\n") + 1)
    ]


def test_the_rows_of_a_printed_matrix_stay_routes():
    assert judged("[[0 4 5 1]\n [2 6 3]]").routes == TIMED


def as_r_writes(frame, separator):
    """As write.table does: names in quotes, and row names with no heading."""
    rows = [[f'"row {at}"', *map(str, row)] for at, row in enumerate(frame.to_numpy(), 1)]
    return "".join(separator.join(row) + "\n" for row in [[f'"{name}"' for name in frame], *rows])


@pytest.mark.parametrize("separator", " ,")
def test_a_schedule_from_r(separator):
    assert judged(as_r_writes(FRAME, separator)).routes == TIMED


def test_a_comment_that_lists_the_usual_columns_excuses_no_fifth_word(save):
    queries = save("# node1 robot1 node2 robot2\n7 4 0 5 1\n", "q.txt")
    assert run("collide", save(TINY), "--batch", queries).exit_code == 2


def test_text_above_queries_is_a_title_only_over_a_header(save):
    result = run("collide", save(TINY), "--batch", save("four 0 5 1\n4 0 5 1\n", "q.txt"))
    assert (result.exit_code, result.stdout, "q.txt:1:" in result.stderr) == (2, "", True)


QUERIES = pd.DataFrame(
    [(4, 0, 5, 1), (4, 0, 6, 1)] * 20, columns=["node1", "robot1", "node2", "robot2"]
)


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [1, 0, 3, 2], [0, 2, 1, 3]])
@pytest.mark.parametrize(
    "write",
    [
        pd.DataFrame.to_csv,
        pd.DataFrame.to_string,
        lambda frame: frame.to_csv(index=False),
        lambda frame: frame.to_csv(sep="\t"),
        lambda frame: "sep=;\n" + frame.to_csv(sep=";", index=False),
        lambda frame: "My questions\n\n" + frame.to_csv(index=False),
        lambda frame: "# " + frame.to_csv(sep=" ", index=False),
        lambda frame: frame.assign(note="hole #4, left")[["note", *frame]].to_csv(index=False),
        partial(as_r_writes, separator=" "),
        partial(as_r_writes, separator=","),
    ],
)
def test_a_batch_of_questions_is_read_by_its_header(order, write, save):
    result = run("collide", save(TINY), "--batch", save(write(QUERIES.iloc[:, order]), "q.csv"))
    assert result.stdout == "4 0 5 1 true\n4 0 6 1 false\n" * 20


@pytest.mark.parametrize("field", ["robot", "node", "start"])
def test_a_bad_value_in_json_is_named_by_its_field(field):
    records = FRAME.to_dict("records")
    records[2][field] = "soon"
    [finding] = judged(json.dumps(records)).findings
    assert finding.message == f"under `{field}`: `soon` is not a number"


def test_a_last_row_that_looks_like_a_route_is_still_a_row():
    assert not judged(FRAME.iloc[:, :3].to_string() + "\n10 1 6 11\n").valid
