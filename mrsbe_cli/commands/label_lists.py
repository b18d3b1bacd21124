"""Options that take a list of labels and ranges, such as `4 5 9-12` or `4,5,9-12`."""

import os
import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any

import click

from mrsbe_cli.commands import common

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
