"""The registry of causes, and the decorator that adds one."""

from collections.abc import Callable, Iterator
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from mrsbe_cli.arrays import Bools
from mrsbe_cli.findings.fault import MOST_TYPOS, Location
from mrsbe_cli.findings.registry import explanation_of, require_known
from mrsbe_cli.parse.document import Document
from mrsbe_cli.rules import RULES
from mrsbe_cli.rules.checker import CheckResult


class Stage(IntEnum):
    """When a bug is undone. Each stage can only be recognised once the earlier ones are right."""

    READING = 1
    COLUMNS = 2
    NUMBERING = 3
    ROWS = 4


class EditKind(IntEnum):
    """How far a candidate changes the file. Of two that fit equally, the smaller change wins."""

    KEEPS_THE_MEANING = 0
    MOVES_NUMBERS = 1
    CHANGES_NUMBERS = 2


class Candidate(NamedTuple):
    """One bug that a script may have, with the file as it would be without it."""

    document: Document
    evidence: int
    """How many lines show the bug. There must be two, and far more than the faults left."""
    example: Location
    did: str
    """It completes "the script ..."."""
    undone: str
    """It completes "with ..., the file is valid"."""
    help: str
    """What to change in the script. It covers all that the undoing did."""
    extra_rows: int = 0
    """How many rows the bug has added to a table. The undoing may delete that many."""
    edit_kind: EditKind = EditKind.CHANGES_NUMBERS


Candidates = Iterator[Candidate]
Proposer = Callable[[CheckResult], Candidates]


class CauseKind(NamedTuple):
    """One kind of bug, as the decorator `cause` records it."""

    name: str
    summary: str
    explanation: str
    example: str
    stage: Stage
    symptoms: tuple[str, ...]
    """It is tried only if one of these rules is broken, and must leave them few faults."""
    propose: Proposer


CAUSES: dict[str, CauseKind] = {}


def cause(
    name: str, summary: str, *, example: str, stage: Stage, symptoms: tuple[str, ...]
) -> Callable[[Proposer], Proposer]:
    """Make a cause of a function that yields its candidates. All of them are tried.

    `symptoms` are the rules that the bug breaks. The function is called only if one of them is
    broken, and sees the file with the bugs of the stages before `stage` undone.
    """
    require_known(f"a symptom of {name}", symptoms, RULES)

    def register(propose: Proposer) -> Proposer:
        explanation = explanation_of(propose, summary)
        CAUSES[name] = CauseKind(name, summary, explanation, example, stage, symptoms, propose)
        return propose

    return register


def could_be_typos(faults: int, lines: int) -> bool:
    """Whether so few faults among so many lines can be typos beside a bug."""
    return 4 * faults <= lines and faults <= max(MOST_TYPOS, lines // 100)


def nearly_all(flags: Bools) -> bool:
    """Whether there are flags, and all but a few are set."""
    return len(flags) > 0 and could_be_typos(len(flags) - int(np.count_nonzero(flags)), len(flags))
