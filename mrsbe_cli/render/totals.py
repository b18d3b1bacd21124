"""The lines of a `validate` report that are about the whole run."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence

from mrsbe_cli.files.discover import EXCLUDED, Skipped
from mrsbe_cli.text import count, listing
from mrsbe_cli.validation.report import CheckedFile
from mrsbe_cli.validation.run import Run
from mrsbe_cli.validation.settings import NOT_APPLIED

_MOST_REASONS = 6


def skipped_lines(skipped: Sequence[Skipped]) -> Iterator[str]:
    by_reason: dict[str, list[str]] = {}
    for item in skipped:
        path = item.path + os.sep if item.is_folder else item.path
        by_reason.setdefault(item.reason, []).append(path)
    reasons = sorted(by_reason, key=lambda reason: reason not in (EXCLUDED, NOT_APPLIED))
    for reason in reasons[:_MOST_REASONS]:
        yield f"skipped {listing(by_reason[reason], len(by_reason[reason]), 3)}: {reason}"
    if rest := sum(len(by_reason[reason]) for reason in reasons[_MOST_REASONS:]):
        yield f"skipped {rest:,} more; --format json names them all"


def settings_lines(run: Run, checked: Sequence[CheckedFile]) -> Iterator[str]:
    """Where the settings came from, and all that was left out."""
    settings = run.settings
    if settings.path:
        chosen = [
            key for key in settings.switches_in_file if getattr(settings, key.replace("-", "_"))
        ]
        source = f"settings from {settings.path}"
        yield f"{source}: {', '.join(chosen)}" if chosen else source
    if len(checked) > 1 or settings.path:
        files = Counter(rule for item in checked for rule in item.ignored)
        if files:
            rules = (
                rule if n == len(checked) else f"{rule} in {count(n, 'file')}"
                for rule, n in sorted(files.items())
            )
            yield f"ignored {', '.join(rules)}"
    if settings.deny and (len(checked) > 1 or settings.path):
        yield f"denied {', '.join(settings.deny)}"
    yield from skipped_lines(run.found.skipped)


def fix_lines(checked: Sequence[CheckedFile]) -> Iterator[str]:
    if fixed := [item.fixed for item in checked if item.fixed]:
        files = f" in {count(len(fixed), 'file')}" if len(checked) > 1 else ""
        yield f"fixed {count(sum(fixed), 'fault')}{files}"
        for item in checked:
            path = f"{item.report.path}: " if files else ""
            for rule, faults, edits in item.repairs:
                yield f"  {path}{faults:,} of {rule}: {edits}"
    if fixable := sum(item.report.fixable for item in checked):
        yield f"{count(fixable, 'fault')} can be fixed with --fix"


def closing_lines(run: Run, checked: Sequence[CheckedFile]) -> Iterator[str]:
    yield from fix_lines(checked)
    valid = sum(item.report.valid for item in checked)
    failed = Counter(item.failure_words for item in checked if item.failure)
    failed.update("undecided" for item in checked if item.is_undecided)
    parts = [f"{valid:,} valid", f"{len(checked) - valid - failed.total():,} invalid"]
    parts += [f"{number:,} {words}" for words, number in failed.items()]
    skipped = sum(not item.is_folder for item in run.found.skipped)
    others = f"; {count(skipped, 'other file')} skipped" if skipped else ""
    yield f"{count(len(checked), 'file')}: {', '.join(parts)}{others}"
