"""Corrupt files: each ticked figure is true of the text, and the verdict agrees with the table."""

import os
import random
import re
from itertools import pairwise

import pytest

from tests.helpers import check, generated
from tests.plain_model import HEADINGS

SEEDS = int(os.environ.get("MRSBE_TEST_SEEDS", 8))


def corrupted(text, chance):
    lines = text.splitlines()
    cuts = [0, *(at for at, line in enumerate(lines) if "_SECTION" in line), len(lines)]
    first, last = chance.choice(list(pairwise(cuts)))
    at = chance.randrange(first, last)
    words = lines[at].split()
    words[chance.randrange(len(words))] = str(chance.choice([*range(14), 30, 10**7, "x"]))
    changes = [
        (at, at + 1, []),
        (at, at + 1, [lines[at]] * 2),
        (at, at + 1, [lines[at], " ".join(words)]),
        (at, at, [chance.choice(lines)]),
        (first + 1, last, []),
        (at, chance.randint(at, last), []),
        *[(at, at + 1, [" ".join(words)])] * 4,
    ]
    start, stop, new = chance.choice(changes)
    return "\n".join([*lines[:start], *new, *lines[stop:], ""])


class AsWritten:
    """A file's rows, with no attempt to make sense of them."""

    def __init__(self, text):
        self.lines, self.rows = text.splitlines(), {name: [] for name in ("header", *HEADINGS)}
        section = "header"
        for words in map(str.split, self.lines):
            # These rows show their section even where its heading is lost.
            if section == "header" and words[0] in ("V", "IV"):
                section = HEADINGS[0]
            if section == HEADINGS[0] and words[0] == "ROBOT:" and HEADINGS[1] not in self.lines:
                section = HEADINGS[1]
            if words[0] in HEADINGS:
                section = words[0]
            elif words[0].endswith(":") and words[0] != "ROBOT:":
                self.rows["header"].append(words)
            else:
                self.rows[section].append(words)
        self.header, nodes, self.edge_lines, self.collisions, self.enablers, self.ends = (
            self.rows.values()
        )
        self.kinds = [row[0] for row in nodes if row[0] != "ROBOT:"]
        self.v, self.ivs = (
            [int(r[1]) for r in nodes if r[0] == k and r[1] != "x"] for k in ("V", "IV")
        )
        self.edges = [row for row in self.edge_lines if row[0] != "ROBOT:"]
        stated = [row[1] for row in self.header if row[0] == "ROBOTS:"]
        self.robots = int(stated[0]) if stated and stated[0].isdigit() else len(self.ends)

    def assert_true(self, check, detail):
        figures = re.sub(r"\d+ warnings? \(.*?\); |2\*C\(N,2\)\*M \+ 2MN|2M \+ N", "", detail)
        numbers = [int(n.replace(",", "")) for n in re.findall(r"\d+(?:,\d{3})*", figures)]
        getattr(self, check.replace("-", "_") + "_is_true")(numbers, detail)

    def vertex_count_is_true(self, numbers, _):
        vertices = len(set(self.v))
        assert numbers == [vertices, self.robots, vertices - 2 * self.robots]

    def node_order_is_true(self, *_):
        assert self.kinds == sorted(self.kinds, reverse=True)

    def label_range_is_true(self, numbers, _):
        assert {f(own) for own in (self.v, self.ivs) if own for f in (min, max)} == set(numbers)
        assert not set(self.v) & set(self.ivs)

    def iv_count_is_true(self, numbers, detail):
        assert numbers[0] == len(self.ivs) == len(set(self.ivs)) and self.edges
        differences = re.findall(r"(minus|plus) (\d+)", detail)
        formula = numbers[0] + sum(int(n) * (1 if w == "minus" else -1) for w, n in differences)
        assert not differences or formula == numbers[1]
        assert any(self.robots * n * (n + 1) == formula for n in range(20))

    def collision_order_is_true(self, numbers, _):
        assert all(int(row[1]) < int(row[3]) for row in self.collisions)
        assert numbers == [len(self.collisions)][: len(self.collisions) > 1]

    def layout_is_true(self, numbers, _):
        assert numbers == [len(self.lines), 5, len(self.ends)]
        assert all([str(r), str(2 * r), str(2 * r + 1)] in self.ends for r in range(self.robots))

    def references_is_true(self, numbers, _):
        declared = {*self.v, *self.ivs}
        assert numbers in ([len(declared)], [len(declared), self.robots])
        named = [*self.edges, *self.enablers, *(r[::2] for r in self.collisions)]
        named += [row[1:] for row in self.ends]
        assert {int(word) for row in named for word in row} <= declared
        assert all(int(word) < self.robots for row in self.collisions for word in row[1::2])

    def edges_is_true(self, numbers, _):
        assert numbers == [len(self.edges)] == [len({row[1] for row in self.edges})]
        assert {int(row[1]) for row in self.edges} <= set(self.ivs)
        reached = {int(word) for row in self.edges for word in row[::2]}
        assert set(self.v) & set(range(2 * self.robots, len(self.v))) <= reached

    def collisions_is_true(self, numbers, detail):
        assert numbers == [len(self.collisions)][: len(self.collisions)]
        if "none repeated" in detail:
            assert len(set(map(tuple, self.collisions))) == len(self.collisions)

    def enablers_is_true(self, numbers, _):
        tasks = {int(row[0]) for row in self.enablers if row[1:] and int(row[0]) >= 2 * self.robots}
        assert numbers[:1] == [len(tasks)][: len(tasks)]


@pytest.mark.parametrize("seed", range(SEEDS))
def test_every_ticked_figure_is_true(seed):
    chance, ticks = random.Random(seed), 0
    for _ in range(150):
        sizes, reach = (chance.randint(1, 3), chance.randint(2, 5)), chance.choice([1.0, 0.6])
        text = corrupted(generated(*sizes, seed=seed, reach=reach, clearance=9.0), chance)
        report, written = check(text), AsWritten(text)
        for name, status, detail in report.checks:
            if status == "passed":
                ticks += not report.valid
                try:
                    written.assert_true(name, detail)
                except (AssertionError, ValueError) as error:
                    messages = [finding.message for finding in report.findings]
                    raise AssertionError(f"{name}: {detail}, beside {messages}") from error
        ignoring = check(text, ignore={finding.rule for finding in report.findings})
        for own in (report, ignoring):
            statuses = {one.status for one in own.checks}
            assert own.valid == (not statuses & {"failed", "unchecked"})
            assert "failed" in statuses or bool(own.unchecked) == ("unchecked" in statuses)
    assert ticks > 300
