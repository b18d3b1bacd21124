"""Fixes a file, and checks the result before it takes the old one's place."""

import os
import stat
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import LabelIndex, slices
from mrsbe_cli.errors import FixError, InvalidFileError, WriteError
from mrsbe_cli.files.replace import open_descriptor, write_file
from mrsbe_cli.files.source import Progress, Source
from mrsbe_cli.model.data import Ivs, VNodes
from mrsbe_cli.rules import RULES
from mrsbe_cli.rules.checker import CheckResult
from mrsbe_cli.validation.fix.edits import Edits
from mrsbe_cli.validation.fix.patch import unified_diff
from mrsbe_cli.validation.report import CheckedFile, repairs_of
from mrsbe_cli.validation.validate import Options, diagnose, parse_and_check, report_on


class _Meaning(NamedTuple):
    """What no fix may change, by its name in a message, and the errors that none may add to."""

    kept: dict[str, object]
    errors: dict[str, int]

    @classmethod
    def of(cls, results: CheckResult) -> "_Meaning":
        graph, found = results.facts.graph, results.found.by_rule
        kept: dict[str, object] = {"the name or the sizes": graph.data[:3]}
        if graph.robots and graph.tasks >= 0:
            links = zip(graph.enabling.task.tolist(), graph.enabling.enabler.tolist(), strict=True)
            kept["the number of distinct moves"] = graph.moves.sound.size
            kept["the number of distinct collisions"] = graph.collision_set.size
            kept["the enablers"] = set(links)
            kept["a time"] = (
                _times(graph.data.v_nodes, graph.v_index),
                _times(graph.data.ivs, graph.iv_index),
            )
        return cls(kept, {name: n for name, n in found.items() if RULES[name].severity == "error"})

    def objection(self, new: "_Meaning") -> str | None:
        """Say what is wrong with a fixed file that has the new meaning."""
        for what, value in self.kept.items():
            if new.kept.get(what) != value:
                return f"it changes {what}, which no fix may do"
        for rule, total in new.errors.items():
            if total > self.errors.get(rule, 0):
                return f"it has more errors of the rule {rule}"
        return None


def _times(nodes: VNodes | Ivs, index: LabelIndex) -> int:
    """Give a checksum of each label's time, whatever the order of the lines and their copies."""
    labels, times = nodes.label, nodes.time
    if not index.unique:
        is_first = index.is_first(labels)
        labels, times = labels[is_first], times[is_first]
    checksum = 0
    for part in slices(len(labels)):
        weights = 2 * labels[part].astype(np.uint64) + 1  # Odd, so that no overflow loses a change.
        checksum += int((weights * times[part].astype(np.uint64)).sum())
    return checksum % 2**64


def fix_file(path: str, options: Options, progress: Progress | None) -> CheckedFile:
    """Fix a file. Gives the report on it as it is afterwards, and what was repaired."""
    try:
        with Source(path, progress) as source:
            before = os.stat(path)
            results = parse_and_check(source, options)
            diagnosis = diagnose(results)
            if not (repairs := repairs_of(results.found)):
                return report_on(results, diagnosis, source.fetch, options)
            if not stat.S_ISREG(before.st_mode) or open_descriptor(path):
                raise FixError(path, "only a regular file can be fixed; use --diff")
            meaning, edits = _Meaning.of(results), Edits(results.found.fixes)
            del results, diagnosis  # The new file is read too, and both would double the memory.
            reports = []

            def approve(partial: str) -> None:
                reports.append(_checked(partial, path, meaning, options))
                if _version(os.stat(path)) != _version(before):
                    raise FixError(path, "left as it is, since it changed while it was being fixed")
                source.close()  # Windows does not replace a file that is open.

            text = source.encoding.restore(edited.new for edited in edits.apply(source))
            try:
                write_file(path, text, source.compression, approve)
            except WriteError as error:
                raise FixError(path, error.reason) from error
            return reports[0]._replace(repairs=repairs)
    except InvalidFileError as error:
        return CheckedFile.refused(error.path, error.finding, options.max_findings)


def diff_file(path: str, options: Options) -> Iterator[bytes]:
    """Give the diff of a file's fixes, which is empty if there is nothing to fix."""
    try:
        with Source(path) as source:
            results = parse_and_check(source, options)
            diagnose(results)
            if fixes := results.found.fixes:
                yield from unified_diff(source, Edits(fixes))
    except InvalidFileError:
        return


def _version(status: os.stat_result) -> tuple[int, ...]:
    return status.st_ino, status.st_size, status.st_mtime_ns


def _checked(partial: str, path: str, meaning: _Meaning, options: Options) -> CheckedFile:
    try:
        with Source(partial) as source:
            source.name = path
            results = parse_and_check(source, options)
            diagnosis = diagnose(results)
            cause = meaning.objection(_Meaning.of(results))
            if not cause and results.found.fixes:
                cause = "a second run would change it again, so correct its other faults first"
            if not cause:
                return report_on(results, diagnosis, source.fetch, options)
    except InvalidFileError as error:
        cause = error.finding.message
    raise FixError(path, f"left as it is, since the fixed file did not pass its check: {cause}")
