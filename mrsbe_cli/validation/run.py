"""One run of `validate` over many files, each with the options that the settings give it."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import AbstractContextManager
from typing import NamedTuple, Self

from mrsbe_cli.errors import FixError, ReadError
from mrsbe_cli.files.source import Progress
from mrsbe_cli.findings.finding import Finding
from mrsbe_cli.folders.discover import Discovery
from mrsbe_cli.validation.checks import checks_of_unread_file
from mrsbe_cli.validation.fix.summary import Repair
from mrsbe_cli.validation.parallel import in_order
from mrsbe_cli.validation.settings import Settings
from mrsbe_cli.validation.validate import Options, Report, check_file

UNREADABLE = "unreadable"
ProgressFactory = Callable[[str], AbstractContextManager[Progress | None]]


class CheckedFile(NamedTuple):
    """A file's report, with what the run did about it."""

    report: Report
    ignored: Sequence[str] = ()
    repairs: Sequence[Repair] = ()
    failure: ReadError | None = None
    is_undecided: bool = False
    """Whether a schedule was asked for, and neither found nor ruled out."""

    @property
    def fixed(self) -> int:
        return sum(repair.faults for repair in self.repairs)

    @property
    def is_all_clear(self) -> bool:
        """Whether `--quiet` has nothing to say about the file."""
        return self.report.valid and not self.is_undecided

    @property
    def failure_words(self) -> str:
        return "could not be fixed" if isinstance(self.failure, FixError) else "could not be read"

    @classmethod
    def failed(cls, error: ReadError) -> Self:
        """Make the result of a file that could not be read. Its report is never valid."""
        finding = Finding(UNREADABLE, "error", error.reason, error.line)
        report = Report(error.path, False, (finding,), 1, 0, checks=checks_of_unread_file(None))
        return cls(report, failure=error)


class Run(NamedTuple):
    """The files of one `validate`, and their settings."""

    settings: Settings
    found: Discovery
    max_findings: int | None
    protected: Collection[str] = ()
    """The files that are checked but never fixed."""

    def options_for(self, path: str) -> Options:
        own = self.settings
        return Options(
            own.strict, own.full_reach, own.solvable, own.ignored_in(path), self.max_findings
        )

    def unsearched(self) -> list[CheckedFile]:
        return [CheckedFile.failed(failure) for failure in self.found.failures]

    def check(self, path: str, fix: bool = False, progress: Progress | None = None) -> CheckedFile:
        options = self.options_for(path)._replace(search_progress=progress)
        try:
            if fix and path not in self.protected:
                from mrsbe_cli.validation.fix.repair import fix_file

                report, repairs = fix_file(path, options, progress)
            else:
                report, repairs = check_file(path, options, progress), ()
        except ReadError as error:
            return CheckedFile.failed(error)
        is_undecided = options.solvable and report.solvable is None and not report.errors
        return CheckedFile(report, tuple(options.ignore), repairs, is_undecided=is_undecided)

    def check_all(self, fix: bool, progress_for: ProgressFactory) -> Iterator[CheckedFile]:
        """Check the files in order. Only those checked in this process report progress."""

        def check_here(path: str) -> CheckedFile:
            with progress_for(path) as progress:
                return self.check(path, fix, progress)

        if fix:
            return map(check_here, self.found.paths)
        return in_order(self.found.paths, check_here, self.check)
