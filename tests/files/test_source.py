import bz2
import gzip
import io
import lzma
import zipfile

import pytest

from mrsbe_cli import MrsbeError, ReadError, validate
from tests.helpers import PARTIAL, TINY, check, content, found, stream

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
    "a TSPLIB file": b"NAME: a3\nTYPE: TSP\nDIMENSION: 1\nNODE_COORD_SECTION\n1 2 3\nEOF\n",
    "a schedule": b"Robot: 0\n0 : 0\n7 : 1\n",
    "a zip archive": zipped(),
    "an archive inside an archive": gzip.compress(gzip.compress(TINY.encode())),
    "a saved web page": b"<!DOCTYPE html>\n<p>404</p>\n",
    "a JSON document": b'{"name": "tiny"}\n',
    "a Git LFS pointer": b"version https://git-lfs.github.com/spec/v1\nsize 9\n",
    "no header field": b"Dear colleague,\nhere is the file.\n",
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
