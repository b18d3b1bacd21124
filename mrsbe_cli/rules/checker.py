"""The checker: runs the rules on a parsed instance, and records which could not check all of it."""

from collections.abc import Collection
from typing import NamedTuple

from mrsbe_cli.findings.fault import Fault
from mrsbe_cli.findings.folding import choose, to_finding
from mrsbe_cli.findings.registry import Collector, Rule
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.parse.document import Document
from mrsbe_cli.rules.advice import mostly_wrong_sections, with_section_advice
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.rules.reading import READING_RULES
from mrsbe_cli.rules.registry import RULES
from mrsbe_cli.text import listing

_USUAL_WARNINGS = {RuleName.START_EDGES, RuleName.NON_CANONICAL, RuleName.UNKNOWN_HEADER}


class CheckResult(NamedTuple):
    """What the rules found in an instance, and what they could not check."""

    facts: InstanceFacts
    found: Collector
    is_trusted: bool
    """Whether every row has one clear meaning, so that questions can be answered."""
    mostly_wrong_sections: set[str]
    unchecked: list[str]
    """The rules that missed a row or kept quiet. The verdict and the table both rest on it."""


def check(
    document: Document,
    full_reach: bool = False,
    ignored: Collection[str] = (),
    max_findings: int | None = None,
) -> CheckResult:
    """Run every rule that is not ignored."""
    return _check_facts(InstanceFacts(document, full_reach, ignored), max_findings)


def _check_facts(facts: InstanceFacts, max_findings: int | None = None) -> CheckResult:
    """Do as `check` does, with the indexes that these facts have already built."""
    document, ignored = facts.document, facts.ignored
    facts.prepare_for_all_rules()
    found = Collector(max_findings, _is_read_whole(document))
    hidden = Collector()
    rules = [rule for rule in RULES.values() if all(map(facts.allows, rule.needs))]
    for rule in rules:
        # Ignored rules of this kind still run: they decide whether the rows can be trusted.
        if rule.blocks_answers:
            (hidden if rule.name in ignored else found).run(rule, facts)
    is_trusted = not found.errors and not hidden.errors
    for rule in rules:
        if not rule.blocks_answers and rule.name not in ignored:
            found.run(rule, facts)

    mostly_wrong = mostly_wrong_sections(found.series, document)
    found.series = with_section_advice(found.series, facts)
    unchecked = sorted(rule.name for rule in RULES.values() if _is_unchecked(rule, facts, found))
    if unchecked and not found.errors:
        found.add(RULES[RuleName.UNCHECKED], [_why_unchecked(unchecked, hidden, ignored)])
    return CheckResult(facts, found, is_trusted, mostly_wrong, unchecked)


def may_have_a_cause(result: CheckResult) -> bool:
    """Whether to look for causes. Most files are spared the time that their import takes."""
    return not {*result.found.by_rule, *result.facts.ignored} <= _USUAL_WARNINGS


def recheck(result: CheckResult, full_reach: bool, ignored: Collection[str]) -> CheckResult:
    """Check the same instance under other options. With the same ones, nothing runs again."""
    facts = result.facts
    if full_reach == facts.full_reach and set(ignored) == set(facts.ignored):
        return result
    return _check_facts(facts.with_options(full_reach, ignored))


def _is_unchecked(rule: Rule, facts: InstanceFacts, found: Collector) -> bool:
    """Whether a wanted rule did not run, lacked one of its rows, or kept quiet about one."""
    if rule.name in facts.ignored:
        return False
    has_all_rows = all(map(facts.is_whole, rule.needs + rule.sees))
    return not has_all_rows or rule.name in found.withheld


def _why_unchecked(unchecked: list[str], hidden: Collector, ignored: Collection[str]) -> Fault:
    message = f"these rules could not check the whole file: {', '.join(unchecked)}"
    for first in map(to_finding, choose(hidden.series, 1)):
        fault = Fault(message, first.line, (), "correct the hidden fault")
        return fault.with_note(f"`--ignore {first.rule}` hides this: {first.message}")
    rules = listing(sorted(ignored), len(ignored))
    return Fault(message, help=f"correct the faults of the ignored rules: {rules}")


def _is_read_whole(document: Document) -> bool:
    faults = sum(series.total for rule in READING_RULES for series in document.faults.series(rule))
    return faults == sum(map(len, document.copied_lines.values()))
