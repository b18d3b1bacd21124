import gzip
import io
import pickle
import random
from itertools import permutations, product
from pathlib import Path

import numpy as np
import pytest

import mrsbe_cli
from mrsbe_cli import BuildError, MrsbeError, QueryError, build_instance, write_instance
from tests.cells import random_cell
from tests.commands.test_process import sparse_instance
from tests.helpers import TINY, TINY_PATH, check, edit, read, stream
from tests.model.test_tables import listed
from tests.plain_model import Model
from tests.schedule.test_verify import ROUTES


def arguments(instance):
    nodes = instance.node_table()
    return {
        "name": instance.name,
        "coordinates": np.column_stack((nodes["x"], nodes["y"])),
        "times": nodes["time"],
        "travel_times": [instance.travel_times(robot) for robot in range(instance.robots)],
        "collisions": np.column_stack(list(instance.collision_table().values())),
        "enablers": {t: instance.enablers(t) for t in instance.task_labels if instance.enablers(t)},
    }


def written(instance):
    write_instance(instance, out := io.BytesIO())
    return out.getvalue().decode()


@pytest.mark.usefixtures("small_batches")
@pytest.mark.parametrize("seed", range(30))
def test_arrays_and_single_questions_equal_the_model_and_survive_building_and_writing(seed):
    chance = random.Random(seed)
    text = random_cell(chance, chance.randint(1, 4), chance.randint(1, 5), 0.1)
    model, instance = Model(text), read(text)
    pairs = list(product(range(model.vertices), repeat=2))
    times = {move: model.iv[iv] for iv, move in model.g.items()}
    for robot in range(model.robots):
        assert instance.travel_times(robot).ravel().tolist() == [
            times.get((robot, *p), -1) for p in pairs
        ]
    for first, second in permutations(range(model.robots), 2):
        expected = [model.f(a, first, b, second) for a, b in pairs]
        assert instance.collision_matrix(first, second).ravel().tolist() == expected
    for iv, move in model.g.items():
        assert (instance.move(iv), instance.iv(*move), instance.time(iv)) == (
            move,
            iv,
            model.iv[iv],
        )
    places = chance.sample(model.places(), min(25, len(model.places())))
    for query in ((*a, *b) for a, b in product(places, repeat=2) if a[1] != b[1]):
        assert instance.collides(*query) is model.f(*query)
    if instance.first_error:
        return
    given = arguments(instance)
    given["coordinates"] = [
        (chance.uniform(-1, 1) * 10 ** chance.randint(-9, 20), 0.25) for _ in model.v
    ]
    built = build_instance(**given)
    report = check(written(built))  # Random collisions may well get warnings.
    assert report.valid
    assert {f.rule for f in report.findings}.isdisjoint({"duplicate-collision", "non-canonical"})
    np.testing.assert_equal(
        arguments(read(written(built))), given | {"coordinates": np.array(given["coordinates"])}
    )
    assert listed(read(written(built)).edge_table()) == listed(built.edge_table())


@pytest.mark.parametrize("largest_table", [0, 1 << 27])
@pytest.mark.parametrize("robots", [40, 60_000])
def test_single_questions_need_no_table(largest_table, robots, monkeypatch):
    monkeypatch.setattr("mrsbe_cli.arrays._LARGEST_LOOKUP_TABLE", largest_table)
    instance, task = read(sparse_instance(robots, 3)), 2 * robots + 2
    answers = [
        instance.collides(node, 0, task, robots - 1) for node in (task, task + 1, 0, task - 1)
    ]
    assert (answers, instance.iv(0, 0, task)) == ([True, True, False, False], task + 1)


def test_small_integer_types_do_not_wrap():
    instance = read(sparse_instance(40, 3))
    assert instance.collides(*np.array([82, 0, 82, 39], np.int8))


def test_replace_keeps_the_labels_while_the_moves_stay():
    tiny = read(TINY)
    assert written(tiny.replace(name="new")) == TINY.replace("tiny", "new")
    matrices = arguments(tiny)["travel_times"]
    matrices[1][6, 5] = 2**40
    assert written(tiny.replace(travel_times=matrices)) == edit(TINY, "IV 13 11", f"IV 13 {2**40}")
    matrices[0][0, 5] = 3
    more = tiny.replace(travel_times=matrices, collisions=[], times=[0.0] * 7)
    assert (
        more.intermediate_nodes,
        more.time(more.iv(0, 0, 5)),
        more.collisions,
        more.time(4),
    ) == (11, 3, 0, 0)
    assert written(tiny) == TINY
    assert tiny.replace(collisions=tiny.collision_table()).conflicts(4, 0) == [(4, 0, 5, 1, None)]


def changed_matrix(*entry, value):
    matrices = np.array(arguments(read(TINY))["travel_times"], float)
    matrices[entry] = value
    return {"travel_times": matrices}


