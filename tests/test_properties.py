import random
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mrsbe_cli import InvalidFileError
from tests import fuzz
from tests.helpers import TINY, check, content, cut_into, formatted, found, line_by_line, read
from tests.plain_model import Model
from tests.strategies import instances, respelled


@given(instances())
def test_a_generated_instance_validates(text):
    report = check(text, strict=True)
    assert report.valid
    assert report.summary.enabler_depth == Model(text).depth


@settings(max_examples=150)
@given(instances(), st.data())
@pytest.mark.slow
def test_any_respelling_reads_the_same(text, data):
    saved = data.draw(respelled(text))
    assert content(saved) == content(text)
    assert {finding.rule for finding in check(saved).findings} <= {"non-canonical"}


@given(instances(), st.data())
def test_fmt_restores_the_original_and_is_idempotent(text, data):
    clean = formatted(data.draw(respelled(text)))
    assert clean.replace(b": \n", b":\n") == text.encode().replace(b": \n", b":\n")
    assert formatted(clean) == clean


@given(instances(), st.data(), st.integers(1, 600), st.sampled_from([1, 3, 24]))
@pytest.mark.slow
def test_results_do_not_depend_on_where_chunks_are_cut(text, data, block_bytes, min_run):
    saved = data.draw(respelled(text))
    with line_by_line():
        expected = check(saved), content(saved)
    with cut_into(block_bytes, min_run):
        assert (check(saved), content(saved)) == expected


@settings(max_examples=25)
@given(instances(least_robots=2), st.integers(0, 99))
def test_f_is_symmetric_and_equals_the_model(text, seed):
    model, instance = Model(text), read(text)
    pairs = [(*a, *b) for a, b in product(model.places(), repeat=2) if a[1] != b[1]]
    queries = random.Random(seed).sample(pairs, min(len(pairs), 400))
    expected = [model.f(*query) for query in queries]
    node1, robot1, node2, robot2 = np.array(queries).T
    for query, answer in zip(queries[:20], expected, strict=False):
        assert instance.collides(*query) == bool(instance.collision_causes(*query)) == answer
    assert instance.collides_many(node1, robot1, node2, robot2).tolist() == expected
    assert instance.collides_many(node2, robot2, node1, robot1).tolist() == expected


def assert_refused(cut):
    assert 1 <= len(found(check(cut))) <= 3
    for use in (read, formatted):
        with pytest.raises(InvalidFileError):
            use(cut)


@given(instances(), st.data())
def test_any_cut_that_loses_data_is_an_error(text, data):
    assert_refused(text[: data.draw(st.integers(0, len(text) - 2))])


@pytest.mark.slow
def test_every_cut_of_the_tiny_sample_is_an_error():
    for size in range(len(TINY) - 1):
        assert_refused(TINY[:size])


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_mutated_files_get_the_verdict_of_the_line_reader_and_the_model(seed):
    chance, verdicts = random.Random(seed), set()
    for _ in range(120):
        data = fuzz.mutate(chance.choice(fuzz.seed_files()).encode(), chance)
        fuzz.examine(data)
        verdicts.add(check(data).valid)
    assert verdicts == {True, False}
