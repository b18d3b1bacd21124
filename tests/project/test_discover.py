import gzip
import os
from unittest.mock import ANY

import pytest

from mrsbe_cli.project.discover import discover
from tests.helpers import PARTIAL, TINY

PACKED = gzip.compress(PARTIAL.encode())
CHECKED = {
    "deep/er/cell.txt": TINY,
    "no_suffix": TINY,
    "utf16.dat": TINY.encode("utf-16"),
    "packed.txt.gz": PACKED,
    "cut.txt.gz": PACKED[:40],
    "corrupt.gz": PACKED[:10] + bytes(100),
    "empty.txt": "",
    "cut_in_header.txt": TINY[:14],
    "no_header.txt": TINY[TINY.index("NODE_DESC") :],
    "only_the_end.txt": TINY[TINY.index("4 0 5 1") :],
    "zeroed.txt": bytes(5000),
    "misnamed.md": TINY,
}
SKIPPED = {
    "README.md": f"# Cells\n\nAn example:\n\n{TINY}",
    "README.txt": "Name of each file gives its size.\n",
    "notes.txt": "These were made in May.\nRobots are as in the lab.\nSee the paper.\n",
    "schedule.txt": "Robot: 0\n0 : 0\n7 : 1\n",
    "queries.txt": "4 0 5 1\n" * 5,
    "picture.png": b"\x89PNG\r\n\x1a\n",
    "write.py": 'print("NAME: x")\nprint("VERTICES: 4")\n',
    ".gitkeep": "",
}


@pytest.mark.parametrize("name", CHECKED)
def test_an_instance_is_found_even_if_damaged(name, save):
    path = save(CHECKED[name], f"cells/{name}")
    assert discover(["cells"]) == ([path], [], [])


@pytest.mark.parametrize("name", SKIPPED)
def test_other_files_are_skipped_and_counted(name, save):
    path, other = save(TINY, "cells/cell.txt"), save(SKIPPED[name], f"cells/{name}")
    assert discover(["cells"]) == ([path], [(other, ANY, False)], [])
    assert discover([other]).paths == [other]
    assert discover([other], only_instances=True) == ([], [(other, ANY, False)], [])


def test_hidden_folders_pipes_and_link_loops_are_not_entered(save):
    path = save(TINY, "cells/cell.txt")
    save(TINY, "cells/.git/old.txt")
    os.mkfifo("cells/pipe.txt")
    os.symlink("..", "cells/up")
    assert discover(["cells", path]).paths == [path]