REFUSED = [
    ({"name": ""}, "name must be text"),
    ({"name": "a\nROBOTS: 9"}, "name must be one line"),
    ({"name": "a # b"}, "would start a comment"),
    ({"coordinates": np.zeros((7, 3))}, r"V by 2 array, but has the shape \(7, 3\)"),
    ({"coordinates": [[0, 0], [1]]}, "coordinates must be a V by 2 array"),
    ({"coordinates": np.full((7, 2), np.nan)}, r"coordinates\[0, 0\] is nan"),
    ({"times": [1] * 6}, "one time for each of the 7 rows"),
    ({"times": [1] * 6 + [1.5]}, r"times\[6\] is 1.5, which is not a whole number"),
    ({"times": [1] * 6 + [-1]}, r"times\[6\] is -1, which is negative"),
    ({"times": [1] * 6 + [2**64]}, "does not fit in 64 bits"),
    ({"times": ["1"] * 7}, "must hold numbers"),
    ({"times": None}, "times must be"),
    ({"travel_times": []}, "a matrix for each robot"),
    ({"travel_times": np.zeros((7, 7))}, r"travel_times\[0\] must be a 7 by 7 matrix"),
    ({"travel_times": [np.full((7, 7), -1)] * 4}, r"\[vertex-count\]"),
    (changed_matrix(0, 4, 5, value=0.5), r"travel_times\[0\]\[4, 5\] is 0.5"),
    (changed_matrix(0, 4, 5, value=-2), "only -1 stands for no move"),
    (changed_matrix(0, 4, 5, value=np.inf), "not a whole number"),
    (changed_matrix(1, 5, 5, value=0), r"travel_times\[1\]\[5, 5\]: .*loop.*\[edge-endpoint\]"),
    (changed_matrix(0, 4, 5, value=-1), r"travel_times: robot 0 lacks 1 edge: 4 -> 5 \[iv-count\]"),
    ({"collisions": [4, 0, 5, 1]}, "rows of four"),
    ({"collisions": [(4, 0, 5, 1), (6, 1, 5, 0)]}, r"collisions\[1\]: .*\[collision-order\]"),
    ({"collisions": [(4, 0, 99, 1)]}, r"collisions\[0\]: .*\[unknown-node\]"),
    ({"collisions": [(4, 0, 5, 2)]}, r"\[robot-range\]"),
    ({"collisions": [(0, 0, 2, 1)]}, r"collisions\[0\]: .*\[no-schedule\]"),
    ({"enablers": {4: [0], 5: [5], 6: [2]}}, r"enablers\[5\]: .*\[never-enabled\]"),
    ({"enablers": {4: 0}}, r"enablers\[4\] must be a list"),
    ({"enablers": [[4, 0]]}, "must be a dict"),
]


@pytest.mark.parametrize(("change", "words"), REFUSED, ids=[words for _, words in REFUSED])
def test_a_bad_argument_is_named(change, words):
    with pytest.raises(BuildError, match=words):
        build_instance(**arguments(read(TINY)) | change)
    with pytest.raises(BuildError, match=words):
        read(TINY).replace(**change)


def test_replace_takes_only_what_fits():
    with pytest.raises(BuildError, match="`tasks` is not one of"):
        read(TINY).replace(tasks=3)
    with pytest.raises(BuildError, match="needs new travel_times"):
        read(TINY).replace(coordinates=np.zeros((8, 2)), times=[1] * 8)


def test_an_instance_never_changes():
    given = arguments(read(TINY))
    given["times"], given["collisions"] = (
        given["times"].astype(np.uint64),
        given["collisions"].astype(np.uint8),
    )
    built = build_instance(**given)
    before = written(built)
    for array in (given["coordinates"], given["times"], given["collisions"], built.travel_times(0)):
        array[:] = 0
    for change in (lambda: setattr(built, "tasks", 3), lambda: delattr(built, "name")):
        with pytest.raises(AttributeError, match="cannot be changed"):
            change()
    assert built.collides(4, 0, 5, 1)
    assert written(pickle.loads(pickle.dumps(built))) == written(built) == before


@pytest.mark.parametrize(
    ("move", "words"),
    [
        ((0, 4, 6), "robot 0 has no move from 4 to 6: it never visits task 6"),
        ((0, 0, 5), "its start has no edge to task 5"),
        ((0, 4, 4), "two different nodes"),
        ((0, 1, 4), "never left"),
        ((0, 4, 0), "no move enters a start"),
        ((2, 4, 5), "no robot 2"),
        ((0, 4, 7), "node 7 is an IV"),
        ((0, -3, 5), "no node -3"),
    ],
)
def test_a_move_that_is_not_there(move, words):
    with pytest.raises(QueryError, match=words):
        read(TINY).iv(*move)


def test_writing_to_paths_and_streams(save):
    write_instance(read(TINY), Path(save("old", "a.txt.gz")))
    write_instance(read(TINY), text := io.StringIO())
    assert gzip.decompress(Path("a.txt.gz").read_bytes()).decode() == text.getvalue() == TINY
    with pytest.raises(MrsbeError, match="read_instance"):
        write_instance("a.txt", read(TINY))


def test_a_path_will_do_for_an_instance():
    assert mrsbe_cli.statistics(TINY_PATH).tasks == 3
    assert mrsbe_cli.verify(stream(TINY), ROUTES).makespan == 253


def test_every_type_that_the_api_returns_is_exported():
    def types(value):
        parts = value if isinstance(value, tuple | list) else ()
        return {type(value)}.union(*map(types, parts))

    tiny = read(TINY)
    results = [
        tiny,
        tiny.move(7),
        tiny.conflicts(4, 0),
        mrsbe_cli.statistics(tiny),
        mrsbe_cli.verify(tiny, ROUTES),
    ]
    ours = {
        t.__name__
        for t in types([*results, check(TINY + "\n")])
        if t.__module__.startswith("mrsbe")
    }
    assert {"Wait", "Times", "Finding"} < ours <= set(mrsbe_cli.__all__)
