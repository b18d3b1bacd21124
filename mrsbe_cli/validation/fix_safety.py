"""Withdraws the fixes that are right for one row, but would harm the file as a whole."""

from mrsbe_cli.causes.diagnosis import Diagnosis
from mrsbe_cli.findings.fault import Series
from mrsbe_cli.rules.advice import mostly_wrong_sections
from mrsbe_cli.rules.checker import CheckResult


def withdraw_unsafe_fixes(results: CheckResult, diagnosis: Diagnosis) -> None:
    """Withdraw what would hide a cause, and whatever leads to deletions in a mostly wrong section.

    Other repairs there are kept only if the section stays mostly wrong after them. Otherwise the
    next run would take it for sound, and delete what this one has spared.
    """
    found, hiding = results.found, diagnosis.unsafe_to_fix()
    with_deletions = {series.section for series in found.series if _deletes(series)}
    guarded = diagnosis.mostly_wrong_without_cause & with_deletions
    unrepaired = [series for series in found.series if not series.fix or _deletes(series)]
    still_guarded = mostly_wrong_sections(unrepaired, results.facts.document) if guarded else {}

    def is_unsafe(series: Series) -> bool:
        if series.section in guarded:
            return series.rule in hiding or _deletes(series) or series.section not in still_guarded
        return series.rule in hiding

    found.withdraw_fixes(is_unsafe)


def _deletes(series: Series) -> bool:
    return series.fix is not None and series.fix.deletes
