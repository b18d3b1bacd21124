"""An answer of `collide` says when no schedule can have the pair at all."""

import json
from itertools import product

import pytest

from tests.helpers import TINY, generated, run, run_json
from tests.plain_model import Model

QUERIES = "4 0 5 1\n# a comment\n6 0 5 1\n5 0 5 1\n4:5 0 6:5 1\n"


@pytest.mark.parametrize(
    ("query", "word", "note"),
    [
        ("5 0 5 1", "false", "both robots would do task 5; a task is done once"),
        ("4:5 0 5:3 1", "true", "both robots would do task 5"),
        ("4 0 4 1", "false", "task 4 is out of robot 1's reach"),
        ("2 0 6 1", "false", "robot 0 never visits robot 1's start (node 2)"),
        ("4 0 6 1", "false", ""),
    ],
)
def test_one_query_says_why_it_cannot_occur(save, query, word, note):
    result = run("collide", save(TINY), *query.split(), "--format", "json")
    assert (note in result.stderr, result.stderr.count("\n")) == (True, bool(note))
    assert list(json.loads(result.stdout).items())[-1] == ("possible", not note)
    answer = run("collide", "cell.txt", *query.split()).stdout
    assert answer.startswith(f"{word}: ") and (f"cannot occur: {note}" in answer) == bool(note)


def test_a_batch_gets_one_note_with_the_count_and_the_first_line(save):
    assert run("collide", save(TINY), "--batch", save(QUERIES, "q.txt")).stderr == (
        "mrsbe: note: 3 of 4 pairs cannot occur in a schedule; the first is q.txt:3: "
        "task 6 is out of robot 0's reach\n"
    )
    assert run("collide", "cell.txt", "--batch", "-", input="4 0 5 1").stderr == ""


def test_a_stream_gets_the_note_once(save):
    [note] = run("collide", save(TINY), "--stream", input=QUERIES).stderr.splitlines()
    assert note.startswith("mrsbe: note: line 3: task 6 is out of robot 0's reach")


@pytest.mark.usefixtures("small_batches")
def test_a_batch_and_a_stream_agree_with_the_plain_model(save):
    model = Model(text := generated(3, 4, reach=0.6))
    pairs = [(*a, *b) for a, b in product(model.places(), repeat=2) if a[1] != b[1]]
    queries = "".join("{} {} {} {}\n".format(*pair) for pair in pairs)
    batch = run_json("collide", save(text), "--batch", "-", input=queries)["queries"]
    assert [answer["possible"] for answer in batch] == [model.is_possible(*p) for p in pairs]
    stream = run("collide", "cell.txt", "--stream", "--format", "json", input=queries).stdout
    assert list(map(json.loads, stream.splitlines())) == batch
