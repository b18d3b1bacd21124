"""Tables line up, and a narrow terminal wraps names but never a figure."""

import sys

from mrsbe_cli.render.screen import Screen

ROWS = [["a", "b", 1000], ["a_rather_long_name_of_a_file.txt", "漢字", 7]]


def use_terminal(monkeypatch, columns):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", str(columns))
    monkeypatch.setenv("NO_COLOR", "1")
    # rich leaves the last columns of an old Windows console empty.
    monkeypatch.setattr("rich.console.detect_legacy_windows", lambda: False)


def test_columns_line_up_also_under_wide_characters(capsys):
    Screen().table(["file", "run", "n"], ROWS, left=2)
    assert capsys.readouterr().out.splitlines() == [
        "  file                              run       n",
        "  a                                 b     1,000",
        "  a_rather_long_name_of_a_file.txt  漢字      7",
    ]


def test_a_narrow_terminal_wraps_the_longest_names(capsys, monkeypatch):
    use_terminal(monkeypatch, columns=40)
    Screen().table(["file", "run", "n"], ROWS, left=2)
    assert capsys.readouterr().out.splitlines()[1:] == [
        "  a                          b     1,000",
        "  a_rather_long_name_of_a_f  漢字      7",
        "  ile.txt",
    ]


def test_headers_are_wrapped_before_names_are(capsys, monkeypatch):
    use_terminal(monkeypatch, columns=50)
    Screen().table(["file", "run", "mean above best"], ROWS, left=2)
    lines = capsys.readouterr().out.splitlines()
    assert max(map(len, lines)) <= 50 and ROWS[1][0] in lines[-1]
