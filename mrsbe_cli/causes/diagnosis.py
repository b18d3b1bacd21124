"""Turns the bugs that were confirmed into causes: what each explains, and what is left."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from mrsbe_cli.causes.confirm import Step, confirmed_steps, symptoms_of
from mrsbe_cli.findings.cause import Cause
from mrsbe_cli.findings.collector import Collected
from mrsbe_cli.findings.finding import Row, Severity
from mrsbe_cli.parse.document import Document
from mrsbe_cli.parse.excerpts import Fetch, no_lines, with_excerpts
from mrsbe_cli.rules.examine import HARMLESS, RuleResults
from mrsbe_cli.rules.registry import RULES
from mrsbe_cli.text import count

_AFTER_UNDOING = "this shows with the cause undone, and its numbers are the corrected ones"


class Diagnosis:
    """The confirmed causes of a check's faults. It changes no finding and no verdict."""

    def __init__(self, results: RuleResults) -> None:
        self._results = results
        self._steps = confirmed_steps(results)
        self._explained: list[Counter[str]] = []
        """For each step, how many of the check's faults it removes, by rule."""
        self._end = results
        left = Counter(results.found.by_rule)
        for step in self._steps:
            self._end = step.after.with_options(results.facts.full_reach, results.ignored)
            staying = left & Counter(self._end.found.by_rule)
            for rule in step.suspect.symptoms:
                # A rule such as `iv-count` sums up its faults, so the count alone may not drop.
                if staying[rule] == left[rule] and not self._has_twins(rule):
                    del staying[rule]
            self._explained.append(left - staying)
            left = staying
        self._findings_at_first = len(results.found.collected)

    def _has_twins(self, rule: str) -> bool:
        old, new = (
            {item.fault.message for item in check.found.collected if item.finding.rule == rule}
            for check in (self._results, self._end)
        )
        return bool(old & new)

    def unsafe_to_fix(self) -> set[str]:
        """Name the rules whose fixes would hide a cause without removing it."""
        found, unsafe = self._results.found, set[str]()
        for step, explained in zip(self._steps, self._explained, strict=True):
            own = Counter(step.before.found.by_rule) - Counter(step.after.found.by_rule)
            is_curable = bool(own) and all(
                found.fixable_by_rule.get(rule, 0) >= total for rule, total in own.items()
            )
            if not is_curable:
                unsafe |= {*explained, *own}
                # A fix may also rest on numbers that the cause has put in doubt.
                unsafe |= {
                    rule
                    for rule, total in found.fixable_by_rule.items()
                    if total > self._end.found.fixable_by_rule.get(rule, 0)
                }
        return unsafe

    def causes(
        self, fetch: Fetch, strict: bool = False, solvable: bool = False
    ) -> tuple[Cause, ...]:
        """Describe the causes, but for those whose every symptom the user has ignored."""
        ignored = set(self._results.ignored)
        shown = [
            (step, explained)
            for step, explained in zip(self._steps, self._explained, strict=True)
            if explained or set(symptoms_of(step.suspect, step.before)) - ignored
        ]
        if not shown:
            return ()
        left = self._unexplained()
        lines = [_line(step) for step, _ in shown] + [item.finding.line for item in left]
        texts = fetch({line for line in lines if line})
        unexplained = with_excerpts(left, no_lines, texts)
        # The search of --solvable is not repeated, so then "valid" would say too much.
        ends_valid = self._is_valid_in_the_end(strict) and not solvable
        causes = []
        for number, (step, explained) in enumerate(shown):
            how = step.undo.undone + (" as well" if number else "")
            outcome = _outcome(explained, ends_valid and number == len(shown) - 1)
            cause = Cause(
                step.suspect.name,
                f"the script {step.undo.did}; with {how}, {outcome}",
                step.undo.help,
                line := _line(step),
                explained.total(),
                self._severity(explained),
                tuple(rule for rule, _ in explained.most_common()),
                unexplained=unexplained,
            )
            if line and line in texts:
                corrected = tuple(_rows_on(self._end.facts.document, line))
                cause = cause._replace(source=texts[line].lstrip("\ufeff"), corrected=corrected)
            causes.append(cause)
        return tuple(causes)

    def _severity(self, explained: Counter[str]) -> Severity:
        is_hidden_by_errors = not explained and self._results.found.totals["error"]
        return "error" if _has_errors(explained) or is_hidden_by_errors else "warning"

    def _is_valid_in_the_end(self, strict: bool) -> bool:
        """Whether the undoing turns an invalid file into one that is valid with nothing ignored."""
        severities = ("error", "warning") if strict else ("error",)
        first, end = (
            sum(check.found.totals[severity] for severity in severities)
            for check in (self._results, self._end)
        )
        return first > 0 and not end and not self._steps[-1].after.found.totals["error"]

    def _unexplained(self) -> list[Collected]:
        """List what is left, in the words of the check itself wherever that has the same fault."""
        collected = self._results.found.collected
        own = {_identity(item): item for item in collected}
        left = []
        for item in self._end.found.shown():
            if twin := own.get(_identity(item)):
                left.append(twin)
            elif item.finding.rule not in HARMLESS:
                notes = (*item.finding.notes, _AFTER_UNDOING)
                finding = item.finding._replace(notes=notes, fixable=False)
                left.append(Collected(finding, item.fault._replace(fields=())))
        # What the search of --solvable has added since was not tried again.
        return left + collected[self._findings_at_first :]


def _identity(item: Collected) -> tuple[object, ...]:
    """Tell a fault from others, in a way that renumbering does not change."""
    finding, fault = item
    words = re.sub(r"\d", "", finding.message) if fault.fields else finding.message
    return finding.rule, fault.location, finding.occurrences, words


def _line(step: Step) -> int | None:
    return None if isinstance(step.undo.example, Row) else step.undo.example


def _outcome(explained: Counter[str], is_valid: bool) -> str:
    if is_valid:
        return "the file is valid"
    if not explained:
        return "its faults are gone"
    faults = count(explained.total(), "fault" if _has_errors(explained) else "warning")
    return f"{faults} {'is' if explained.total() == 1 else 'are'} gone"


def _has_errors(rules: Iterable[str]) -> bool:
    return any(RULES[rule].severity == "error" for rule in rules)


def _rows_on(document: Document, line: int) -> Iterator[str]:
    """Spell the rows of a document that come from one line."""

    def spelled(values: Sequence[object]) -> str:
        return " ".join(map(str, values))

    yield from map(document.v_line, document.v_nodes.rows_on(line))
    for row in document.ivs.rows_on(line):
        yield spelled(["IV", *document.ivs.row(row)])
    yield from (f"ROBOT: {block.robot}" for block in document.blocks if block.line == line)
    for table in (document.edges, document.collisions, document.start_ends):
        yield from (spelled(table.row(row)) for row in table.rows_on(line))
    yield from (spelled(document.enabler_row(row)) for row in document.enabler_rows.rows_on(line))
