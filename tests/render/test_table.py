from mrsbe_cli.render.table import table_lines

ROWS = [["file", "run", "n"], ["a", "b", "1,000"], ["a_rather_long_name", "漢字", "7"]]


def lines(left, width):
    return [line for _, line in table_lines([row[2 - left :] for row in ROWS], left, width)]


def test_columns_line_up_also_under_wide_characters():
    assert lines(2, 80) == [
        "file                run       n",
        "a                   b     1,000",
        "a_rather_long_name  漢字      7",
    ]


def test_names_that_do_not_fit_get_lines_of_their_own():
    assert lines(2, 30)[2:] == ["a_rather_long_name  漢字", " " * 29 + "7"]
    assert lines(2, 20)[-3:] == ["a_rather_long_name", "漢字", "      7"]
