"""Runs the rules that can run on a document, and keeps account of those that cannot."""

from collections.abc import Collection

from mrsbe_cli.findings.collector import Collector
from mrsbe_cli.findings.finding import Fault
from mrsbe_cli.findings.registry import Rule
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.document import Document
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.rules.first_fault import applicable
from mrsbe_cli.rules.reading import READING_RULES
from mrsbe_cli.rules.registry import RULES
from mrsbe_cli.rules.widespread import drop_typo_help, mark_mostly_wrong_sections
from mrsbe_cli.text import listing

_USUAL_WARNINGS = (RuleName.START_EDGES, RuleName.NON_CANONICAL, RuleName.UNKNOWN_HEADER)
"""The warnings of many real files. For these alone, the causes are not even imported."""


class CheckResult:
    """Runs all rules on an instance, and holds what they found and what they could not check."""

    def __init__(self, facts: InstanceFacts, max_findings: int | None = None) -> None:
        self.facts, self.ignored = facts, facts.ignored
        document, ignored = facts.document, facts.ignored
        facts.prepare_for_all_rules()
        self.found = Collector(max_findings, document.cut_line, _is_read_whole(document))
        self._unwanted = Collector(1, document.cut_line)
        # Ignored rules of this kind still run: they decide whether the sizes can be trusted.
        for rule in applicable(facts, lambda rule: rule.blocks_answers):
            (self._unwanted if rule.name in ignored else self.found).run(rule, facts)
        self.is_trusted = not self.found.totals["error"] and not self._unwanted.totals["error"]
        for rule in applicable(facts, lambda rule: not rule.blocks_answers):
            if rule.name not in ignored:
                self.found.run(rule, facts)
        self.mostly_wrong_sections = mark_mostly_wrong_sections(self.found, document)
        """The sections in which most rows are wrong."""
        drop_typo_help(self.found, document, self.mostly_wrong_sections)
        self.unchecked = sorted(rule.name for rule in RULES.values() if self._is_unchecked(rule))
        """The one account of what was not checked. The verdict and the table both rest on it."""
        if self.unchecked and not self.found.totals["error"]:
            self.found.add(RULES[RuleName.UNCHECKED], [self._why_unchecked()])

    def with_options(self, full_reach: bool, ignored: Collection[str]) -> "CheckResult":
        """Check the same instance under other options. With the same ones, nothing runs again."""
        if full_reach == self.facts.full_reach and set(ignored) == set(self.ignored):
            return self
        return CheckResult(self.facts.with_options(full_reach, ignored))

    def _is_unchecked(self, rule: Rule) -> bool:
        """Whether a wanted rule did not run, lacked one of its rows, or kept quiet about one."""
        if rule.name in self.ignored:
            return False
        has_all_rows = all(map(self.facts.is_whole, rule.needs + rule.sees))
        return not has_all_rows or rule.name in self.found.withheld

    def _why_unchecked(self) -> Fault:
        message = f"these rules could not check the whole file: {', '.join(self.unchecked)}"
        for item in self._unwanted.shown():
            cause = item.finding
            help = f"correct this, which `--ignore {cause.rule}` hides: {cause.message}"
            return Fault(message, cause.line, (), help)
        ignored = listing(sorted(self.ignored), len(self.ignored))
        return Fault(message, help=f"correct the faults of the ignored rules: {ignored}")

    @property
    def may_have_causes(self) -> bool:
        return any(rule not in _USUAL_WARNINGS for rule in self.found.by_rule)


def _is_read_whole(document: Document) -> bool:
    faults = sum(series.total for rule in READING_RULES for series in document.faults.series(rule))
    return faults == sum(map(len, document.copied_lines.values()))
