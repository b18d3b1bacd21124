"""What a report says that it has checked. Every rule counts towards one check."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from mrsbe_cli.findings.registry import Rule
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.rules import RULES
from mrsbe_cli.rules.checker import CheckResult
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.rules.registry import THE_RUN, TOPICS
from mrsbe_cli.text import count, listing
from mrsbe_cli.validation import figures

Status = Literal["passed", "failed", "unchecked", "ignored"]
IV_COUNT, LAYOUT, SOLVABLE = "iv-count", "layout", "solvable"
_IN_PART = "not checked in full, because of another fault"


class Check(NamedTuple):
    """One row of the table that ends a report.

    Attributes
    ----------
    check
        Its name. The first five have the names of their rules.
    status
        ``"passed"`` only if each of its rules saw all its rows, and none makes the file invalid.
        Otherwise ``"failed"``, ``"unchecked"`` or ``"ignored"``, the first that applies.
    detail
        The file's figures, or the reason for the status. Its wording may change.
    """

    check: str
    status: Status
    detail: str


class RowResult(NamedTuple):
    """A check's result, before its clauses are joined into a `Check`."""

    check: str
    status: Status
    clauses: Sequence[str]
    has_warnings: bool = False
    open_topics: Collection[str] = ()
    """The topics that it keeps from counting as verified."""

    @property
    def title(self) -> str:
        """The check's name in the text report."""
        return _ROWS[self.check].title if self.check in _ROWS else self.check

    def joined(self) -> Check:
        return Check(self.check, self.status, "; ".join(self.clauses))


class _Row(NamedTuple):
    """How a check is made up."""

    title: str
    figures: Callable[[InstanceFacts], Iterable[str]]
    topics: tuple[str, ...] = ()
    """It has the rules of these topics. Without any, it has the rule of its own name."""
    beside_a_warning: Callable[[InstanceFacts], Iterable[str]] | None = None
    """The figures that still hold then, if the usual ones deny what a warning says."""
    ignored_fault: Callable[[InstanceFacts], str | None] = lambda _: None
    """Says why the figures would not be true of the file as written, though no rule objects."""


_ROWS = {
    "vertex-count": _Row("vertex count", figures.vertex_count, ignored_fault=figures.other_robots),
    "node-order": _Row("V/IV order", figures.node_order),
    "label-range": _Row("label ranges", figures.label_ranges),
    IV_COUNT: _Row("IV count", figures.iv_count, ignored_fault=figures.other_robots),
    "collision-order": _Row("collision order", figures.collision_order),
    LAYOUT: _Row("layout", figures.layout, ("header", "sections", "starts and terminals")),
    "references": _Row(
        "references", figures.references, ("labels",), ignored_fault=figures.undeclared_depots
    ),
    "edges": _Row("edges", figures.edges, ("edges", "reach")),
    "collisions": _Row("collisions", figures.collisions, ("collisions",), figures.collision_rows),
    "enablers": _Row("enablers", figures.enablers, ("enablers",)),
}


def checks_of(results: CheckResult, strict: bool, has_searched: bool) -> Iterator[RowResult]:
    """Sum up the rules. After a search, `no-schedule` is left to `solvable_check`."""
    rules_by_check: dict[str, list[Rule]] = {name: [] for name in _ROWS}
    for rule in RULES.values():
        is_of_the_search = has_searched and rule.name == RuleName.NO_SCHEDULE
        if rule.topic != THE_RUN and not is_of_the_search:
            rules_by_check[_check_name(rule)].append(rule)
    if not results.facts.document.line_count:
        del rules_by_check[LAYOUT]  # An instance in memory has no text to check.
    for name, rules in rules_by_check.items():
        yield _check(name, rules, results, strict)


def verified_by(rows: Sequence[RowResult]) -> tuple[str, ...]:
    """Name the topics that the checks saw in full, and found no error in."""
    open_topics = {topic for row in rows for topic in row.open_topics}
    return tuple(topic for topic in TOPICS if topic not in open_topics)


def solvable_check(results: CheckResult, solvable: bool | None, makespan: int | None) -> RowResult:
    if solvable:
        return RowResult(
            SOLVABLE, "passed", [f"a schedule exists, with makespan {makespan:,} or less"]
        )
    if solvable is None and results.found.errors:
        return RowResult(SOLVABLE, "unchecked", ["not checked, since the file has errors"])
    if solvable is None:
        return RowResult(SOLVABLE, "unchecked", ["undecided whether a schedule exists"])
    topics = [RULES[RuleName.NO_SCHEDULE].topic]
    if results.found.errors:
        return RowResult(SOLVABLE, "failed", ["no schedule exists"], open_topics=topics)
    clauses = ["no schedule exists, but that is ignored"]
    return RowResult(SOLVABLE, "ignored", clauses, open_topics=topics)


def checks_of_unread_file(rule: str | None) -> list[RowResult]:
    """Give the checks of a file that breaks a `rule` of reading, or that could not be opened."""
    checks = {name: RowResult(name, "unchecked", ["not checked"]) for name in _ROWS}
    if rule:
        checks[LAYOUT] = RowResult(LAYOUT, "failed", [f"1 error ({rule})", "the rest was not read"])
    return list(checks.values())


def _check_name(rule: Rule) -> str:
    if rule.name in _ROWS:
        return rule.name
    return next(name for name, row in _ROWS.items() if rule.topic in row.topics)


def _check(name: str, rules: Sequence[Rule], results: CheckResult, strict: bool) -> RowResult:
    ignored = [rule.name for rule in rules if rule.name in results.facts.ignored]
    active = [rule for rule in rules if rule.name not in ignored]
    broken = [rule for rule in active if rule.name in results.found.by_rule]
    is_complete = not any(rule.name in results.unchecked for rule in active)
    clauses = [_faults(name, broken, results)] if broken else []

    status: Status = "passed"
    in_doubt = [rule for rule in rules if rule.name in ignored and rule.severity == "error"]
    if not is_complete or any(rule.severity == "error" for rule in broken):
        in_doubt = list(rules)
    if any(strict or rule.severity == "error" for rule in broken):
        status = "failed"
    elif not is_complete:
        status = "unchecked"
        clauses.append(_IN_PART)
    elif ignored:
        status = "ignored"
    elif fault := _ROWS[name].ignored_fault(results.facts):
        status, in_doubt = "ignored", list(rules)
        clauses.append(fault)
    if ignored:
        clauses.append(f"ignored {', '.join(ignored)}" if active else "ignored")

    row = _ROWS[name]
    if status == "passed":
        describe = row.beside_a_warning if broken and row.beside_a_warning else row.figures
        clauses += describe(results.facts)
    elif name == IV_COUNT and is_complete and (active or results.is_trusted):
        clauses += row.figures(results.facts)  # Beside the formula, it shows what is missing.
    has_warnings = any(rule.severity == "warning" for rule in broken)
    return RowResult(name, status, clauses, has_warnings, {rule.topic for rule in in_doubt})


def _names(rules: Sequence[Rule]) -> str:
    return listing((rule.name for rule in rules), len(rules), 2)


def _faults(name: str, broken: Sequence[Rule], results: CheckResult) -> str:
    """Count a check's faults, as `2 errors (unknown-node, node-kind)`."""
    tallies = []
    for severity in ("error", "warning"):
        total = sum(results.found.by_rule[r.name] for r in broken if r.severity == severity)
        if total:
            tallies.append(count(total, severity))
    text = ", ".join(tallies)
    return text if broken[0].name == name else f"{text} ({_names(broken)})"
