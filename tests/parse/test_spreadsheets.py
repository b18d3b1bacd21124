"""Files after a trip through a spreadsheet or an array library."""

import csv
import io
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mrsbe_cli.parse import bulk
from tests.helpers import (
    PARTIAL,
    TINY,
    check,
    content,
    cut_into,
    edit,
    formatted,
    found,
    line_by_line,
)
from tests.parse.test_bulk import pieces_of


def exported(text, separator=",", decimal=".", whole_lines=False, pad=True, **options):
    rows = [
        [line] if whole_lines else line.split() for line in text.replace(".", decimal).splitlines()
    ]
    width = max(map(len, rows)) * pad
    out = io.StringIO()
    csv.writer(out, delimiter=separator, **options).writerows(
        r + [""] * (width - len(r)) for r in rows
    )
    return out.getvalue()


EXPORTS = {
    "commas as separators": lambda text: exported(text),
    "commas as": lambda text: exported(text, pad=False),
    "semicolons as separators, decimal commas": lambda text: exported(text, ";", ","),
    "decimal commas": lambda text: exported(text, ",", ","),
    "quotation marks": lambda text: exported(text, quoting=csv.QUOTE_ALL),
    "quotation": lambda text: exported(text, whole_lines=True, quoting=csv.QUOTE_ALL),
    "quot": lambda text: exported(text, decimal=",", whole_lines=True),
    "blank lines": lambda text: exported(text.replace("\nROBOT:", "\n\nROBOT:"), ";"),
    "comments": lambda text: exported(f"# a, b\n{text}".replace("\n0 0 1", "\n0 0 1 # c")),
    "a title": lambda text: exported(f"Left wing\n{text}"),
    "commas": lambda text: text.replace("\n", ",,,\n"),
    "extra spaces": lambda text: re.sub(r"(?m)^\d.*", lambda row: row[0].replace(" ", ", "), text),
}


@pytest.mark.parametrize("spelling", EXPORTS)
@pytest.mark.parametrize("text", [TINY, PARTIAL], ids=["tiny", "partial"])
def test_an_export_reads_as_the_original(spelling, text):
    saved = EXPORTS[spelling](text)
    report = check(saved)
    [warning] = report.findings
    assert (warning.rule, spelling in warning.message) == ("non-canonical", True)
    assert content(saved) == content(text)
    assert formatted(saved).decode().replace(": \n", ":\n") == text.replace(": \n", ":\n")
    with line_by_line():
        assert check(saved) == report


@pytest.mark.parametrize("name", ["a,b", "a;b", "a,", 'say "hi"', ",a"])
def test_a_name_in_a_plain_file_keeps_its_signs(name):
    text = edit(TINY, "NAME: tiny", f"NAME: {name}")
    assert (content(text)["name"], check(text).findings) == (name, ())


def test_a_unicode_minus_in_a_coordinate():
    text = edit(TINY, "V 4 1 0 100", "V 4 \u22121.5 1e\u22122 100")
    assert content(text)["v_nodes"][4] == [4, -1.5, 0.01, 100]
    assert b"V 4 -1.5 1e-2 100" in formatted(text)


def with_comma_rows(line, new):
    return edit(exported(TINY, lineterminator="\n"), line, new)


ONE_ERROR = [
    ("cell 2 of this row is empty", 27, with_comma_rows("4,8,5,,", "4,,8,5,")),
    ("cell 1 of this row is empty", 42, with_comma_rows("5,4,6,,", ",5,4,6,")),
    ("`8x` is not a number", 27, with_comma_rows("4,8,5,,", "4,8x,5,,")),
    ("a quotation mark stands inside", 27, edit(TINY, "4 8 5", '4 8" 5')),
    ("both `;` and spaces", 41, edit(TINY, "4 0", "4 0; 5 4 6", "5 4 6", None)),
    ("may be one number or two", 41, edit(TINY, "4 0", "4,0")),
    ("both separators and decimal marks", 11, exported(PARTIAL).replace(".", ",")),
    ("padded the enabler rows with `nan`", 41, edit(TINY, "4 0", "4 0 nan", "6 2", "6.0 2.0 NaN")),
    ("numpy.savetxt", 1, re.sub(r"(?m)^(?=.*:)", "# ", TINY)),
    ("numpy.savetxt", 6, re.sub(r"(?m)^(?=.*SECTION)", "# ", TINY)),
    ("numpy.savetxt", 25, TINY.replace("ROBOT:", "# ROBOT:")),
]


@pytest.mark.parametrize(("words", "line", "text"), ONE_ERROR, ids=[case[0] for case in ONE_ERROR])
def test_one_cause_gets_one_message(words, line, text):
    report = check(text, ignore=["non-canonical"])
    assert ([at for _, at in found(report)], report.errors) == ([line], 1)
    assert words in report.findings[0].message


def test_the_caret_stands_under_a_cell():
    [finding] = check(with_comma_rows("4,8,5,,", "4,80,5,,"), ignore=["non-canonical"]).findings
    assert (finding.rule, finding.spans) == ("unknown-node", ((2, 4),))


def test_a_heading_in_a_comment_is_only_a_comment():
    assert check(edit(TINY, "ROBOT: 1", "# EDGE_DESCRIPTION_SECTION:\n# ROBOT: 7\nROBOT: 1")).valid


