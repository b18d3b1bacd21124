"""`mrsbe fmt`"""

import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import click

from mrsbe_cli.commands import common, settings
from mrsbe_cli.errors import MrsbeError, ReadError
from mrsbe_cli.files.discover import EXCLUDED
from mrsbe_cli.files.encoding import decode
from mrsbe_cli.files.replace import is_same_file, write_file, write_to
from mrsbe_cli.files.source import Source
from mrsbe_cli.files.spellings import keep_lf_advice
from mrsbe_cli.instance.load import read_whole
from mrsbe_cli.parse.from_json import is_json, read_json
from mrsbe_cli.render.progress import progress_bar
from mrsbe_cli.text import count, printable
from mrsbe_cli.validation.settings import NOT_APPLIED
from mrsbe_cli.write import canonical
from mrsbe_cli.write.targets import refuse_to_lose_comments, require_instance_target


class _Job(NamedTuple):
    """What to do with each file. With none of the first three, it is printed."""

    output: str | None
    in_place: bool
    check: bool
    drop_comments: bool
    style: str


class _Input(NamedTuple):
    """A file that has been read, and how it departs from the author's spelling."""

    path: str
    name: str
    spellings: list[str]
    comments: int
    compression: str | None
    text: Callable[[str], Iterator[bytes]]
    """The file in the author's spelling, under a name."""


@click.command("fmt", cls=common.TakesFiles)
@click.argument("paths", metavar="FILE...", nargs=-1, required=True, type=common.PATH)
@common.single_option("-o", "--output", metavar="OUT", help="Write to this file.")
@click.option("--in-place", is_flag=True, help="Replace each file that would change.")
@click.option("--check", is_flag=True, help="Write nothing; exit 1 if a file would change.")
@common.drop_comments_option
@settings.options
@common.only_instances_option
@common.format_option()
@click.pass_context
def command(
    ctx: click.Context,
    /,
    paths: tuple[str, ...],
    output: str | None,
    in_place: bool,
    check: bool,
    drop_comments: bool,
    only_instances: bool,
    style: str,
    **flags: Any,
) -> None:
    """Print a file in the format author's spelling.

    Row order and the digits of coordinates are kept. That spelling has no comments, so they are
    dropped and counted. FILE may also be the JSON of `mrsbe parse`. --check and --in-place take
    several files, and folders.

    \b
    Examples:
      mrsbe fmt edited.txt -o clean.txt
      mrsbe fmt --check instances/
    """
    if (output is not None) + in_place + check > 1:
        ctx.fail("Give only one of -o, --in-place and --check.")
    if in_place and common.STDIO in paths:
        ctx.fail("Standard input cannot be changed in place.")
    if style == "json" and output != common.STDIO and common.is_printed(output):
        ctx.fail("Standard output can take only one of -o and --format json.")
    takes_many = in_place or check
    if not takes_many and len(paths) > 1:
        ctx.fail("Several files need --check or --in-place.")
    job = _Job(None if output == common.STDIO else output, in_place, check, drop_comments, style)
    files, failures = list(paths), list[ReadError]()
    if takes_many:
        files, failures = _find_files(paths, only_instances, in_place, flags)
    codes = [common.report_failure(failure) for failure in failures]
    ctx.exit(max([*codes, _format_all(files, job)]))


def _find_files(
    paths: Sequence[str], only_instances: bool, in_place: bool, flags: dict[str, Any]
) -> tuple[list[str], list[ReadError]]:
    """Search the paths, and say what the settings leave out."""
    chosen = settings.choose(**flags)
    found, protected = settings.find_files(paths, chosen, only_instances, in_place, flags)
    for item in found.skipped:
        if item.reason == NOT_APPLIED:
            common.note(f"skipped {item.path}: {item.reason}")
    if excluded := sum(item.reason == EXCLUDED for item in found.skipped):
        source = "--exclude" if flags["exclude"] else chosen.path
        common.note(f"{count(excluded, 'path')} excluded by {source}")
    return [path for path in found.paths if path not in protected], found.failures


def _format_all(paths: Sequence[str], job: _Job) -> int:
    """Do the job for each file, report on them all, and give the exit code."""
    results, code = [], 0
    for path in paths:
        try:
            results.append(_format(path, job))
        except MrsbeError as failure:
            code = max(code, common.report_failure(failure))
    if job.style == "json":
        common.echo_json({"files": results})
    elif job.check or job.in_place:
        for advice in sorted({keep_lf_advice(one["path"], one["forms"]) for one in results} - {""}):
            common.note(f"mrsbe: help: {advice}")
    fails_the_check = job.check and any(result["changed"] for result in results)
    return max(code, common.EXIT_NO if fails_the_check else 0)


def _format(path: str, job: _Job) -> dict[str, Any]:
    """Check, save or print one file, and give its entry for the JSON."""
    target = path if job.in_place else job.output
    is_same = target is not None and is_same_file(path, target)
    read = _read(path, may_be_json=not (job.check or job.in_place or is_same))
    result = {
        "path": path,
        "changed": bool(read.spellings),
        "forms": read.spellings,
        "comments": read.comments,
    }
    if target is not None:
        _save(read, target, is_same, job.drop_comments)
    elif not job.check and job.style == "json":
        result["text"] = decode(b"".join(read.text(read.name)))
    elif not job.check:
        common.write_stdout(read.text(printable(read.name) if sys.stdout.isatty() else read.name))
    if job.style == "text":
        _tell(read, job.check, job.in_place)
    return result


def _read(path: str, may_be_json: bool = False) -> _Input:
    with progress_bar(path) as progress, Source(path, progress) as source:
        if may_be_json and is_json(source.head):
            data, unknown_keys = read_json(source)

            def converted(name: str) -> Iterator[bytes]:
                return canonical.instance_text([data._replace(name=name)])

            return _Input(path, data.name, ["JSON"], unknown_keys, None, converted)
        document = read_whole(source)

    def respelled(name: str) -> Iterator[bytes]:
        document.name = name
        return canonical.canonical_text(document)

    spellings = document.spellings.in_order()
    return _Input(path, document.name, spellings, document.comments, source.compression, respelled)


def _save(read: _Input, target: str, is_same: bool, drop_comments: bool) -> None:
    if not is_same:
        require_instance_target(target, drop_comments)
        write_to(target, read.text(read.name))
    elif read.spellings:
        refuse_to_lose_comments(target, 0 if drop_comments else read.comments)
        write_file(target, read.text(read.name), read.compression)


def _tell(read: _Input, check: bool, in_place: bool) -> None:
    if read.spellings and (check or in_place):
        verb = "would change" if check else "rewritten"
        click.echo(printable(f"{read.path}: {verb}: {', '.join(read.spellings)}"))
    if read.comments:
        what = "unknown key" if read.spellings == ["JSON"] else "comment"
        common.note(
            f"{read.path}: {'would drop' if check else 'dropped'} {count(read.comments, what)}"
        )
