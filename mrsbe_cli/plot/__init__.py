"""Pictures of instances and schedules. Each view draws on `ax`, or on a new pyplot figure."""

try:
    import matplotlib  # noqa: F401
except ImportError as error:
    raise ImportError(
        'plots need Matplotlib; in a clone of mrsbe-cli run: pip install ".[plot]" '
        "(or: pip install matplotlib). A page, as in `-o run.html`, needs neither"
    ) from error

from mrsbe_cli.plot.conflicts import plot_conflicts
from mrsbe_cli.plot.gantt import plot_gantt
from mrsbe_cli.plot.reach import plot_reach
from mrsbe_cli.plot.routes import plot_routes
from mrsbe_cli.plot.shades import plot_collisions, plot_rounds

__all__ = [
    "plot_collisions",
    "plot_conflicts",
    "plot_gantt",
    "plot_reach",
    "plot_rounds",
    "plot_routes",
]
