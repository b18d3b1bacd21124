"""What `generate` can be asked for. The defaults have the scale of the author's files."""

from math import ceil
from typing import NamedTuple


class Recipe(NamedTuple):
    """The arguments of `generate`."""

    robots: int
    tasks: int
    seed: int = 0
    layout: str = "frames"
    reach: float = 1.0
    width: float = 6.0
    height: float = 4.0
    pace: float = 400.0
    service_time: int = 4000
    clearance: float = 2.5
    neighbours: int = 4
    start_share: float = 0.2

    @property
    def name(self) -> str:
        return f"{self.layout}_r{self.robots}_n{self.tasks}_s{self.seed}"

    @property
    def reached(self) -> int:
        """How many tasks each robot reaches: enough that together they reach all."""
        thousandths = round(self.reach * 1000)
        return max(-(-self.tasks * thousandths // 1000), ceil(self.tasks / self.robots))
