"""Depth-first search over steps that one robot takes alone or several take together.

Time plays no part in whether robots get through, since any of them may wait anywhere. So a state
is only where each stands, and it is sound if no two collide and no task is entered too early.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Protocol, TypeVar

from mrsbe_cli.files.limits import STEPS_VARIABLE, step_limit

ARRAY_CALL_STEPS = 10
"""What a budget is charged for a call into NumPy."""
_STEPS_A_REPORT = 1000

Stand = TypeVar("Stand")
JointStep = Mapping[int, Stand]
"""A step that one robot takes alone or several take together: the new stand of each."""
Ends = tuple[int, int]
"""The V nodes that a robot holds: an IV's tail and head, or one V node twice."""


class OutOfSteps(Exception):
    pass


class Budget:
    """Counts steps and not seconds, so that an answer is the same on every machine."""

    def __init__(
        self,
        steps: int | None = None,
        within: "Budget | None" = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> None:
        self.limit = self.left = step_limit() if steps is None else steps
        self._within, self._progress = within, progress

    def spend(self, steps: int = 1) -> None:
        self.left -= steps
        if self._within:
            self._within.spend(steps)
        if self._progress and (self.left + steps) % _STEPS_A_REPORT < steps:
            self._progress(self.limit - self.left, self.limit)
        if self.left < 0:
            raise OutOfSteps

    def share(self, divisor: int, most: int | None = None) -> "Budget":
        return Budget(min(self.left // divisor, most or self.left), self)

    @property
    def excuse(self) -> str:
        return f"the search passed its limit of {self.limit:,} steps"


RAISE_LIMIT = f"set {STEPS_VARIABLE} to raise the limit"


class Stands(Protocol[Stand]):
    """Where the robots are. A step gives each robot that moves its new stand."""

    def options(self, robot: int) -> Iterable[Stand]:
        """Where a robot could go next if it were alone."""

    def must_join(self, step: JointStep[Stand]) -> Sequence[int] | None:
        """Give the robots of which one would have to step too, or None for a sound step."""


class Space(Protocol[Stand]):
    """A state that changes in place."""

    @property
    def is_done(self) -> bool: ...

    def steps(self) -> Iterator[JointStep[Stand]]:
        """The steps worth trying from here. It is resumed, in this state, each time one fails."""

    def take(self, step: JointStep[Stand]) -> None: ...

    def undo(self, step: JointStep[Stand]) -> None: ...


def joint_steps(
    space: Stands[Stand], robot: int, stand: Stand, budget: Budget
) -> Iterator[JointStep[Stand]]:
    """The sound steps that take a robot to a stand, with no more company than they need.

    Any other joint step falls apart into several of these, so nothing is missed.
    """
    pending = [{robot: stand}]
    while pending:
        budget.spend(len(step := pending.pop()))
        if (others := space.must_join(step)) is None:
            yield step
        else:
            pending += ({**step, o: option} for o in others for option in space.options(o))


def search(space: Space[Stand]) -> list[JointStep[Stand]] | None:
    """The steps that get the space done; None once every way has failed."""
    taken: list[JointStep[Stand]] = []
    choices = [space.steps()]
    while not space.is_done:
        if (step := next(choices[-1], None)) is not None:
            space.take(step)
            taken.append(step)
            choices.append(space.steps())
        elif taken:
            choices.pop()
            space.undo(taken.pop())
        else:
            return None
    return taken
