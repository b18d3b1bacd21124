"""Finds the bugs of a file by undoing them, one after another, and running the rules again."""

from collections.abc import Iterator, Sequence

from mrsbe_cli.causes.hypotheses import Hypothesis, Trial, best_of, holds
from mrsbe_cli.causes.registry import CAUSES, CauseKind, Stage
from mrsbe_cli.rules.checker import CheckResult, check, recheck
from mrsbe_cli.rules.facts import SIZES

# Each trial runs all rules. A file with three bugs needs about five.
_MOST_TRIALS = 40


def confirmed_hypotheses(results: CheckResult) -> list[Hypothesis]:
    """Find the hypotheses that fit a file best. Ignoring a cause's symptoms does not hide it."""
    wanted = (kind for kind in CAUSES.values() if kind.name not in results.facts.ignored)
    kinds = sorted(wanted, key=lambda kind: kind.stage)
    return _Search().hypotheses(recheck(results, full_reach=False, ignored=()), kinds)


class _Search:
    def __init__(self) -> None:
        self._trials = 0

    def hypotheses(self, before: CheckResult, kinds: Sequence[CauseKind]) -> list[Hypothesis]:
        """Try each kind of cause, followed by the later kinds that undoing it reveals."""
        best: list[Hypothesis] = []
        for at, kind in enumerate(kinds):
            for trial in self._trials_of(kind, before):
                for later_trials in self.hypotheses(trial.after, kinds[at + 1 :]) or [()]:
                    hypothesis = (trial, *later_trials)
                    if holds(trial, hypothesis[-1].after):
                        best = best_of([*best, hypothesis])
        return best

    def _trials_of(self, kind: CauseKind, before: CheckResult) -> Iterator[Trial]:
        can_be_seen = kind.stage == Stage.READING or before.facts.allows(SIZES)
        if not can_be_seen or not symptoms_of(kind, before):
            return
        for candidate in kind.propose(before):
            is_below_threshold = candidate.evidence < 2
            if not is_below_threshold and self._trials < _MOST_TRIALS:
                self._trials += 1
                yield Trial(kind, candidate, before, check(candidate.document))


def symptoms_of(kind: CauseKind, results: CheckResult) -> list[str]:
    return [rule for rule in kind.symptoms if rule in results.found.by_rule]
