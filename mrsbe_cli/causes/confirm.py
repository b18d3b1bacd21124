"""Finds the bugs of a file by undoing them, one after another, and running the rules again."""

from collections.abc import Iterator, Sequence

from mrsbe_cli.causes.hypotheses import Account, Step, best_of, holds
from mrsbe_cli.causes.registry import CAUSES, Stage, Suspect
from mrsbe_cli.rules.checker import RuleResults
from mrsbe_cli.rules.facts import SIZES, InstanceFacts

# Each trial runs all rules. A file with three bugs needs about five.
_MOST_TRIALS = 40


def confirmed_accounts(results: RuleResults) -> list[Account]:
    """Find the accounts that fit a file best, whatever options its own check had."""
    suspects = sorted(CAUSES.values(), key=lambda suspect: suspect.stage)
    return _Search().accounts(results.with_options(full_reach=False, ignored=()), suspects)


class _Search:
    def __init__(self) -> None:
        self._trials = 0

    def accounts(self, before: RuleResults, suspects: Sequence[Suspect]) -> list[Account]:
        """Try each suspect, followed by the later ones that its undoing uncovers."""
        best: list[Account] = []
        for at, suspect in enumerate(suspects):
            for step in self._trials_of(suspect, before):
                for later_steps in self.accounts(step.after, suspects[at + 1 :]) or [()]:
                    account = (step, *later_steps)
                    if holds(step, account[-1].after):
                        best = best_of([*best, account])
        return best

    def _trials_of(self, suspect: Suspect, before: RuleResults) -> Iterator[Step]:
        can_be_seen = suspect.stage == Stage.READING or before.facts.allows(SIZES)
        if not can_be_seen or not symptoms_of(suspect, before):
            return
        for undo in suspect.guesses(before):
            is_a_slip = undo.evidence < 2
            if not is_a_slip and self._trials < _MOST_TRIALS:
                self._trials += 1
                yield Step(suspect, undo, before, RuleResults(InstanceFacts(undo.document)))


def symptoms_of(suspect: Suspect, results: RuleResults) -> list[str]:
    return [rule for rule in suspect.symptoms if rule in results.found.by_rule]
