"""Declares rules, each with its name, severity, explanation, needs and check."""

from collections.abc import Callable, Collection, Iterable
from typing import Any, NamedTuple, TypeVar, get_args

from mrsbe_cli.findings.fault import Fault, Series, Withheld
from mrsbe_cli.findings.finding import Severity

Faults = Iterable[Fault | Series | Withheld]
Check = TypeVar("Check", bound=Callable[[Any], Faults])


class Rule(NamedTuple):
    """One rule, as the decorator of a `Registry` records it."""

    name: str
    severity: Severity
    summary: str
    explanation: str
    example: str
    check: Callable[[Any], Faults]
    row: str | None
    """Its row in the table of checks. None for a rule about the run, which reads no data."""
    needs: tuple[str, ...]
    """What it cannot do without. It is skipped if such a section is missing or holds another's
    rows. If a line there is unreadable, it runs on the rest, and counts as unchecked."""
    sees: tuple[str, ...]
    """Further sections that it goes through as far as they can be read.
    A lost row there makes it unchecked too."""
    blocks_answers: bool
    """Whether the fault leaves the data without one clear meaning, even for `parse`."""


def has_a_fault(results: Faults) -> bool:
    return any(isinstance(r, Fault) or (isinstance(r, Series) and r.total) for r in results)


def explanation_of(function: Callable[..., object], summary: str) -> str:
    """Give a function's docstring as one paragraph, or the summary if it has none."""
    return " ".join((function.__doc__ or summary).split())


def require_known(what: str, names: Iterable[str], known: Collection[str]) -> None:
    """Refuse a misspelt name in a declaration, which would otherwise just never match."""
    for name in names:
        if name not in known:
            raise ValueError(f"{what}: {name!r} is none of {', '.join(sorted(known))}")


class Registry(dict[str, Rule]):
    """Rules by name. Called as a decorator, it makes a rule of a function."""

    def __init__(self, rows: Collection[str] = (), needs: Collection[str] = ()) -> None:
        super().__init__()
        self._rows, self._needs = rows, needs

    def __call__(
        self,
        name: str,
        summary: str,
        *,
        example: str,
        severity: Severity = "error",
        row: str | None = "",
        needs: tuple[str, ...] = (),
        sees: tuple[str, ...] = (),
        blocks_answers: bool = True,
    ) -> Callable[[Check], Check]:
        require_known(f"the severity of {name}", [severity], get_args(Severity))
        if self._rows and row is not None:  # Where there is a table, each rule must choose.
            require_known(f"the row of {name}", [row], self._rows)
        require_known(f"what {name} needs or sees", needs + sees, self._needs)

        def register(check: Check) -> Check:
            blocks = blocks_answers and severity == "error"
            texts = summary, explanation_of(check, summary), example
            self[name] = Rule(name, severity, *texts, check, row, needs, sees, blocks)
            return check

        return register
