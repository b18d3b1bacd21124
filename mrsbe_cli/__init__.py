"""Read, check and query MRSBE instances, and verify schedules.

The names in ``__all__``, and those of `mrsbe_cli.plot`, are the public API. Every other module
is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mrsbe_cli.checker import Report, Summary, validate
    from mrsbe_cli.errors import InvalidFileError, MrsbeError, QueryError, ReadError
    from mrsbe_cli.findings import Finding
    from mrsbe_cli.instance import Collision, Instance, Move, read_instance
    from mrsbe_cli.schedule.verifier import RobotUse, Verdict, verify
    from mrsbe_cli.stats import Statistics, statistics

__version__ = "0.1.0"
__all__ = [
    "Collision",
    "Finding",
    "Instance",
    "InvalidFileError",
    "Move",
    "MrsbeError",
    "QueryError",
    "ReadError",
    "Report",
    "RobotUse",
    "Statistics",
    "Summary",
    "Verdict",
    "read_instance",
    "statistics",
    "validate",
    "verify",
]

if not TYPE_CHECKING:
    # Names load on first use, so that `mrsbe --help` does not wait for NumPy.
    def __getattr__(name: str) -> object:
        if name in __all__:
            for module in (
                "errors",
                "findings",
                "checker",
                "instance",
                "stats",
                "schedule.verifier",
            ):
                if found := getattr(import_module(f"{__name__}.{module}"), name, None):
                    globals()[name] = found
                    return found
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
