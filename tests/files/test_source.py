import bz2
import gzip
import io
import lzma
import zipfile
from pathlib import Path

import pytest

from mrsbe_cli import MrsbeError, ReadError, validate
from tests.helpers import PARTIAL, TINY, check, content, cut_into, found, run, stream

PACKERS = {"gzip": gzip.compress, "xz": lzma.compress, "bzip2": bz2.compress}
each_archive = pytest.mark.parametrize("name", PACKERS)


@each_archive
def test_an_archive_is_known_by_its_first_bytes(name, save):
    assert validate(save(PACKERS[name](TINY.encode()), "plain.txt"), strict=True).valid


@each_archive
def test_an_archive_of_several_members_is_read_whole(name):
    parts = TINY[:200], TINY[200:]
    assert content(b"".join(PACKERS[name](part.encode()) for part in parts)) == content(TINY)


@each_archive
@pytest.mark.parametrize("lost", [1, 500])
def test_a_cut_archive_is_an_error(name, lost):
    [finding] = check(PACKERS[name](PARTIAL.encode())[:-lost]).findings
    assert (finding.rule, finding.message) == ("section", f"the {name} archive is cut short")


@each_archive
def test_a_corrupt_archive_cannot_be_read(name):
    packed = bytearray(PACKERS[name](PARTIAL.encode()))
    packed[len(packed) // 2] ^= 0xFF
    with pytest.raises(ReadError, match=f"the {name} archive is corrupt"):
        check(bytes(packed))


def zipped():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("tiny.txt", TINY)
    return data.getvalue()


STRANGERS = {
    "the file is empty": b" \n",
    "a binary file": bytes(range(256)) * 4,
    "a PDF document": b"%PDF-1.4\nNAME: x\n",
    "`NAME: a3`": b"NAME: a3\nTYPE: TSP\nDIMENSION: 1\nNODE_COORD_SECTION\n1 2 3\nEOF\n",
    "begins with `Robot: 0`": b"Robot: 0\n0 : 0\n7 : 1\n",
    "a zip archive": zipped(),
    "an archive inside an archive": gzip.compress(gzip.compress(TINY.encode())),
    "`<!DOCTYPE html>`": b"<!DOCTYPE html>\n<p>404</p>\n",
    '`{"name": "tiny"}`': b'{"name": "tiny"}\n',
    "a Git LFS pointer": b"version https://git-lfs.github.com/spec/v1\nsize 9\n",
    "`Dear colleague,`": b"Dear colleague,\nhere is the file.\n",
}


@pytest.mark.parametrize("cause", STRANGERS)
def test_another_kind_of_file_gets_one_message(cause):
    [finding] = check(STRANGERS[cause]).findings
    assert finding.rule == "file-type"
    assert cause in finding.message


def test_a_missing_file_and_a_folder_cannot_be_read(tmp_path):
    with pytest.raises(ReadError, match=r"none\.txt: no such file"):
        validate(tmp_path / "none.txt")
    with pytest.raises(ReadError, match="a folder, not a file"):
        validate(tmp_path)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_size_limit_counts_unpacked_bytes_and_can_be_raised(pack, monkeypatch, save):
    path = save(pack(PARTIAL.encode()))
    monkeypatch.setenv("MRSBE_MAX_SIZE", str(len(PARTIAL) - 1))
    with pytest.raises(ReadError, match="set MRSBE_MAX_SIZE to raise it"):
        validate(path)
    monkeypatch.setenv("MRSBE_MAX_SIZE", str(len(PARTIAL)))
    assert validate(path).valid


def test_the_line_limit_names_the_line_and_can_be_raised(monkeypatch):
    text = TINY.replace("4 8 5", "4 8 5".ljust(2**20 + 1))
    with pytest.raises(ReadError, match=":27: the line is past the limit of 1 MiB"):
        check(text)
    monkeypatch.setenv("MRSBE_MAX_LINE", "2M")
    assert check(text).valid


def test_a_limit_must_be_a_size(monkeypatch):
    monkeypatch.setenv("MRSBE_MAX_SIZE", "plenty")
    with pytest.raises(MrsbeError, match="MRSBE_MAX_SIZE is `plenty`"):
        check(TINY)


class Trickle(io.RawIOBase):
    """A pipe: it cannot seek, and gives a few bytes at a time."""

    def __init__(self, data):
        self._data = stream(data)

    def read(self, size=-1):
        return self._data.read(min(size, 3))


def test_a_pipe_gives_the_source_line_too():
    report = validate(Trickle(gzip.compress(TINY.replace("4 0 5 1", "5 1 4 0").encode())))
    assert found(report) == [("collision-order", 38)]
    assert report.findings[0].source == "5 1 4 0"


def test_progress_ends_at_the_size_of_the_file(save):
    calls = []
    validate(save(TINY), progress=lambda *call: calls.append(call))
    assert calls[-1] == (len(TINY), len(TINY))


def two_streams(name, between=b"", after=b""):
    first, second = (PACKERS[name](part.encode()) for part in (TINY[:200], TINY[200:]))
    return first + between + second + after


@pytest.mark.parametrize("zeros", [4, 8, 400_000])
@pytest.mark.parametrize("packed_bytes", [3, 1 << 18])
def test_xz_streams_may_be_padded(zeros, packed_bytes, monkeypatch):
    monkeypatch.setattr("mrsbe_cli.files.compression._PACKED_BYTES", max(packed_bytes, zeros // 50))
    assert content(two_streams("xz", bytes(zeros), bytes(zeros))) == content(TINY)


@each_archive
@pytest.mark.parametrize("damaged_at", [0, 1, 30])
def test_a_corrupt_later_stream_is_not_passed_over(name, damaged_at):
    second = bytearray(PACKERS[name](PARTIAL.encode()))
    second[damaged_at] ^= 0xFF
    with pytest.raises(ReadError, match=f"the {name} archive is corrupt"):
        check(PACKERS[name](TINY.encode()) + second)


@each_archive
@pytest.mark.parametrize("kept", [1, 3, 20])
def test_a_later_stream_that_is_cut_is_an_error(name, kept):
    packed = PACKERS[name](TINY.encode())
    assert "cut short" in check(packed + packed[:kept]).findings[0].message


def test_xz_padding_comes_in_fours():
    with pytest.raises(ReadError, match="multiple of four"):
        check(two_streams("xz", after=bytes(3)))


def test_fmt_loses_no_stream(save):
    data = (
        lzma.compress(TINY.replace("\n", "\r\n").encode())
        + bytes(4)
        + lzma.compress(PARTIAL.encode())
    )
    assert run("fmt", "--in-place", path := save(data, "p.txt.xz")).exit_code == 1
    assert Path(path).read_bytes() == data


def test_streams_of_text_and_of_archives(save):
    with open(save(TINY)) as text, gzip.open(save(gzip.compress(TINY.encode()), "a.gz")) as packed:
        assert validate(text) and validate(packed) and validate(io.StringIO(f"# é\n{TINY}"))
    with (
        open(save(b"\xff" + TINY.encode()), encoding="utf-8") as text,
        pytest.raises(ReadError, match="'rb'"),
    ):
        validate(text)
    with pytest.raises(MrsbeError, match="a path or a stream is needed, not int"):
        validate(3)


@each_archive
@pytest.mark.parametrize("cores", [1, 2, 4])
def test_an_archive_of_many_blocks_is_unpacked_beside_parsing(name, cores, save, monkeypatch):
    monkeypatch.setattr("mrsbe_cli.parse.scan_source.usable_cores", lambda: cores)
    packed = PACKERS[name](PARTIAL.encode())
    with cut_into(500):
        monkeypatch.setattr("mrsbe_cli.files.source.HEAD_BYTES", 500)
        assert validate(save(packed)).summary == check(PARTIAL).summary
        assert found(validate(save(packed[:-5]))) == [("section", None)]
        with pytest.raises(ReadError, match="other data follows"):
            validate(save(packed + b"more"))
