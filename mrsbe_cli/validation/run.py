"""One run of `validate` over many files, each with the options that the settings give it."""

from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager
from typing import NamedTuple

from mrsbe_cli.errors import ReadError
from mrsbe_cli.files.discover import Discovery
from mrsbe_cli.files.parallel import in_order
from mrsbe_cli.files.source import Progress
from mrsbe_cli.validation.report import CheckedFile
from mrsbe_cli.validation.settings import Settings
from mrsbe_cli.validation.validate import Options, validate_file

ProgressFactory = Callable[[str], AbstractContextManager[Progress | None]]


class Run(NamedTuple):
    """The files of one `validate`, and their settings."""

    settings: Settings
    found: Discovery
    max_findings: int | None
    protected: Collection[str] = ()
    """The files that are checked but never fixed."""

    def options_for(self, path: str) -> Options:
        settings = self.settings
        return Options(
            settings.strict,
            settings.full_reach,
            settings.solvable,
            settings.ignored_in(path),
            self.max_findings,
            settings.deny,
        )

    def unsearched(self) -> list[CheckedFile]:
        return [CheckedFile.failed(failure) for failure in self.found.failures]

    def check(self, path: str, fix: bool = False, progress: Progress | None = None) -> CheckedFile:
        options = self.options_for(path)._replace(search_progress=progress)
        try:
            if fix and path not in self.protected:
                from mrsbe_cli.validation.fix.repair import fix_file

                checked = fix_file(path, options, progress)
            else:
                checked = validate_file(path, options, progress)
        except ReadError as error:
            return CheckedFile.failed(error)
        return checked._replace(ignored=tuple(options.ignore))

    def check_all(self, fix: bool, progress_for: ProgressFactory) -> Iterator[CheckedFile]:
        """Check the files in order. Only those checked in this process report progress."""

        def check_here(path: str) -> CheckedFile:
            with progress_for(path) as progress:
                return self.check(path, fix, progress)

        if fix:
            return map(check_here, self.found.paths)
        return in_order(self.found.paths, check_here, self.check)
