"""Finds the bugs of a file by undoing them, one after another, and running the rules again."""

from collections.abc import Sequence
from typing import NamedTuple

from mrsbe_cli.causes.registry import CAUSES, Stage, Suspect, Undo, are_slips
from mrsbe_cli.rules.examine import HARMLESS, RuleResults
from mrsbe_cli.rules.facts import SIZES, InstanceFacts
from mrsbe_cli.rules.registry import RULES

# Each trial runs all rules. A file with three bugs needs about five.
_MOST_TRIALS = 40


class Step(NamedTuple):
    """One bug that has been undone, and what the rules find afterwards."""

    suspect: Suspect
    undo: Undo
    before: RuleResults
    after: RuleResults


def confirmed_steps(results: RuleResults) -> list[Step]:
    """Find the bugs that a file is shown to have, whatever options its own check had."""
    suspects = sorted(CAUSES.values(), key=lambda suspect: suspect.stage)
    return _Search().steps_from(results.with_options(full_reach=False, ignored=()), suspects)


class _Search:
    def __init__(self) -> None:
        self._trials = 0

    def steps_from(self, before: RuleResults, suspects: Sequence[Suspect]) -> list[Step]:
        """Find the best account: a suspect that holds, and those that its undoing uncovers."""
        best: list[Step] = []
        for at, suspect in enumerate(suspects):
            can_be_seen = suspect.stage == Stage.READING or before.facts.allows(SIZES)
            if not can_be_seen or not symptoms_of(suspect, before):
                continue
            # Another bug may explain the same faults and more, or do so alone.
            steps = self._best_guess(before, suspect, suspects[at + 1 :])
            if steps and (not best or _rank(steps) < _rank(best)):
                best = steps
                if _rank(best) == (0, 1):
                    break
        return best

    def _best_guess(
        self, before: RuleResults, suspect: Suspect, later: Sequence[Suspect]
    ) -> list[Step]:
        best: list[Step] = []
        for undo in suspect.guesses(before):
            if undo.evidence < 2:
                continue  # A slip on one line is no cause.
            self._trials += 1
            if self._trials > _MOST_TRIALS:
                break
            after = RuleResults(InstanceFacts(undo.document), ())
            steps = [Step(suspect, undo, before, after), *self.steps_from(after, later)]
            if _holds(steps[0], steps[-1].after) and (not best or _rank(steps) < _rank(best)):
                best = steps
                if not _rank(best)[0]:
                    break
        return best


def symptoms_of(suspect: Suspect, results: RuleResults) -> list[str]:
    return [rule for rule in suspect.symptoms if rule in results.found.by_rule]


def _rank(steps: list[Step]) -> tuple[int, int]:
    """A sort key that prefers the account which leaves least, and then the shorter one."""
    left = steps[-1].after.found.by_rule
    return sum(total for rule, total in left.items() if rule not in HARMLESS), len(steps)


def _holds(step: Step, end: RuleResults) -> bool:
    """Whether a bug's faults are gone in the end, but for slips, and no new one has appeared.

    A fault that its rule could not have seen before is not new. Still, such errors must be few.
    """
    before, symptoms = step.before, step.suspect.symptoms
    if not end.facts.allows(SIZES):
        return False
    left = 0
    for rule, total in end.found.by_rule.items():
        more = total - before.found.by_rule.get(rule, 0)
        was_blind = not before.is_trusted or rule in before.found.withheld
        if rule in HARMLESS:
            continue
        if more > 0 and not was_blind:
            return False
        if rule in symptoms:
            left += total
        elif more > 0 and RULES[rule].severity == "error":
            left += more
    return are_slips(left, step.undo.evidence)
