"""`mrsbe fmt`"""

import os
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from mrsbe_cli.commands import common
from mrsbe_cli.errors import MrsbeError
from mrsbe_cli.report.progress import progress_bar
from mrsbe_cli.text import count, printable

if TYPE_CHECKING:
    from mrsbe_cli.read.document import Document


@click.command("fmt", short_help="Write a file in the format author's spelling.")
@click.argument("paths", metavar="FILE...", nargs=-1, required=True, type=common.PATH)
@click.option("-o", "--output", metavar="OUT", type=common.PATH, help="Write to this file.")
@click.option("--in-place", is_flag=True, help="Replace each file that would change.")
@click.option("--check", is_flag=True, help="Write nothing; exit 1 if a file would change.")
@click.option("--drop-comments", is_flag=True, help="Replace a file even if it loses comments.")
@common.only_instances_option
@common.format_option()
@click.pass_context
def command(
    ctx: click.Context,
    paths: tuple[str, ...],
    output: str | None,
    in_place: bool,
    check: bool,
    drop_comments: bool,
    only_instances: bool,
    style: str,
) -> None:
    """Print a file in the one spelling that the format author's reader takes.

    Row order and the digits of coordinates are kept. That spelling has no comments, so they are
    dropped and counted. --check and --in-place take several files, and folders.

    \b
    Examples:
      mrsbe fmt edited.txt -o clean.txt
      mrsbe fmt --check instances/
    """
    from mrsbe_cli.formatter import read_whole
    from mrsbe_cli.read.discover import Discovery, discover

    if (output is not None) + in_place + check > 1:
        ctx.fail("Give only one of -o, --in-place and --check.")
    if in_place and common.STDIO in paths:
        ctx.fail("Standard input cannot be changed in place.")
    if not (in_place or check) and len(paths) > 1:
        ctx.fail("Several files need --check or --in-place.")
    found = discover(paths, only_instances) if in_place or check else Discovery([*paths], 0, [])
    codes = [common.report_failure(failure) for failure in found.failures]
    results = []
    for path in found.paths:
        target = path if in_place else None if output == common.STDIO else output
        try:
            with progress_bar(path) as progress:
                document = read_whole(path, progress)
            result = _describe(document)
            if check:
                codes.append(common.EXIT_NO if result["changed"] else 0)
            elif target is not None:
                _save(document, target, drop_comments)
            elif style == "json":
                result["text"] = b"".join(_text(document)).decode()
            else:
                common.write_stdout(_text(document, sys.stdout.isatty()))
        except MrsbeError as failure:
            codes.append(common.report_failure(failure))
            continue
        results.append(result)
        if style == "text":
            _tell(document, check, in_place)
    if style == "json":
        common.echo_json({"files": results})
    ctx.exit(max(codes, default=0))


def _describe(document: "Document") -> dict[str, Any]:
    return {
        "path": document.path,
        "changed": bool(document.forms),
        "forms": document.forms.in_order(),
        "comments": document.comments,
    }


def _text(document: "Document", for_terminal: bool = False) -> Iterator[bytes]:
    from mrsbe_cli.write.canonical import canonical_text

    if for_terminal:
        document.name = printable(document.name)
    return canonical_text(document)


def _save(document: "Document", target: str, drop_comments: bool) -> None:
    from mrsbe_cli.read.compression import by_suffix
    from mrsbe_cli.write.files import write_file

    path = document.path
    is_same = os.path.exists(path) and os.path.exists(target) and os.path.samefile(path, target)
    if is_same and document.comments and not drop_comments:
        raise MrsbeError(
            f"{path}: left as it is, since it would lose {count(document.comments, 'comment')}; "
            "add --drop-comments, or write to another file with -o"
        )
    if document.forms or not is_same:
        write_file(target, _text(document), document.compression if is_same else by_suffix(target))


def _tell(document: "Document", check: bool, in_place: bool) -> None:
    from mrsbe_cli.read.forms import LEGACY_ENCODING

    if document.forms and (check or in_place):
        verb = "would change" if check else "rewritten"
        click.echo(printable(f"{document.path}: {verb}: {', '.join(document.forms.in_order())}"))
    if document.comments:
        verb = "would drop" if check else "dropped"
        common.note(f"{document.path}: {verb} {count(document.comments, 'comment')}")
    if LEGACY_ENCODING in document.forms and not document.name.isascii():
        common.note(f"{document.path}: the name is taken to be `{document.name}` (Windows-1252)")
