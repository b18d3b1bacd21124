"""Pictures of instances and schedules. Each view draws on `ax`, or on a new pyplot figure."""

try:
    import matplotlib  # noqa: F401
except ImportError as error:
    raise ImportError(
        "still pictures need Matplotlib, though a page, as in `-o run.html`, does not. "
        "Install mrsbe with its extra `plot`, as in `pip install '.[plot]'` in its clone."
    ) from error

from mrsbe_cli.plot.conflicts import plot_conflicts
from mrsbe_cli.plot.gantt import plot_gantt
from mrsbe_cli.plot.routes import plot_routes
from mrsbe_cli.plot.shades import plot_collisions, plot_reach, plot_rounds

__all__ = [
    "plot_collisions",
    "plot_conflicts",
    "plot_gantt",
    "plot_reach",
    "plot_rounds",
    "plot_routes",
]
