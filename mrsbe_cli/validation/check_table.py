"""Makes the table of checks that ends a report, with a row for each group of rules."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from mrsbe_cli.findings.fault import Series
from mrsbe_cli.findings.registry import Rule
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.rules import RULES
from mrsbe_cli.rules.checker import CheckResult
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.rules.registry import CheckName
from mrsbe_cli.text import count, listing
from mrsbe_cli.validation import figures

Status = Literal["passed", "failed", "unchecked", "ignored"]
SOLVABLE, NOTES_ROW, CAUSES_ROW = "solvable", "denied-notes", "causes"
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
    """A row of the table, before its clauses are joined into a `Check`."""

    check: str
    status: Status
    clauses: Sequence[str]
    has_warnings: bool = False

    @property
    def title(self) -> str:
        """The check's name in the text report."""
        return _ROWS[self.check].title if self.check in _ROWS else self.check.replace("-", " ")

    def joined(self) -> Check:
        return Check(str(self.check), self.status, "; ".join(self.clauses))


class _RowText(NamedTuple):
    """What a row says about a file that passes it."""

    title: str
    figures: Callable[[InstanceFacts], Iterable[str]]
    beside_a_warning: Callable[[InstanceFacts], Iterable[str]] | None = None
    """The figures that still hold then, if the usual ones deny what a warning says."""
    ignored_fault: Callable[[InstanceFacts], str | None] = lambda _: None
    """Says why the figures would not be true of the file as written, though no rule objects."""


_ROWS: dict[str, _RowText] = {
    CheckName.VERTEX_COUNT: _RowText(
        "vertex count", figures.vertex_count, ignored_fault=figures.other_robots
    ),
    CheckName.NODE_ORDER: _RowText("V/IV order", figures.node_order),
    CheckName.LABEL_RANGE: _RowText("label ranges", figures.label_ranges),
    CheckName.IV_COUNT: _RowText("IV count", figures.iv_count, ignored_fault=figures.other_robots),
    CheckName.COLLISION_ORDER: _RowText("collision order", figures.collision_order),
    CheckName.LAYOUT: _RowText("layout", figures.layout),
    CheckName.REFERENCES: _RowText(
        "references", figures.references, ignored_fault=figures.undeclared_depots
    ),
    CheckName.EDGES: _RowText("edges", figures.edges),
    CheckName.COLLISIONS: _RowText("collisions", figures.collisions, figures.collision_rows),
    CheckName.ENABLERS: _RowText("enablers", figures.enablers),
}


def check_rows(results: CheckResult, strict: bool, has_searched: bool) -> Iterator[RowResult]:
    """Sum up the rules by row. After a search, `no-schedule` is left to `solvable_row`."""
    left_out = RuleName.NO_SCHEDULE if has_searched else None
    has_text = results.facts.document.line_count > 0
    for name in _ROWS:
        if has_text or name != CheckName.LAYOUT:
            rules = [rule for rule in RULES.values() if rule.row == name and rule.name != left_out]
            yield _row(name, rules, results, strict)


def solvable_row(results: CheckResult, solvable: bool | None, makespan: int | None) -> RowResult:
    if solvable:
        clause = f"a schedule exists, with makespan {makespan:,} or less"
        return RowResult(SOLVABLE, "passed", [clause])
    if solvable is None and RuleName.UNDECIDED not in results.found.by_rule:
        return RowResult(SOLVABLE, "unchecked", ["not checked, since the file has errors"])
    if solvable is None:
        return RowResult(SOLVABLE, "unchecked", ["undecided whether a schedule exists"])
    row = RowResult(SOLVABLE, "failed", ["no schedule exists"])
    if results.found.errors:
        return row
    return row._replace(status="ignored", clauses=["no schedule exists, but that is ignored"])


def rows_of_unread_file(rule: str | None) -> list[RowResult]:
    """Give the rows of a file that breaks a `rule` of reading, or that could not be opened."""
    rows = {name: RowResult(name, "unchecked", ["not checked"]) for name in _ROWS}
    if rule:
        clauses = [f"1 error ({rule})", "the rest was not read"]
        rows[CheckName.LAYOUT] = RowResult(CheckName.LAYOUT, "failed", clauses)
    return list(rows.values())


def _row(name: str, rules: Sequence[Rule], results: CheckResult, strict: bool) -> RowResult:
    text, facts = _ROWS[name], results.facts
    names = [rule.name for rule in rules]
    ignored = [rule for rule in names if rule in facts.ignored]
    found = [series for rule in names for series in results.found.series if series.rule == rule]
    has_errors = any(series.severity == "error" for series in found)
    has_warnings = any(series.severity == "warning" for series in found)
    is_complete = set(names).isdisjoint(results.unchecked)
    clauses = [_counted(name, found)] if found else []

    status: Status = "passed"
    if has_errors or (strict and has_warnings):
        status = "failed"
    elif not is_complete:
        status = "unchecked"
        clauses.append(_IN_PART)
    elif ignored:
        status = "ignored"
    elif ignored_fault := text.ignored_fault(facts):
        status = "ignored"
        clauses.append(ignored_fault)

    is_all_ignored = ignored == names
    if ignored:
        clauses.append("ignored" if is_all_ignored else f"ignored {', '.join(ignored)}")
    if status == "passed":
        clauses += (text.beside_a_warning if found and text.beside_a_warning else text.figures)(
            facts
        )
    elif name == CheckName.IV_COUNT and is_complete and (results.is_trusted or not is_all_ignored):
        clauses += text.figures(facts)  # Beside the formula, it shows what is missing.

    return RowResult(name, status, clauses, has_warnings)


def _counted(name: str, found: Sequence[Series]) -> str:
    """Count a row's faults, as `2 errors (unknown-node, node-kind)`."""
    tallies = []
    for severity in ("error", "warning"):
        if total := sum(series.total for series in found if series.severity == severity):
            tallies.append(count(total, severity))
    text, rules = ", ".join(tallies), list(dict.fromkeys(series.rule for series in found))
    return text if rules == [name] else f"{text} ({listing(rules, len(rules), 2)})"
