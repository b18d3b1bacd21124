"""Read, check, query, build and write MRSBE instances, and verify schedules.

The names in ``__all__``, and those of `mrsbe_cli.plot`, are the public API. Every other module
is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mrsbe_cli.errors import (
        ArgumentError,
        BuildError,
        InvalidFileError,
        MrsbeError,
        QueryError,
        ReadError,
        StrandedError,
        WriteError,
    )
    from mrsbe_cli.findings.cause import Cause
    from mrsbe_cli.findings.finding import Finding
    from mrsbe_cli.instance.build import build_instance
    from mrsbe_cli.instance.instance import Collision, Instance, Subset, read_instance
    from mrsbe_cli.instance.stats import (
        PairStatistics,
        RobotStatistics,
        Statistics,
        TaskStatistics,
        Times,
        statistics,
    )
    from mrsbe_cli.instance.write import write_instance
    from mrsbe_cli.model.moves import Move
    from mrsbe_cli.rules.notes import Note
    from mrsbe_cli.schedule.deadlock import Stuck
    from mrsbe_cli.schedule.load import read_schedule
    from mrsbe_cli.schedule.verifier import RobotUse, Verdict, verify
    from mrsbe_cli.schedule.waits import Wait
    from mrsbe_cli.schedule.write import write_schedule
    from mrsbe_cli.validation.check_table import Check
    from mrsbe_cli.validation.report import Report
    from mrsbe_cli.validation.summary import Summary
    from mrsbe_cli.validation.validate import validate

__version__ = "0.8.0"
__all__ = [
    "ArgumentError",
    "BuildError",
    "Cause",
    "Check",
    "Collision",
    "Finding",
    "Instance",
    "InvalidFileError",
    "Move",
    "MrsbeError",
    "Note",
    "PairStatistics",
    "QueryError",
    "ReadError",
    "Report",
    "RobotStatistics",
    "RobotUse",
    "Statistics",
    "StrandedError",
    "Stuck",
    "Subset",
    "Summary",
    "TaskStatistics",
    "Times",
    "Verdict",
    "Wait",
    "WriteError",
    "build_instance",
    "read_instance",
    "read_schedule",
    "statistics",
    "validate",
    "verify",
    "write_instance",
    "write_schedule",
]

if not TYPE_CHECKING:
    _HOMES = {
        "validation.report": "Report",
        "validation.validate": "validate",
        "validation.check_table": "Check",
        "rules.notes": "Note",
        "validation.summary": "Summary",
        "errors": (
            "ArgumentError BuildError InvalidFileError MrsbeError QueryError ReadError "
            "StrandedError WriteError"
        ),
        "findings.cause": "Cause",
        "findings.finding": "Finding",
        "instance.build": "build_instance",
        "instance.instance": "Collision Instance Subset read_instance",
        "instance.write": "write_instance",
        "instance.stats": (
            "PairStatistics RobotStatistics Statistics TaskStatistics Times statistics"
        ),
        "model.moves": "Move",
        "schedule.deadlock": "Stuck",
        "schedule.load": "read_schedule",
        "schedule.write": "write_schedule",
        "schedule.verifier": "RobotUse Verdict verify",
        "schedule.waits": "Wait",
    }

    # Names load on first use, so that `mrsbe --help` does not wait for NumPy.
    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
