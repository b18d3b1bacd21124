import gzip
import os
from unittest.mock import ANY

import pytest

from mrsbe_cli.files.discover import discover
from tests.helpers import PARTIAL, TINY, run, run_json
from tests.systems import native, needs_links, posix_only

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
    "titled.dat": f"The wing\n# made in May\n{TINY}",
    "requirements_cell.txt": TINY,
    "notes.txt": "These were made in May.\n",
    "schedule.MRSBE": "Robot: 0\n0 : 0\n7 : 1\n",
}
SKIPPED = {
    "README.md": f"# Cells\n\nAn example:\n\n{TINY}",
    "README.txt": "Name of each file gives its size.\n",
    "requirements-dev.txt": "",
    "CMakeLists.txt": "project(cells)\n",
    "LICENSE.txt": "MIT\n",
    "config.yaml": "name: cell\nrobots: 4\nvertices: 20\n",
    "._cell.txt": b"\0\5\26\7",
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


@posix_only("named pipes in folders")
def test_hidden_folders_pipes_and_link_loops_are_not_entered(save):
    path = save(TINY, "cells/cell.txt")
    save(TINY, "cells/.git/old.txt")
    os.mkfifo("cells/pipe.txt")
    os.symlink("..", "cells/up")
    assert discover(["cells", path]).paths == [path]


TRACEBACK = (
    'Traceback (most recent call last):\n  File "a.py", line 3\n    robots = f(4)\nKeyError\n'
)
FAILING = {
    "crash.txt": ("it begins with `Traceback (most recent call last):`", TRACEBACK),
    "killed.txt": ("it begins with `Killed`", "\nKilled\n"),
    "julia.mrsbe": ("`ERROR: LoadError: x`", "ERROR: LoadError: x\nrobots = 4\nvertices = 9\n"),
    "missing.txt": ("`404: Not Found`", "404: Not Found"),
    "shown.txt": ("`<html><body><pre>`", f"<html><body><pre>\n{TINY}</pre></body></html>\n"),
    "cell.txt.zst": ("zstd archive", b"\x28\xb5\x2f\xfd" + bytes(range(50))),
    "cell.txt.gz": ("inside an archive", gzip.compress(PACKED)),
    "cell.txt.gz.gz": ("inside an archive", gzip.compress(PACKED)),
    "cell.txt.br": ("binary file", bytes(range(200))),
    "lfs.txt": ("LFS", "version https://git-lfs.github.com/spec/v1\n"),
}


@pytest.mark.parametrize("name", FAILING)
def test_what_stands_in_an_instances_place_fails_with_its_cause(name, save):
    cause, data = FAILING[name]
    save(TINY, "cells/good.txt"), save(data, f"cells/{name}")
    result = run("validate", "cells")
    assert (result.exit_code, cause in result.stdout) == (1, True)
    assert f"--exclude {name}" in result.stdout and "invalid, 1 error" in result.stdout
    for command in (["validate"], ["stats"], ["diff", "cells"]):
        assert run(*command, "cells").exit_code != 0
        assert run(*command, "cells", "--exclude", name).exit_code == 0


NOTES = {
    "run.log": TRACEBACK,
    "results.zip": b"PK\x03\x04" + bytes(40),
    "index.html": "<!DOCTYPE html>\n",
    ".cell.txt.swp": b"b0VIM\0\0\0" + TINY.encode(),
    "cell.json": '{"name": "tiny", "robots": 2}',
}


def test_a_users_include_replaces_the_default(save):
    save('include = ["*.dat"]\n', "mrsbe.toml")
    save("Killed", "a.dat"), save("Killed", "b.txt"), save(TINY, "c.txt")
    files = run_json("validate", ".")["files"]
    assert [(f["path"][2:], f["valid"]) for f in files] == [("a.dat", False), ("c.txt", True)]


@pytest.mark.parametrize("name", NOTES)
def test_notes_do_not_fail_a_folder_and_are_named(name, save):
    save(TINY, "cells/cell.txt"), save(NOTES[name], f"cells/{name}")
    result = run("validate", "cells")
    assert (result.exit_code, native(f"skipped cells/{name}: ") in result.stdout) == (0, True)
    [skipped] = run_json("validate", "cells")["skipped_paths"]
    assert (skipped["path"], bool(skipped["reason"])) == (native(f"cells/{name}"), True)


@needs_links
def test_an_editors_lock_is_skipped_but_a_broken_link_is_not(save):
    save(TINY, "cells/cell.txt")
    os.symlink("me@here.123", "cells/.#cell.txt")
    assert run("validate", "cells").exit_code == 0
    os.symlink("gone.txt", "cells/other.txt")
    assert run("validate", "cells").exit_code == 2


@needs_links
def test_linked_folders_are_searched_once_each(save):
    save(TINY, "cells/real/a.txt"), save(TINY, "elsewhere/deep/b.txt")
    for link, target in (("a_link", "real"), ("one", "../elsewhere"), ("two", "../elsewhere/deep")):
        os.symlink(target, f"cells/{link}")
    os.symlink("../cells", "elsewhere/back")
    found = discover(["cells"])
    assert found.paths == [native("cells/real/a.txt"), native("cells/one/deep/b.txt")]
    assert {item.path for item in found.skipped} == set(
        map(native, ["cells/a_link", "cells/two", "cells/one/back"])
    )


def test_a_file_that_several_paths_lead_to_counts_once(save):
    named = save(TINY, "instances/a.txt")
    save("notes", "instances/README.md")
    report = run_json("validate", ".", "instances", os.path.abspath("instances"), named)
    assert ([file["path"] for file in report["files"]], report["skipped"]) == ([named], 1)


@pytest.mark.parametrize(
    "sign", ["tools/pyvenv.cfg", "tools/conda-meta/history", "__pycache__/x", "node_modules/x"]
)
def test_an_environment_is_entered_only_if_it_is_given(sign, save):
    folder = sign.partition("/")[0]
    own, foreign = save(TINY, "venv/cell.txt"), save("", f"{folder}/lib/top_level.txt")
    save("", sign)
    found = discover([os.curdir])
    assert found.paths == [os.path.join(os.curdir, own)]
    assert found.skipped == [(os.path.join(os.curdir, folder), ANY, True)]
    assert discover([folder]).paths == [foreign]
