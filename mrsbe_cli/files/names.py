"""What a file's name says: its suffixes, the name without them, and the kind of file."""

import os
import re
from collections.abc import Iterator

from mrsbe_cli.files.compression import by_suffix

_INSTANCE_SUFFIXES = (".txt", ".mrsbe")
_WELL_KNOWN = (".", "readme", "license", "licence", "copying", "changelog", "requirements", "cmake")
_ARCHIVE_SUFFIXES = ".gz .xz .bz2 .zst .zstd .zip .7z .lz4 .lzma .lz .z .br .rar"
_FORMAT_SUFFIXES = (
    ".svg .tar .tgz .txz .tbz2 .json .jsonl .csv .tsv .xls .xlsx .ods .parquet .npy .npz .pkl .xml "
    ".yaml .yml .toml .html .pdf .png"
)


def shorter_names(name: str) -> Iterator[str]:
    """Give a name with fewer and fewer suffixes. The `.5` of `cell_0.5` is part of the name."""
    while True:
        yield name
        name, suffix = os.path.splitext(name)
        if not suffix or (suffix[1:2].isdigit() and name[-1].isdigit() and suffix != ".7z"):
            return


def unpacked_name(name: str) -> str:
    """Cut off the suffixes of archives."""
    names = list(shorter_names(name))
    return next((n for n in names if _suffix(n) not in _ARCHIVE_SUFFIXES.split()), names[-1])


def bare_name(name: str) -> str:
    """Cut off the suffixes of archives and the one of the file's type, as `.txt.xz`."""
    name = unpacked_name(name)
    return os.path.splitext(name)[0] if _suffix(name)[1:2].isalpha() else name


def _suffix(name: str) -> str:
    return os.path.splitext(name)[1].lower()


def is_named_like_an_instance(path: str) -> bool:
    """The default of the setting `include`."""
    name = os.path.basename(path).lower()
    return unpacked_name(name).endswith(_INSTANCE_SUFFIXES) and not name.startswith(_WELL_KNOWN)


def promised_form(path: str) -> str | None:
    """Give the suffix by which a name promises a format, or an archive that is not written."""
    suffix = _suffix(os.path.splitext(path)[0] if by_suffix(path) else path)
    return suffix if suffix in (*_ARCHIVE_SUFFIXES.split(), *_FORMAT_SUFFIXES.split()) else None


def natural_order(name: str) -> list[tuple[str, float]]:
    """A sort key that puts `n2` before `n10`, and `0.25` before `0.5`."""
    parts = re.findall(r"([^0-9]*)([0-9]+(?:\.[0-9]+)?|$)", name)
    return [(text, float(number or -1)) for text, number in parts]


def in_real_folder(path: str) -> str:
    """Resolve the links above a file, but not its own: two links to one file stay two files."""
    folder, name = os.path.split(path)
    return os.path.join(os.path.realpath(folder), name)
