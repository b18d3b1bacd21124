"""A line that cannot be read is called what it plainly is."""

import pytest

from mrsbe_cli.validation.validate import validate
from tests.helpers import TINY, check, cut_into, edit
from tests.plain_model import HEADINGS

NODE, EDGE, COLLISION, ENABLER, START_END = HEADINGS


def only_finding(text):
    [finding] = [f for f in check(text).findings if f.rule != "non-canonical"]
    assert finding.severity == "error"
    return finding


@pytest.mark.parametrize("heading", ["PRIZE_SECTION", "PRIZES:", "[prizes]", "Prize section:"])
@pytest.mark.parametrize("below", ["IV 16 10", "5 0 6 1", "6 2", "1 2 3"])
def test_an_unknown_section_is_one_error(heading, below):
    text = edit(TINY, below, f"{below}\n{heading}" + "\n4 5 6\n4 0 5 1\n9 x" * 40)
    with cut_into(64):
        finding = only_finding(text)
    assert f"`{heading}` is an unknown section" in finding.message
    assert not check(text, ignore=["syntax"]).valid


def test_reading_goes_on_at_the_next_robot():
    text = edit(TINY, "ROBOT: 1", "PRIZES:\n1 2\nROBOT: 1\n2 x 6")
    assert [finding.line for finding in check(text).findings] == [31, 34]


@pytest.mark.parametrize("line", ["// 4 0 5 1", "% note", "-- note", "; a note", "/* note */"])
@pytest.mark.parametrize("row", ["ROBOTS: 2", "IV 8 11", "4 8 5", "4 0 5 1", "6 2"])
def test_a_comment_with_another_mark(line, row):
    assert "comments start with #" in only_finding(edit(TINY, row, f"{row}\n{line}")).message


def test_such_a_comment_behind_a_row():
    finding = only_finding(edit(TINY, "IV 8 11", "IV 8 11 // slow"))
    assert (finding.message, finding.column) == ("comments start with #, not with `//`", 9)


@pytest.mark.parametrize(
    ("row", "below", "words"),
    [
        ("4 0 6 1", "1 2 3", "shape of a collision"),
        ("4 0 6 1", "4 8 5", "shape of a collision"),
        ("4 8 5", "4 0 5 1", "shape of an edge"),
        ("4 8 5", "IV 16 10", "shape of an edge"),
        ("1 2 3", "4 0 5 1", "shape of a start-end row"),
        ("4 0 6", "4 0 5 1", None),
        ("4 8 5 5", "4 8 5", None),
    ],
)
def test_a_row_of_another_section(row, below, words):
    message = only_finding(edit(TINY, below, f"{below}\n{row}")).message
    assert words in message if words else "shape" not in message


@pytest.mark.parametrize("joint", ["\nVERTICES", "\nROBOTS", "\nNODE_TYPE"])
def test_header_fields_on_one_line(joint):
    finding = only_finding(TINY.replace(joint, f" {joint[1:]}"))
    assert "each field needs a line of its own" in finding.message


def test_the_rows_of_a_missing_last_section_are_given():
    finding = only_finding(TINY.partition(START_END)[0])
    assert START_END[:-1] in finding.message and "`0 0 1`, `1 2 3`" in finding.help


def test_zero_bytes_are_called_damage():
    assert "9 zero bytes" in only_finding(TINY + "\0" * 9).message


@pytest.mark.parametrize(
    ("change", "words"), [(("\n", "\r\n"), "`*.mrsbe text eol=lf`"), (("IV 8 11", "IV 8 +11"), "")]
)
def test_a_crash_of_the_authors_reader_is_claimed_only_where_it_is_known(save, change, words):
    [finding] = validate(save(TINY.replace(*change), "cell.mrsbe")).findings
    assert ("crashes" in finding.message, words in finding.help) == (bool(words), True)