FAST = [
    '"%d","%d","%d"',
    '"%d";"%d";"%d";"";""',
    '"%d",%d,%d',
    "%+9d %+9d %+9d",
    "%-+9d %-+9d %-+9d",
    "%+09d %+09d %+09d",
    "%+f %+f %+f",
    "%+d,%+d,%+d",
    "%.18e %.18e %.18e",
    "%f %f %f",
    "%.1f %d %e",
    "%d %d %d  # é, 1",
    "%d,%d,%d,,",
    "%d;%d;%d",
    '"%d %d %d"',
]


@pytest.mark.parametrize("layout", FAST)
def test_rows_that_a_script_has_respelled_take_the_fast_path(layout):
    rows = [(number, 37 * number**3, 100) for number in range(30)]
    [piece] = pieces_of("".join(layout % row + "\n" for row in rows).encode())
    assert piece.shape == bulk.EDGE_ROW
    assert list(zip(*(column.tolist() for column in piece.columns), strict=True)) == rows


NUMBER = st.sampled_from(
    [
        *("4", "5", "8", "0", "4.", "4.0", "4.000", "4.01", ".0", "04.0", "4.0.0", "8.0e+00"),
        *("1.0e+01", "1.1e+01", "1.15e+01", "1.0e+02", "0.4e+01", "4.0e-00", "4.0e+0", "1.0E+01"),
        *("4.0e+000", "4.0e+00x", "4,0", "4;5", ",", '"', '"4"', "#é", "#", "IV", "iv"),
        *('"5"', '"8"', '""', '" 4"', '"4 "', '"4,8"', '"+4"', '4"', '"IV"', '"4""'),
        *("+4", "+5", "+", "++4", "4+5", "+4.0", "+4.000", "+004", "000", "008", "  +8", "5  ", ""),
    ]
)


@given(
    st.lists(
        st.tuples(
            st.lists(NUMBER, min_size=2, max_size=4),
            st.sampled_from([" ", " ", "   ", ",", ",", ";", "\t"]),
            st.sampled_from(["{}", "{}", "IV {}", '"{}"', "{},,", "{} # x"]),
        ),
        min_size=1,
        max_size=6,
    ),
    st.sampled_from(["IV 9 11", "4 8 5", "4 0 5 1"]),
)
@settings(max_examples=500)
@pytest.mark.slow
def test_the_fast_path_reads_odd_rows_as_the_line_reader_does(rows, line):
    added = "\n".join(layout.format(gap.join(words)) for words, gap, layout in rows)
    text = edit(TINY, "V 4 1 0 100", "V 4 1,5 0 100", line, f"{line}\n{added}")
    with line_by_line():
        expected = check(text)
    with cut_into(4096):
        assert check(text) == expected


@pytest.mark.parametrize("export", [str, exported, lambda t: exported(t, quoting=csv.QUOTE_ALL)])
@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("4 0 5 1", "#N/A 0 5 1", 38),
        ("4 0 5 1", "#REF! #REF! #REF! #REF!", 38),
        ("4 0 5 1", "4 0 5 #DIV/0!", 38),
        ("4 8 5", "#NAME? 8 5", 27),
        ("4 0", "4 0 #WERT!", 41),
        ("4 0", "4 #NV 0", 41),
        ("IV 8 11", "IV 8 #N/A", 15),
        ("V 4 1 0 100", "V 4 #DIV/0! 0 100", 11),
    ],
)
def test_an_error_value_does_not_pass_for_a_comment(export, old, new, line):
    with cut_into(200):
        report = check(export(edit(TINY, old, new)))
    assert found(report) == [("syntax", line)]
    assert any("a spreadsheet's error value" in finding.message for finding in report.findings)


def test_a_comment_may_speak_of_error_values():
    text = edit(TINY, "4 0", "4 0 # N/A, 3\n#N/A means none\n# see #REF!", "4 8 5", "4 8 5 #N/A")
    assert content(text) == content(TINY)


def test_an_end_mark_is_one_finding():
    text = edit(TINY, "4 0", "4 0 -1", "5 4 6", "5 4 6 -1", "5 0 6 1", "5 0 6 1\n-1")
    [finding] = check(text).findings
    assert (finding.line, finding.occurrences, "no end mark" in finding.message) == (40, 1, True)


WHOLE = edit(TINY, "V 5 2 0.5 100", "V 5 2 1 100")


@pytest.mark.parametrize("separator", [";", "\t"])
@pytest.mark.parametrize(
    ("text", "line"),
    [
        (edit(WHOLE, "V 4 1 0 100", "V 4 1 0 4.000"), 11),
        (edit(WHOLE, "IV 13 11", "IV 13 4.000"), 20),
        (edit(TINY, "IV 13 11", "IV 13 4.000"), None),
        (edit(WHOLE, "V 4 1 0 100", "V 4 1 0 4.000", "IV 13 11", "IV 13 1100.000"), None),
        (re.sub(r"(?m)^I?V .*", r"\g<0>.000", WHOLE), None),
    ],
    ids=["task", "IV", "a decimal coordinate", "a decimal time", "all times alike"],
)
def test_a_point_may_mark_thousands_in_a_sheet(text, line, separator):
    sheet = re.sub(r"(?m)^I?V .*", lambda row: row[0].replace(" ", separator), text)
    for way_of_reading in (line_by_line(), cut_into(60)):
        with way_of_reading:
            assert found(check(sheet)) == [("syntax", line)] * bool(line)
    assert check(text).valid
