"""The errors that mrsbe raises on purpose."""

from mrsbe_cli.findings.finding import Cause, Finding
from mrsbe_cli.text import task_listing


class MrsbeError(Exception):
    """Base of every error that mrsbe raises on purpose."""


class ReadError(MrsbeError):
    """A file is missing, unreadable, a corrupt archive, or past a limit."""

    def __init__(self, path: str, reason: str, line: int | None = None) -> None:
        super().__init__(path, reason, line)
        self.path, self.reason, self.line = path, reason, line

    def __str__(self) -> str:
        return f"{self.path}{f':{self.line}' if self.line else ''}: {self.reason}"


class FixError(ReadError):
    """A file was read, but its repair could not be put in its place."""


class WriteError(MrsbeError):
    """A file cannot be written."""

    def __init__(self, path: str, reason: str) -> None:
        super().__init__(path, reason)
        self.path, self.reason = path, reason

    def __str__(self) -> str:
        return f"{self.path}: {self.reason}"


class InvalidFileError(MrsbeError):
    """A file has a fault that would make answers from it wrong.

    `finding` is the first such fault, and `causes` are the confirmed bugs of the file's script.
    """

    def __init__(self, path: str, finding: Finding, causes: tuple[Cause, ...] = ()) -> None:
        super().__init__(path, finding)
        self.path, self.finding, self.causes = path, finding, causes

    def __str__(self) -> str:
        line = f":{self.finding.line}" if self.finding.line else ""
        causes = "".join(f"; {cause.message} [{cause.cause}]" for cause in self.causes)
        return f"{self.path}{line}: {self.finding.message} [{self.finding.rule}]{causes}"


class QueryError(MrsbeError, ValueError):
    """A question is about something that does not exist; `index` is its place in a batch."""

    def __init__(self, message: str, index: int | None = None) -> None:
        super().__init__(message)
        self.index = index


class ArgumentError(MrsbeError, TypeError):
    """A function was given the wrong kind of thing; the message says what to pass."""


class BuildError(MrsbeError, ValueError):
    """An instance cannot be built. `argument` says where, and `rule` which rule it breaks."""

    def __init__(self, message: str, argument: str, rule: str | None = None) -> None:
        super().__init__(message, argument, rule)
        self.argument, self.rule = argument, rule

    def __str__(self) -> str:
        return f"{self.args[0]} [{self.rule}]" if self.rule else str(self.args[0])


class StrandedError(MrsbeError, ValueError):
    """A subset has tasks that none of its robots could ever do.

    `tasks` gives the reason for each. `enablers_help` says whether `with_enablers` would save any.
    """

    def __init__(self, tasks: dict[int, str], enablers_help: bool = False) -> None:
        super().__init__(tasks, enablers_help)
        self.tasks, self.enablers_help = tasks, enablers_help

    def __str__(self) -> str:
        ways = "with_enablers=True or " if self.enablers_help else ""
        return (
            f"no kept robot could ever do {task_listing(self.tasks)}; pass {ways}drop_stranded=True"
        )


def describe_bug(error: Exception) -> str:
    """Describe an exception that nothing foresaw, with the place that raised it."""
    from traceback import extract_tb

    place = extract_tb(error.__traceback__)[-1]
    what = f"{type(error).__name__}: {error} ({place.filename}:{place.lineno})"
    return f"stopped by an unforeseen fault, so nothing is known about the input: {what}"


def check_switches(**switches: object) -> None:
    """Refuse text as a public function's switch, since even "false" would turn it on."""
    for name, switch in switches.items():
        if isinstance(switch, str):
            raise ArgumentError(f"{name} must be True or False, not the text {switch!r}")
