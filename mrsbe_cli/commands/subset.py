"""`mrsbe subset`"""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any

import click

from mrsbe_cli.commands import common
from mrsbe_cli.errors import MrsbeError, StrandedError
from mrsbe_cli.files.replace import write_all
from mrsbe_cli.instance.compare import compare
from mrsbe_cli.instance.instance import Instance, Subset, graph_of
from mrsbe_cli.instance.load import read_as_it_is
from mrsbe_cli.parse.document import Document
from mrsbe_cli.render import subset as render
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.text import count, printable
from mrsbe_cli.write import canonical
from mrsbe_cli.write.targets import require_instance_target, require_other_target

_ITEM = r"([0-9]{1,20})(?:-([0-9]{1,20}))?"


class _LabelList(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    name = "list"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        ranges = []
        for word in re.sub(r"\s*-\s*|\s+to\s+", "-", value).replace(",", " ").split():
            if not (match := re.fullmatch(_ITEM, word)):
                self.fail(f"{word!r} is not a label or a range; write a list such as 4,5,9-12.")
            first, last = int(match[1]), int(match[2] or match[1])
            if first > last:
                self.fail(f"the range {word} runs backwards; write {last}-{first}.")
            ranges.append(range(first, last + 1))
        return ranges


def _labels(
    ctx: click.Context, option: click.Parameter, lists: tuple[list[range], ...]
) -> Iterator[int] | None:
    """Give the labels one by one, so that a huge range fails at its first unknown label."""
    return chain.from_iterable(chain.from_iterable(lists)) if lists else None


def list_option(name: str, help: str) -> Callable[[common.Command], common.Command]:
    return click.option(name, type=_LabelList(), multiple=True, callback=_labels, help=help)


class TakesLists(click.Command):
    """A command whose lists may be pasted with their spaces, and without quotes."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        options = {flag for p in self.params if isinstance(p.type, _LabelList) for flag in p.opts}
        words: list[str] = []
        for word in args:
            follows_a_list = len(words) > 1 and words[-2] in options
            if (
                follows_a_list
                and re.fullmatch(r"[0-9,][-0-9,]*", word)
                and not os.path.isfile(word)
            ):
                words[-1] += f" {word}"
            else:
                words.append(word)
        return super().parse_args(ctx, words)


@click.command("subset", cls=TakesLists)
@click.argument("file", type=common.PATH)
@list_option("--robots", "Keep only these robots.")
@list_option("--tasks", "Keep only these tasks.")
@list_option("--drop-robots", "Leave out these robots.")
@list_option("--drop-tasks", "Leave out these tasks.")
@click.option("--with-enablers", is_flag=True, help="Also keep the tasks that yours depend on.")
@click.option("--drop-stranded", is_flag=True, help="Leave out the stranded tasks too.")
@common.single_option("-o", "--output", metavar="OUT", help="Write to this file.")
@common.single_option("--map", "map_path", metavar="CSV", help="Write old and new labels.")
@common.drop_comments_option
@common.format_option()
@click.pass_context
def command(
    ctx: click.Context,
    /,
    file: str,
    output: str | None,
    map_path: str | None,
    drop_comments: bool,
    style: str,
    **selection: Any,
) -> None:
    """Write a part of an instance, numbered without gaps.

    A LIST has labels and ranges, with commas or spaces. A task is stranded if no kept robot could
    ever do it; then nothing is written, and the exit code is 1. An OUT ending in .gz, .xz or .bz2
    is compressed. --format json needs -o.

    \b
    Examples:
      mrsbe subset cell.txt --drop-robots 1 --drop-tasks 10,15 -o smaller.txt
      mrsbe subset large.txt --tasks 235-265 --with-enablers -o piece.txt
    """
    output = common.STDIO if output is None else output
    prints_a_file = common.is_printed(output) or common.is_printed(map_path)
    if style == "json" and prints_a_file:
        ctx.fail("--format json needs files for -o and --map.")
    _refuse_unsafe_targets(file, output, map_path, drop_comments)
    original, checked = common.load_as_it_is(file)
    _refuse_piped_input(file, original, output)
    screen = Screen(stderr=prints_a_file)
    try:
        subset = original.subset(**{name: v for name, v in selection.items() if v is not None})
    except StrandedError as error:
        if style == "json":
            common.echo_json(render.subset_json(file, output, None, error.tasks))
        else:
            render.show_stranded(screen, error)
        ctx.exit(common.EXIT_NO)

    outputs = [(output, _instance_text(subset, checked.document, output))]
    if map_path is not None:
        outputs.insert(0, (map_path, [render.map_csv(original, subset).encode()]))
    write_all(outputs)
    name = "standard output" if output == common.STDIO else output
    if style == "json":
        common.echo_json(render.subset_json(file, output, subset, subset.stranded))
    else:
        render.show_subset(screen, original, subset, name)
    if checked.document.comments:
        common.note(f"{file}: dropped {count(checked.document.comments, 'comment')}")
    if finding := subset.instance.first_error:
        common.note_error(f"{name} is written, but not valid: {finding.message} [{finding.rule}]")
        ctx.exit(common.EXIT_NO)


def _refuse_unsafe_targets(
    file: str, output: str, map_path: str | None, drop_comments: bool
) -> None:
    common.refuse_to_overwrite(output, file)
    require_instance_target(output, drop_comments)
    if map_path is not None:
        are_both_printed = common.is_printed(output) and common.is_printed(map_path)
        if are_both_printed or os.path.realpath(map_path) == os.path.realpath(output):
            raise click.UsageError("-o and --map need two different files.")
        common.refuse_to_overwrite(map_path, file)
        require_other_target(map_path, "a map", [".csv"])


def _refuse_piped_input(file: str, original: Instance, output: str) -> None:
    """Refuse an output that holds what was piped in, as in `cat a | mrsbe subset - -o a`."""
    is_piped = file == common.STDIO or not os.path.isfile(file)
    if not is_piped or output == common.STDIO or not os.path.isfile(output):
        return
    try:
        there = read_as_it_is(output)[0].graph
    except MrsbeError:
        return
    if not compare(graph_of(original), there).changes:
        raise MrsbeError(f"{output}: this file holds the input; write to another one")


def _instance_text(subset: Subset, original: Document, output: str) -> Iterable[bytes]:
    """Spell the part, with the digits that the original has for its coordinates."""
    data = graph_of(subset.instance).data
    if common.is_printed(output) and sys.stdout.isatty():
        data = data._replace(name=printable(data.name))
    rows = zip(original.v_nodes.columns[0].tolist(), original.coordinates, strict=True)
    coordinates = [point for label, point in rows if label in subset.node_map]
    return canonical.as_bytes(canonical.pieces([data], coordinates))
