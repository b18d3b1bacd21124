from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mrsbe_cli.parse.fault_log import KnownFaults
from tests.helpers import TINY, check

ROWS = st.sampled_from(
    [
        "IV ## #.#",
        "IV ## -#",
        "IV ## #,###",
        "IV ## #.##e#",
        "IV ## #8446744073709551615",
        "V ## 1e#99 #",
        "V ## #,### x #",
        "# #x #",
        "#,#,#",
        "# #",
        "ROBOT: #x",
        "ROBT #",
        "EOF",
    ]
)


@given(st.lists(ROWS, min_size=1, max_size=3), st.integers(6, 45), st.randoms(use_true_random=True))
@pytest.mark.slow
def test_counting_known_slips_changes_no_finding(rows, at, chance):
    lines = TINY.splitlines()
    lines[at:at] = (
        "".join(chance.choice("0129") if char == "#" else char for char in chance.choice(rows))
        for _ in range(500)
    )
    text = "\n".join(lines)
    with mock.patch.object(KnownFaults, "remember"):
        expected = check(text)
    assert check(text) == expected


def test_a_slip_is_known_by_its_pattern_and_section():
    slips = KnownFaults()
    slips.remember("nodes", "IV 12 3.5", "fraction")
    assert slips.kind_of("nodes", "IV 98 7.6") == "fraction"
    assert slips.kind_of("nodes", "IV 98 7.0") is None
    assert slips.kind_of("edges", "IV 12 3.5") is None
