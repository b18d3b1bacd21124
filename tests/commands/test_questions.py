"""parse, stats, collide and rules."""

import csv
import io
import json
import re

import pytest

from mrsbe_cli.commands.group import cli
from tests.helpers import PARTIAL, TINY, edit, generated, run, run_json, spaced_once


@pytest.fixture
def tiny(save):
    return save(TINY)


@pytest.mark.parametrize("name", cli.list_commands(None))
def test_every_command_has_an_example_and_json(name):
    help = run(name, "--help").stdout
    assert "[text|json" in help
    assert f"mrsbe {name} " in help.partition("Example")[2]


def test_a_mistyped_command_gets_a_suggestion():
    result = run("vaildate")
    assert result.exit_code == 2
    assert "Did you mean 'validate'?" in result.stderr


def test_parse_outlines_the_file(tiny):
    lines = spaced_once(run("parse", tiny).stdout)
    assert "VERTICES 7" in lines
    assert "NODE_DESCRIPTION_SECTION lines 6-23, 7 V nodes and 10 IVs" in lines
    at = lines.index("COLLISION_DESCRIPTION_SECTION lines 37-39, 2 collisions")
    assert lines[at + 1 : at + 3] == ["38 | 4 0 5 1", "39 | 5 0 6 1"]


def test_parse_gives_the_whole_instance_as_json(tiny):
    whole = run_json("parse", tiny)
    assert [whole[key] for key in ("name", "robots", "tasks", "vertices")] == ["tiny", 2, 3, 7]
    assert (whole["v_nodes"][5], whole["iv_nodes"][-1]) == ([5, 2, 0.5, 100], [16, 10])
    assert whole["edges"][4:6] == [[0, 5, 11, 1], [1, 2, 12, 6]]
    assert whole["collisions"] == [[4, 0, 5, 1], [5, 0, 6, 1]]
    assert whole["enablers"] == [[4, [0]], [5, [4, 6]], [6, [2]]]
    assert whole["start_end"] == [[0, 0, 1], [1, 2, 3]]


def test_parse_tells_all_about_a_node(tiny):
    task = {"node": 4, "kind": "task", "time": 100, "line": 11, "x": 1, "y": 0}
    links = {"robots": [0], "enablers": [0], "enables": [5]}
    links |= {"round": 1, "chain": [0, 4], "needs": []}
    assert run_json("parse", tiny, "--node", 4) == task | links
    move = {"node": 13, "kind": "IV", "time": 11, "line": 20, "robot": 1, "tail": 6, "head": 5}
    assert run_json("parse", tiny, "--node", 13) == move
    assert "enablers any one of 4, 6" in spaced_once(run("parse", tiny, "--node", 5).stdout)
    assert "moves 6 -> 5" in spaced_once(run("parse", tiny, "--node", 13).stdout)
    assert run("parse", tiny, "--node", 17).exit_code == 2


def test_parse_tells_all_about_a_robot(tiny, save):
    about = {"robot": 1, "start": 2, "terminal": 3, "reach": [5, 6], "start_edges": [6], "moves": 5}
    assert run_json("parse", tiny, "--robot", 1) == about | {"first_tasks": [6]}
    assert "reach 30 tasks: 2-31" in spaced_once(
        run("parse", save(generated(1, 30)), "--robot", 0).stdout
    )


@pytest.mark.parametrize(
    ("arguments", "code", "text"),
    [
        ("--robot 1 --node 6:5", 0, "node 13 at"),
        ("--robot 1 --node 4", 0, "task 4 is out of robot 1's reach"),
        ("--robot 0 --node 13", 2, "IV 13 belongs to robot 1"),
        ("--robot 0 --node 6:5", 2, "never visits task 6"),
        ("--node 6:5", 2, "needs --robot"),
        ("--robot 2", 2, "there is no robot 2"),
        ("--robot 0 --table edges", 2, "--table takes no"),
    ],
)
def test_parse_with_a_robot_and_a_node(tiny, arguments, code, text):
    result = run("parse", tiny, *arguments.split())
    assert (result.exit_code, text in result.output) == (code, True)


