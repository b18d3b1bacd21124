"""Following the help must lose no data, and must not make any up."""

import pytest

from tests.helpers import TINY, check, edit


def helps(text):
    return [finding.help for finding in check(text).findings]


@pytest.mark.parametrize("line", ["node1 robot1 node2 robot2", "```", "...", "V label x y time"])
@pytest.mark.parametrize("above", ["IV 9 11", "4 8 5", "4 0 5 1", "6 2", "1 2 3"])
def test_a_line_without_a_number_is_not_data(line, above):
    [finding] = check(edit(TINY, above, f"{line}\n{above}")).findings
    assert "not data" in finding.message and "unless it stands for rows" in finding.help


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("4 0", "4 NONE", "no enabler stands alone"),
        ("4 0", "4 -", "no enabler stands alone"),
        ("4 0", "4 -9", "no enabler stands alone"),
        ("4 0", "4 1O", "in digits"),
        ("4 0", "4x", "in digits"),
        ("4 0 5 1", "4 0 null 1", "restore the number"),
        ("4 0 5 1", "4 0 5 1 checked", "put `#` before it"),
    ],
)
def test_a_word_among_numbers(old, new, words):
    assert words in helps(edit(TINY, old, new))[0]
