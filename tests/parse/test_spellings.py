import re

import pytest

from tests.helpers import TINY, check, content, edit, formatted, found

HEADER = TINY.splitlines(keepends=True)[:5]

# The form that the warning names, and the file.
SPELLINGS = [
    ("a byte-order mark", TINY.encode("utf-8-sig")),
    *(("UTF-16", f"\ufeff{TINY}".encode(encoding)) for encoding in ("utf-16-le", "utf-16-be")),
    ("comments", f"# Größe\n{TINY}".encode("cp1252")),
    ("comments", f"COMMENT: パネル表\n{TINY}".encode("shift_jis")),
    ("CRLF line ends", TINY.replace("\n", "\r\n")),
    ("CR line ends", TINY.replace("\n", "\r")),
    ("CRLF line ends", TINY.replace("\n", "\r\r\n")),
    ("a missing final newline", TINY.rstrip()),
    ("blank lines", TINY + "\n"),
    ("blank lines", "\n" * 100_000 + TINY),
    ("tabs", TINY.replace(" ", "\t")),
    ("no-break", TINY.replace(" ", "\xa0")),
    ("no-break", TINY.replace(" ", "\u202f")),
    ("extra spaces", edit(TINY, "4 8 5", "4  8 5")),
    ("extra spaces", TINY.replace("\n", " \n")),
    ("spellings of keywords", TINY.lower()),
    ("spellings of keywords", TINY.replace("_", " ")),
    ("spellings of keywords", TINY.replace(":", "")),
    ("spellings of keywords", re.sub(r": (?=\w)", ":", TINY)),
    ("spellings of keywords", TINY.replace(":", " :")),
    ("spellings of keywords", TINY.replace("V IV", "VIV")),
    ("the first heading", TINY.replace("ADJ_LIST\n", "ADJ_LIST ")),
    ("the first heading", TINY.replace("FORMAT: ADJ_LIST\n", "FORMAT : ADJ LIST\t")),
    ("another order", TINY.replace("".join(HEADER), "".join(HEADER[::-1]))),
    ("a title", f"Robots on the left wing\n======\n{TINY}"),
    ("comments", edit(TINY, "NAME: tiny", "NAME: tiny\nCOMMENT: ROBOTS: 9")),
    ("comments", TINY.replace("\n", " # 1 2\n")),
    ("an EOF marker", TINY + "EOF\n"),
    ("an EOF marker", TINY + "\x1a"),
    ("decimal commas", TINY.replace("0.5", "0,5")),
    ("written as decimals", TINY.replace(" 100\n", " 100.0\n")),
    ("written as decimals", TINY.replace(" 100\n", " 1.000000000000000000e+02\n")),
    ("leading zeros", re.sub(r"(?m)^(\d)", r"0\1", TINY)),
    ("plus signs", TINY.replace(" 100\n", " +100\n")),
]


@pytest.mark.parametrize(("form", "saved"), SPELLINGS, ids=[form for form, _ in SPELLINGS])
def test_a_spelling_reads_the_same_with_one_warning(form, saved):
    [warning] = check(saved).findings
    assert (warning.rule, warning.severity) == ("non-canonical", "warning")
    assert form in warning.message
    assert "mrsbe fmt" in warning.help
    assert content(saved) == content(TINY)
    assert formatted(saved).decode() == TINY


AMBIGUOUS = [
    ("may mean 4000 or 4", edit(TINY, "V 4 1 0 100", "V 4 1 0 4,000")),
    ("may mean 1250 or 1.25", edit(TINY, "V 4 1 0 100", "V 4 1,250 0 100")),
    ("may mean 4000 or 4", edit(TINY, "V 4 1 0 100", "V 4 1,5 0 4.000")),
    ("U+000C", edit(TINY, "V 4 1 0 100", "V 4 1\f0 100")),
]


@pytest.mark.parametrize(("cause", "text"), AMBIGUOUS, ids=[cause for cause, _ in AMBIGUOUS])
def test_what_is_ambiguous_is_not_guessed(cause, text):
    report = check(text)
    assert found(report) == [("syntax", 11)]
    assert any(cause in finding.message for finding in report.findings)


def test_other_decimal_commas_settle_an_ambiguous_one():
    text = edit(TINY, "V 4 1 0 100", "V 4 1,250 0,5 100")
    assert content(text)["v_nodes"][4] == [4, 1.25, 0.5, 100]


@pytest.mark.parametrize(
    ("line", "name"),
    [
        (b"NAME: cell #3", "cell #3"),
        (b"NAME: cell # mine", "cell"),
        (b"NAME: C:\\cells\\a b.txt", "C:\\cells\\a b.txt"),
        ("NAME: Flügel".encode(), "Flügel"),
        ("NAME: Flügel".encode("cp1252"), "Fl\udcfcgel"),
    ],
)
def test_names(line, name):
    assert content(TINY.encode().replace(b"NAME: tiny", line))["name"] == name


def test_a_large_whole_decimal_keeps_every_digit():
    text = edit(TINY, "IV 7 10", "IV 7 9007199254740993.0")
    assert content(text)["iv_nodes"][0] == [7, 9007199254740993]
