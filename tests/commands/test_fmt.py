import errno
import gzip
import lzma
import os
from pathlib import Path

import pytest

from mrsbe_cli.write import canonical
from tests.helpers import TINY, edit, run, run_json
from tests.systems import native, needs_links

CRLF = TINY.replace("\n", "\r\n")
COMMENTED = f"A title\nCOMMENT: old\n{TINY}# end\n"
KEPT = {
    "canonical": TINY,
    "trimmed heading": TINY.replace(": \n", ":\n"),
    "digits": edit(TINY, "V 4 1 0 100", "V 4 1.50 -1e-05 100"),
    "a fault of meaning": edit(TINY, "4 0 5 1", "5 1 4 0"),
}


@pytest.mark.parametrize("text", KEPT.values(), ids=KEPT)
def test_the_authors_spelling_comes_out_byte_for_byte(text, save):
    path = save(text)
    assert run("fmt", path).stdout_bytes == text.encode()
    assert run("fmt", "--check", path).exit_code == 0


def test_the_json_holds_the_text_only_where_it_would_be_printed(save):
    path = save(CRLF)
    assert run_json("fmt", path)["files"][0]["text"] == TINY
    assert "text" not in run_json("fmt", "--check", path)["files"][0]
    assert "text" not in run_json("fmt", path, "-o", "clean.txt")["files"][0]


def test_check_writes_nothing(save):
    save(TINY, "cells/a.txt")
    path = save(CRLF, "cells/b.txt")
    result = run("fmt", "--check", "cells")
    assert (result.exit_code, result.stdout) == (
        1,
        native("cells/b.txt: would change: CRLF line ends\n"),
    )
    assert Path(path).read_bytes() == CRLF.encode()
    assert [file["changed"] for file in run_json("fmt", "--check", "cells")["files"]] == [
        False,
        True,
    ]


def test_output_is_compressed_by_its_suffix(save):
    assert run("fmt", save(CRLF), "-o", "out.txt.xz").exit_code == 0
    assert lzma.decompress(Path("out.txt.xz").read_bytes()).decode() == TINY


@needs_links
def test_in_place_keeps_compression_mode_and_links(save):
    path = Path(save(gzip.compress(CRLF.encode())))
    path.chmod(0o640)
    os.symlink(path, "link.txt")
    assert run("fmt", "--in-place", "link.txt").exit_code == 0
    assert gzip.decompress(path.read_bytes()).decode() == TINY
    assert path.stat().st_mode & 0o777 == 0o640
    assert os.path.islink("link.txt")


def test_dropped_comments_are_counted():
    result = run("fmt", "-", input=COMMENTED)
    assert (result.stdout, result.stderr) == (TINY, "-: dropped 3 comments\n")


@pytest.mark.parametrize("options", [["--in-place"], ["-o", "./cell.txt"]])
def test_the_only_copy_of_a_comment_is_dropped_only_when_told(options, save):
    path = save(COMMENTED)
    result = run("fmt", path, *options)
    assert (result.exit_code, Path(path).read_text()) == (2, COMMENTED)
    assert "would lose 3 comments" in result.stderr and "--drop-comments" in result.stderr
    assert run("fmt", path, *options, "--drop-comments").exit_code == 0
    assert Path(path).read_text() == TINY


@pytest.mark.parametrize("text", [CRLF.replace("4 8 5", "4 8l 5"), CRLF[:-7], CRLF[:300], ""])
def test_a_file_that_cannot_be_read_whole_is_refused(text, save):
    path = save(text)
    assert run("fmt", "--in-place", path).exit_code == 1
    assert Path(path).read_bytes() == text.encode()


@pytest.mark.parametrize(
    ("failure", "code"), [(OSError(errno.ENOSPC, "No space left"), 2), (KeyboardInterrupt(), 130)]
)
def test_a_failed_write_leaves_the_old_file(failure, code, save, monkeypatch):
    def half_written(document):
        yield b"NAME: ti"
        raise failure

    monkeypatch.setattr(canonical, "canonical_text", half_written)
    path = save(CRLF)
    assert run("fmt", "--in-place", path).exit_code == code
    assert Path(path).read_bytes() == CRLF.encode()
    assert os.listdir() == [path]


@pytest.mark.parametrize("arguments", ["a b", "a --check --in-place", "- --in-place", "a -o b/c"])
def test_bad_usage(arguments, save):
    save(TINY, "a")
    assert run("fmt", *arguments.split()).exit_code == 2


def test_bytes_that_are_not_utf8_are_kept_and_shown_as_escapes(save):
    clean = TINY.replace("tiny", "Панель").encode("cp1251")
    path = save(clean.replace(b"\n", b"\r\n"))
    assert run("fmt", "--in-place", path).exit_code == 0
    assert Path(path).read_bytes() == clean
    assert r"\xcf\xe0\xed\xe5\xeb\xfc" in run("stats", path).stdout
    assert run("subset", path).stdout_bytes.startswith(clean[:13])
    as_json = save(run("parse", path, "--format", "json").stdout_bytes, "cell.json")
    assert run("fmt", as_json).stdout_bytes == clean
    for picture in ("a.html", "a.svg"):
        assert run("plot", path, "-o", picture).exit_code == 0


@pytest.mark.parametrize(
    "data",
    [
        TINY.encode("utf-32"),
        TINY.encode("utf-16-le"),
        TINY.encode("utf-16")[:-1],
        TINY.replace("4 8", "4\xa08").encode("cp1252"),
    ],
)
def test_a_file_in_another_encoding_is_told_to_be_saved_as_utf8(data, save):
    result = run("fmt", "--in-place", save(data))
    assert (result.exit_code > 0, "as UTF-8" in result.stderr) == (True, True)
    assert Path("cell.txt").read_bytes() == data
