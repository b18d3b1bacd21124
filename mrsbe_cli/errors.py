"""The exceptions of the public API."""

from mrsbe_cli.findings import Finding


class MrsbeError(Exception):
    """Base of every error that mrsbe raises on purpose."""


class ReadError(MrsbeError):
    """A file is missing, unreadable, a corrupt archive, or past a limit."""

    def __init__(self, path: str, reason: str, line: int | None = None) -> None:
        super().__init__(path, reason, line)
        self.path, self.reason, self.line = path, reason, line

    def __str__(self) -> str:
        return f"{self.path}{f':{self.line}' if self.line else ''}: {self.reason}"


class InvalidFileError(MrsbeError):
    """A file has a fault that would make answers from it wrong; `finding` is the first."""

    def __init__(self, path: str, finding: Finding) -> None:
        super().__init__(path, finding)
        self.path, self.finding = path, finding

    def __str__(self) -> str:
        line = f":{self.finding.line}" if self.finding.line else ""
        return f"{self.path}{line}: {self.finding.message} [{self.finding.rule}]"


class QueryError(MrsbeError, ValueError):
    """A question is about something that does not exist; `index` is its place in a batch."""

    def __init__(self, message: str, index: int | None = None) -> None:
        super().__init__(message)
        self.index = index
