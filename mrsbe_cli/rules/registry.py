"""A rule's name, severity, explanation and check, kept together."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

from mrsbe_cli.findings import Fault, Series, Severity

Faults = Iterable[Fault | Series]
Check = TypeVar("Check", bound=Callable[[Any], Faults])


class Rule(NamedTuple):
    name: str
    severity: Severity
    summary: str
    example: str
    check: Callable[[Any], Faults]
    reads: str | None
    """The section that must be readable, and the sizes known, for the check to run."""
    blocks_answers: bool
    """Whether the fault leaves the data too doubtful for `parse`, `stats` and `collide`."""

    @property
    def explanation(self) -> str:
        return " ".join((self.check.__doc__ or self.summary).split())


class Registry(dict[str, Rule]):
    def __call__(
        self,
        name: str,
        summary: str,
        *,
        example: str,
        severity: Severity = "error",
        reads: str | None = None,
        blocks_answers: bool = True,
    ) -> Callable[[Check], Check]:
        def register(check: Check) -> Check:
            blocks = blocks_answers and severity == "error"
            self[name] = Rule(name, severity, summary, example, check, reads, blocks)
            return check

        return register


RULES = rule = Registry()