def test_stats_of_one_file(tiny):
    lines = spaced_once(run("stats", tiny).stdout)
    assert {
        "travel time 10 to 21, mean 12.6",
        "makespan at least 243, from the earliest end of task 5",
        "0 2 1 5",
        "0 and 1 2 50.0%",
        "tasks per round 2 1",
        "most colliding task 5 (2 collisions), 4 (1), 6 (1)",
    } < {*lines}
    [file] = run_json("stats", tiny)["files"]
    keys = "path name robots tasks vertices intermediate_nodes collisions enabler_depth"
    assert [file[key] for key in keys.split()] == ["cell.txt", "tiny", 2, 3, 7, 10, 2, 2]
    assert file["makespan_lower_bound"] == 243
    assert file["per_robot"][1] == {"robot": 1, "reachable_tasks": 2, "shared_tasks": 1, "edges": 5}


def test_stats_compares_files_and_goes_past_a_broken_one(tiny, save):
    paths = [tiny, save(TINY[:200], "cut.txt"), save(PARTIAL, "large.txt")]
    result = run("stats", *paths)
    assert result.exit_code == 1
    assert spaced_once(result.stdout)[1] == "cell.txt 2 3 10 2 2 243"
    rows = csv.DictReader(io.StringIO(run("stats", *paths, "--format", "csv").stdout))
    assert [(row["path"], row["tasks"]) for row in rows] == [("cell.txt", "3"), ("large.txt", "24")]


def test_collide_shows_the_end_points_and_lines(tiny):
    assert run("collide", tiny, 13, 1, 7, 0).stdout.splitlines() == [
        "true: robot 1 on IV 13 (6 -> 5) collides with robot 0 on IV 7 (0 -> 4)",
        "  cell.txt:38: 4 0 5 1",
    ]
    answer = run_json("collide", tiny, 13, 1, 4, 0)
    assert (answer["collides"], answer["ends1"], answer["ends2"]) == (True, [6, 5], [4])
    assert answer["causes"] == [{"node1": 5, "robot1": 1, "node2": 4, "robot2": 0, "line": 38}]
    assert run("collide", tiny, 5, 0, 5, 1).stdout.startswith("false")


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("4 0 5 1", 0, ""),
        ("4 0 5 1 --check", 1, ""),
        ("4 0 6 1 --check", 0, ""),
        ("4 0 --check", 1, ""),
        ("99 0 5 1", 2, "the V nodes are 0 to 6 and the IVs 7 to 16"),
        (f"{2**64 + 4} 0 5 1", 2, "the V nodes are 0 to 6"),
        ("4 -1 5 1", 2, "the robots are 0 to 1"),
        ("4 0 5 0", 2, "robot 0 is named twice"),
        ("7 1", 2, "IV 7 belongs to robot 0"),
        ("4 0 5", 2, "Give NODE ROBOT"),
        ("4 0 --batch -", 2, "Give NODE ROBOT"),
    ],
)
def test_collide_exit_codes(tiny, arguments, code, message):
    result = run("collide", tiny, *arguments.split())
    assert result.exit_code == code
    assert message in result.stderr
    assert bool(result.stdout) == (code != 2)


def test_collide_lists_conflicts(tiny):
    assert run("collide", tiny, 8, 0).stdout.splitlines()[1:] == [
        "  robot 1 on: 5 6",
        "  robot 1 is free to do no task",
        "  robot 1 is blocked on 2 of its 2 moves without task 5",
    ]
    assert run_json("collide", tiny, 6, 1)["conflicts"] == [{"node": 5, "robot": 0, "line": 39}]


