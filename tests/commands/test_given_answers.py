"""A batch may come with answers, as from the user's own collision function."""

import json

import pytest

from tests.helpers import TINY, cut_into, generated, line_by_line, run

HEADER = "node1,robot1,node2,robot2"
ONE_DIFFERS = "mrsbe: note: 1 of 2 given answers differs from f; the first is q.txt:{}, where f is"


def batch(save, queries, *flags):
    return run("collide", save(TINY), "--batch", save(queries, "q.txt"), *flags)


@pytest.mark.parametrize(
    "queries",
    [
        "4 0 6 1 false\n4 0 5 1 false\n",
        "4\t0\t6\t1\tFalse\r\n4\t0\t5\t1\tFalse # mine\r\n",
        '4,0,6,1,FALSE\n4;0;5;1;"false"',
        f"{HEADER}\n4,0,6,1,false\n4,0,5,1,false\n",
        "node1 robot1 node2 robot2\n4 0 6 1 false\n4 0 5 1 false\n",
        "4 0 6 1 0\n4 0 5 1 0\n",
        "4,0,6,1,0.0\n4;0;5;1;0 # mine\n",
        f"{HEADER},collides\n4,0,6,1,0\n4,0,5,1,0\n",
        f",collides,{HEADER},possible\n0,False,4,0,6,1,True\n1,False,4,0,5,1,True\n",
    ],
)
def test_given_answers_are_checked_in_any_spelling(save, queries):
    result = batch(save, queries)
    assert (result.exit_code, result.stdout) == (1, "4 0 6 1 false\n4 0 5 1 true\n")
    assert result.stderr == ONE_DIFFERS.format(len(queries.splitlines())) + " true\n"


def test_the_note_counts_only_what_was_given(save):
    result = batch(save, "4 0 6 1\n4 0 5 1 true\n", "--check")
    assert result.exit_code == 1
    assert result.stderr.endswith(
        "0 of 1 given answer differ from f; 1 of the queries came with no answer\n"
    )


def test_a_stream_takes_no_answer(save):
    assert run("collide", save(TINY), "--stream", input="4 0 5 1 true\n").stdout.startswith("error")


@pytest.mark.parametrize("word", ["all", "moves"])
@pytest.mark.parametrize("block", [300, 1 << 20])
def test_a_batch_takes_the_answers_to_a_set(save, word, block):
    path = save(generated(2, 5))
    answers = run("collide", path, word, 1, word, 0).stdout
    lines = answers.splitlines()
    for at in (len(lines) - 1, 77, 200):
        query, answer = lines[at].rsplit(" ", 1)
        lines[at] = f"{query} {answer == 'false'}"
    with cut_into(block):
        result = run("collide", path, "--batch", save("# mine\n" + "\n".join(lines), "q.txt"))
    assert result.stdout == answers
    assert (
        f"3 of {len(lines):,} given answers differ from f; the first is q.txt:79" in result.stderr
    )


def test_the_note_gives_the_value_of_f_on_the_line_that_differs(save):
    assert batch(save, "4 0 5 1 true\n4 0 6 1 true\n").stderr == ONE_DIFFERS.format(2) + " false\n"


def test_digits_are_read_alike_in_bulk_and_line_by_line(save):
    queries = "4 0 5 1 1\n4 0 6 1 0\n5 0 6 1 0\n4:5 0 6 1 1\n" * 300
    result = batch(save, queries)
    assert "300 of 1,200 given answers differ from f; the first is q.txt:3" in result.stderr
    with line_by_line():
        assert batch(save, queries).output == result.output


@pytest.mark.parametrize(("cells", "code"), [("true", 2), ("1", 2), ("7", 0)])
def test_only_the_column_collides_holds_answers(save, cells, code):
    result = batch(save, f",{HEADER},possible\n0,4,0,6,1,{cells}\n1,4,0,5,1,0\n")
    assert (result.exit_code, "`possible` looks like answers" in result.stderr) == (code, code == 2)


def test_a_printed_data_frame_has_an_index_and_no_answers(save):
    result = batch(save, "   node1  robot1  node2  robot2\n0  4  0  5  1\n")
    assert (result.stdout, result.stderr) == ("4 0 5 1 true\n", "")


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("4 0 5 1 true", 0),
        ("4 0 5 1 maybe", 1),
        ("4 0 5 1 2", 1),
        ("4 0 5 true", 2),
        ("4 0 5 1 1 1", 2),
    ],
)
def test_only_a_right_answer_passes(save, line, code):
    assert batch(save, line).exit_code == code


def test_the_json_says_which_answers_differ_are_empty_or_cannot_be_read(save):
    rows = "4,0,6,1,0\n4,0,5,1,yes\n\n4,0,5,1,\n4,0,5,1,#N/A\n4,0,5,1,0\n4,0,5,1\n"
    result = batch(save, f"{HEADER},collides\n{rows}", "--format", "json")
    given = {"compared": 2, "differing": [7], "empty": [5, 8], "unreadable": [3, 6]}
    assert (result.exit_code, json.loads(result.stdout)["given"]) == (1, given)
    assert "2 answers that cannot be read; the first is q.txt:3" in result.stderr
    assert batch(save, f"{HEADER},collides\n4,0,5,1,\n").exit_code == 1


def test_a_quoted_cell_may_hold_a_tab_or_a_line_break(save):
    rows = 'node1,robot1,node2,robot2,remark\n4,0,5,1,"two\n4 0 6 1\nlines"\n4,0,6,1,"a\ttab"\n'
    result = run("collide", save(TINY), "--batch", save(rows, "queries.csv"))
    assert (result.exit_code, result.stdout) == (0, "4 0 5 1 true\n4 0 6 1 false\n")
    result = run("collide", "cell.txt", "--batch", save(f'{rows}5,0,6,1,"open\n', "queries.csv"))
    assert (result.exit_code, result.stdout) == (2, "")
    assert "queries.csv:6: a quotation mark is never closed" in result.stderr
