"""Runs some of the rules, for a caller that wants to know only of the first error."""

from collections.abc import Callable

from mrsbe_cli.findings.collector import Collector
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.findings.folding import Shown, choose
from mrsbe_cli.findings.registry import Rule
from mrsbe_cli.parse.excerpts import Fetch, findings_of
from mrsbe_cli.rules.facts import InstanceFacts
from mrsbe_cli.rules.registry import RULES


def first_fault(facts: InstanceFacts, wanted: Callable[[Rule], bool]) -> Shown | None:
    """Run the wanted rules, and return their topmost error."""
    found = Collector()
    for rule in applicable(facts, lambda rule: rule.severity == "error" and wanted(rule)):
        found.run(rule, facts)
    return next(iter(choose(found.series)), None)


def first_error(
    facts: InstanceFacts, fetch: Fetch, wanted: Callable[[Rule], bool]
) -> Finding | None:
    """Run the wanted rules, and return their topmost error with its excerpt."""
    first = first_fault(facts, wanted)
    return findings_of([first], fetch, facts.document.faults.texts)[0] if first else None


def applicable(facts: InstanceFacts, wanted: Callable[[Rule], bool]) -> list[Rule]:
    return [r for r in RULES.values() if wanted(r) and all(map(facts.allows, r.needs))]