def test_collide_in_a_batch(tiny):
    queries = "\ufeff4 0 5 1\r\n\n# a comment\n12\t1 7 0"
    result = run("collide", tiny, "--batch", "-", input=queries)
    assert result.stdout == "4 0 5 1 true\n12 1 7 0 false\n"
    answers = run_json("collide", tiny, "--batch", "-", input=queries)["queries"]
    query = {"node1": 12, "robot1": 1, "node2": 7, "robot2": 0}
    assert answers[1] == query | {"collides": False, "possible": True}
    assert run_json("collide", tiny, "--batch", "-", input="") == {"queries": []}


@pytest.mark.parametrize("bad", ["4 0 5", "4 0 x 1", "4 0 5 0", "7 1 5 0", "99 0 5 1"])
def test_a_bad_query_in_a_batch_names_its_line(tiny, save, bad):
    queries = save("4 0 5 1\n" * 100 + f"\n{bad}\n" + "4 0 5 1\n" * 100, "queries.txt")
    result = run("collide", tiny, "--batch", queries)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "queries.txt:102: " in result.stderr


@pytest.mark.parametrize("command", ["parse", "stats", "collide 4 0 5 1", "collide 4 0"])
@pytest.mark.parametrize(
    ("text", "place"),
    [(edit(TINY, "IV 9 11", "IV 9 l1"), "16:6"), (TINY[:-6], "45:1"), (TINY[:-40], "44:1")],
    ids=["typo", "last row lost", "cut"],
)
def test_no_answer_comes_from_a_damaged_file(command, text, place, save):
    name, *query = command.split()
    result = run(name, save(text), *query)
    assert (result.exit_code, result.stdout) == (1, "")
    assert f"cell.txt:{place}" in result.stderr
    assert "mrsbe validate cell.txt" in result.stderr


def test_a_readable_fault_comes_with_the_answer(save):
    result = run("collide", save(edit(TINY, "4 0 5 1", "5 1 4 0")), 4, 0, 5, 1)
    assert (result.exit_code, result.stdout[:4]) == (0, "true")
    assert "error[collision-order]" in result.stderr


def test_rules():
    listed = run("rules").stdout
    for rule in run_json("rules")["rules"]:
        assert f"  {rule['name']} " in listed
        explained = run("rules", rule["name"]).stdout
        assert rule["explanation"] in explained
        assert rule["example"].splitlines()[0] in explained
    result = run("rules", "iv-cuont")
    assert result.exit_code == 2
    assert "did you mean iv-count?" in result.stderr


@pytest.mark.parametrize("move", ["4:5", "4 : 5"])
def test_a_move_names_its_iv(tiny, move):
    for style in ("text", "json"):
        for asked, labels in (((move, 0, "6:5", 1), (8, 0, 13, 1)), ((move, 0), (8, 0))):
            assert (
                run("collide", tiny, *asked, "--format", style).stdout
                == run("collide", tiny, *labels, "--format", style).stdout
            )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("4:6 0 5 1", "it never visits task 6"),
        ("4->5 0 5 1", "TAIL:HEAD"),
        ("4 0:1", "A robot is one number"),
        ("4:5:1 0", "TAIL:HEAD"),
    ],
)
def test_a_move_that_cannot_be_asked_about(tiny, arguments, words):
    result = run("collide", tiny, *arguments.split())
    assert (result.exit_code, result.stdout, words in result.stderr) == (2, "", True)


@pytest.mark.parametrize("extra", ["", "4 : 5, 0, 6, 1\n"])
def test_moves_in_a_batch(tiny, extra):
    queries = "4:5 0 6:5 1\n2:6 1 4 0\n5 1 0:4 0\n" * 30 + extra
    answers = (
        "4:5 0 6:5 1 true\n2:6 1 4 0 false\n5 1 0:4 0 true\n" * 30
        + "4:5 0 6 1 true\n" * bool(extra)
    )
    assert run("collide", tiny, "--batch", "-", input=queries).stdout == answers
    assert run("collide", tiny, "--stream", input=queries).stdout == answers
    objects = run_json("collide", tiny, "--batch", "-", input=queries)["queries"]
    query = {"node1": 8, "robot1": 0, "node2": 13, "robot2": 1}
    assert objects[0] == query | {"collides": True, "possible": False}
    lines = run("collide", tiny, "--stream", "--format", "json", input=queries).stdout.splitlines()
    assert list(map(json.loads, lines)) == objects


