"""Applies the rules to a file."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from mrsbe_cli.collect import Collector, faults_to_keep
from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.findings import Finding
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.read.parser import parse
from mrsbe_cli.read.source import Origin, Progress, Source
from mrsbe_cli.rules import RULES
from mrsbe_cli.rules.registry import Rule


class Summary(NamedTuple):
    """An instance's sizes, and why its IV count differs from the formula.

    ``counted_ivs + out_of_reach + excused_start_edges + missing_edges == formula``.
    Start-to-terminal edges are `direct_edges`, and not among `counted_ivs`.
    """

    robots: int
    tasks: int
    collisions: int
    enabler_depth: int | None
    formula: int
    counted_ivs: int
    out_of_reach: int
    excused_start_edges: int
    missing_edges: int
    direct_edges: int


class Report(NamedTuple):
    """The verdict on one file.

    Attributes
    ----------
    valid
        No errors; under ``strict``, no warnings either.
    findings
        In line order.
    errors, warnings
        All faults, also those folded into a finding or left out by ``max_findings``.
    summary
        ``None`` if the faults leave the sizes in doubt.
    """

    path: str
    valid: bool
    findings: tuple[Finding, ...]
    errors: int
    warnings: int
    summary: Summary | None = None


def validate(
    source: Origin,
    *,
    strict: bool = False,
    full_reach: bool = False,
    ignore: Iterable[str] = (),
    max_findings: int | None = None,
    progress: Progress | None = None,
) -> Report:
    """Check a file against every rule.

    Parameters
    ----------
    source
        A path, ``"-"`` for standard input, or a binary stream; plain or compressed.
    strict
        Whether warnings make the file invalid.
    full_reach
        Whether to demand the IV formula exactly.
    ignore
        Names of rules to leave out.
    max_findings
        The most findings to return. By default 50, with many repeats of a slip folded into three.
    progress
        Called with the bytes read so far and the total, or ``None`` for a pipe.

    Raises
    ------
    ReadError
        If the file is missing, unreadable, a corrupt archive, or past a limit.
    """
    ignored = {ignore} if isinstance(ignore, str) else set(ignore)
    if unknown := ignored - RULES.keys():
        raise ValueError(f"there is no rule {min(unknown)!r}")
    try:
        with Source(source, progress) as opened:
            graph = Graph(parse(opened, faults_to_keep(max_findings)), full_reach)
            found = Collector(max_findings, graph.document.cut_line)
            unwanted = Collector(0, graph.document.cut_line)
            # Ignored rules of this kind still run: they decide whether the sizes can be trusted.
            for rule in _applicable(graph, lambda rule: rule.blocks_answers):
                (unwanted if rule.name in ignored else found).run(rule, graph)
            is_trusted = not found.totals["error"] and not unwanted.totals["error"]
            for rule in _applicable(graph, lambda rule: not rule.blocks_answers):
                if rule.name not in ignored:
                    found.run(rule, graph)
            findings = found.findings(opened.fetch, graph.document.faults.texts)
    except InvalidFileError as error:
        return Report(error.path, False, (error.finding,)[:max_findings], 1, 0)
    errors, warnings = found.totals["error"], found.totals["warning"]
    valid = not errors and not (strict and warnings)
    summary = _summarise(graph) if is_trusted else None
    return Report(opened.name, valid, findings, errors, warnings, summary)


def first_error(graph: Graph, source: Source, wanted: Callable[[Rule], bool]) -> Finding | None:
    """The topmost error of the wanted rules."""
    found = Collector(skip_line=graph.document.cut_line)
    for rule in _applicable(graph, lambda rule: rule.severity == "error" and wanted(rule)):
        found.run(rule, graph)
    return next(iter(found.findings(source.fetch, graph.document.faults.texts)), None)


def _applicable(graph: Graph, wanted: Callable[[Rule], bool]) -> list[Rule]:
    def can_run(rule: Rule) -> bool:
        return rule.reads is None or (graph.is_sized and rule.reads not in graph.document.muddled)

    return [rule for rule in RULES.values() if wanted(rule) and can_run(rule)]


def _summarise(graph: Graph) -> Summary:
    shortfall = graph.shortfall
    return Summary(
        robots=graph.robots,
        tasks=graph.tasks,
        collisions=len(graph.document.collisions),
        enabler_depth=graph.enabling.depth,
        formula=shortfall.formula,
        counted_ivs=int(shortfall.present.sum()),
        out_of_reach=shortfall.formula - int(shortfall.needed.sum()),
        excused_start_edges=int(shortfall.excused.sum()),
        missing_edges=int(shortfall.missing(False).sum()),
        direct_edges=shortfall.direct,
    )