@pytest.mark.parametrize(
    "bad", ["4:6 0 5 1", "4 0 5:99 1", "4:5 7 5 1", "4: 0 5 1", "4 0 5 0", "x", "\x1b[2J 0 5 1"]
)
@pytest.mark.usefixtures("small_batches")
def test_a_bad_query_stops_a_batch_but_not_a_stream(tiny, bad):
    queries = "4:5 0 5 1\n" * 40 + f"{bad}\n\n# note\n4 0 6 1\n4:0 0 6 1"
    result = run("collide", tiny, "--batch", "-", input=queries)
    assert (result.exit_code, "-:41: " in result.stderr) == (2, True)
    result = run("collide", tiny, "--stream", input=queries)
    error, answer, _ = result.stdout.splitlines()[40:]
    assert (result.exit_code, error[:6], error.isprintable(), answer) == (
        0,
        "error:",
        True,
        "4 0 6 1 false",
    )
    lines = run("collide", tiny, "--stream", "--format", "json", input=queries).stdout.splitlines()
    assert list(json.loads(lines[40])) == ["error"]


def test_a_stream_goes_on_after_an_endless_line(tiny):
    result = run("collide", tiny, "--stream", "--check", input="7" * 3_000_000 + "\n4 0 5 1\n")
    assert ([line[:7] for line in result.stdout.splitlines()], result.exit_code) == (
        ["error: ", "4 0 5 1"],
        1,
    )


def test_a_node_that_a_robot_never_visits_gets_a_note(tiny):
    result = run("collide", tiny, 6, 0, 5, 1)
    assert (result.stdout[:5], result.stderr) == (
        "false",
        "mrsbe: note: task 6 is out of robot 0's reach\n",
    )
    assert run("collide", tiny, 0, 0, 13, 1).stderr == ""


def test_help_lists_the_main_commands_first():
    names = [
        line.split()[0] for line in run("--help").stdout.partition("Commands:\n")[2].splitlines()
    ]
    assert names[:4] == ["validate", "parse", "stats", "collide"]


@pytest.mark.parametrize("mode", [["--batch", "-"], ["--stream"]])
def test_a_batch_and_a_stream_read_the_same_rows(tiny, mode):
    table = run("parse", tiny, "--table", "collisions", "--format", "csv").stdout
    answers = run(
        "collide", tiny, *mode, input=f"{table}#4,0,6,1\n#IV,8,1\n# N/A\n4 0 6 1 #N/A\n"
    ).stdout
    assert answers == "4 0 5 1 true\n5 0 6 1 true\n4 0 6 1 false\n"
    for row in ("#N/A,0,5,1", '"#REF!";0;5;1', "4,0,#N/A,1", "#WAARDE!,0,5,1", "#####,0,5,1"):
        assert "error value" in run("collide", tiny, *mode, input=f"{row}\n4,0,5,1\n").output


def test_stats_folds_equal_rows_of_many_robots(save):
    lines = spaced_once(run("stats", save(generated(40, 3))).stdout)
    assert (lines[-4], lines[-1][:21]) == ("0 to 39 3 3 12", "each of the 780 pairs")
    assert "more pairs" in run("stats", save(generated(8, 40, reach=0.2))).stdout


@pytest.mark.parametrize("name", cli.list_commands(None))
def test_help_shows_no_huge_limit(name):
    assert not re.search(r"\d{9}", run(name, "--help").stdout)


def test_help_sets_the_options_of_settings_apart():
    everyday, settings = run("validate", "--help").stdout.partition("Options:")[2].split("Settings")
    assert "--fix " in everyday and "--config" not in everyday
    assert "--config" in settings and "--fix " not in settings
    assert "PATH" not in everyday
