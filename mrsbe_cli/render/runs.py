"""The table of makespans by instance and solver. Several runs stand there as their mean."""

from collections import Counter
from collections.abc import Callable, Sequence

from mrsbe_cli.folders.names import bare_name
from mrsbe_cli.render.screen import Screen
from mrsbe_cli.render.table import column_widths, figures_width
from mrsbe_cli.render.verdict import FOUND_TIMES
from mrsbe_cli.schedule.results import Result
from mrsbe_cli.schedule.runs import Runs, by_instance
from mrsbe_cli.text import shared_folder

_ROOM_FOR_A_NAME = 16
Detail = Callable[[Runs], str]


def _spread(runs: Runs) -> str:
    return "" if runs.deviation is None else f"+-{runs.deviation:,.0f}"


def _best(runs: Runs) -> str:
    return f"({runs.best:,})" if runs.valid > 1 else ""


_LEGENDS: dict[Detail, tuple[str, str]] = {
    _spread: ("+- ", "the sample standard deviation"),
    _best: ("() ", "the best run"),
}


class RunsTable:
    """Shows as much about each solver's runs as the width allows."""

    def __init__(self, results: Sequence[Result], solvers: Sequence[str]) -> None:
        self.runs = by_instance(results, solvers)
        self.has_several_runs = any(r.runs > 1 for own in self.runs.values() for r in own)
        self._bounds = {result.instance: result.instance_bound for result in results}
        self._statuses = {(r.instance, r.solver): r.status for r in reversed(results)}
        self._timed_by_us = {
            (r.instance, r.solver) for r in results if r.verdict and r.verdict.times == "found"
        }

    def with_fewer_runs(self) -> Counter[str]:
        """Count for each solver the instances that it ran, but less often than a rival."""
        return Counter(
            runs.solver
            for own in self.runs.values()
            for runs in own
            if 0 < runs.runs < max(rival.runs for rival in own)
        )

    def has_room_for(self, labels: Sequence[str], width: int, *details: Detail) -> bool:
        table = self._table(labels, details)
        return min(column_widths(table)[0], _ROOM_FOR_A_NAME) + figures_width(table, 1) <= width

    def show(self, screen: Screen, labels: Sequence[str]) -> None:
        choices: list[tuple[Detail, ...]] = [(_spread, _best), (_spread,)]
        details = next((d for d in choices if self.has_room_for(labels, screen.width, *d)), ())
        headers, *rows = self._table(labels, details)
        screen.table(headers, rows, left=1, lead="", keeps_to_width=True)
        screen.line()
        cells = "".join(cell for row in rows for cell in row[2:])
        legend = [
            ("*  ", "the least mean" if self.has_several_runs else "the best makespan"),
            ("** ", "optimal: it meets the bound"),
            ("~  ", FOUND_TIMES),
            ("/  ", "valid runs, of all runs"),
            *map(_LEGENDS.__getitem__, details),
        ]
        if self.has_several_runs:
            screen.wrapped("A figure is the mean makespan of a solver's valid runs.")
        for sign, meaning in legend:
            if sign.strip(" )") in cells:
                screen.wrapped(meaning, lead=sign)

    def _table(self, labels: Sequence[str], details: Sequence[Detail]) -> list[list[str]]:
        names = _short_names(list(self.runs))
        columns = [
            ["instance", *names],
            ["bound", *("-" if (b := self._bounds[i]) is None else f"{b:,}" for i in self.runs)],
        ]
        for at, label in enumerate(labels):
            parts = [self._parts(own[at], own, details) for own in self.runs.values()]
            widths = column_widths(parts)
            cells = [
                " ".join(
                    part.rjust(width) for part, width in zip(own, widths, strict=True) if width
                )
                for own in parts
            ]
            columns.append([label if self.has_several_runs else f"{label}  ", *cells])
        return [list(row) for row in zip(*columns, strict=True)]

    def _parts(self, runs: Runs, rivals: list[Runs], details: Sequence[Detail]) -> list[str]:
        """Give a cell's figure, its details and its count of runs, which line up in a column."""
        key = runs.instance, runs.solver
        # A mean hides how many runs it is over, so that is said wherever the counts differ.
        are_alike = all(rival.valid == rival.runs == runs.runs for rival in rivals)
        is_counted = self.has_several_runs and runs.runs and not are_alike
        counted = f"{runs.valid}/{runs.runs}" if is_counted else ""
        if runs.mean is None:
            return [self._statuses.get(key, "missing") + "  ", *("" for _ in details), counted]
        mark = "  "
        if runs.best == self._bounds[runs.instance] and not runs.deviation:
            mark = "**"
        elif runs.mean == min(rival.mean for rival in rivals if rival.mean is not None):
            mark = "* " if len(rivals) > 1 else mark
        whose = "~" if key in self._timed_by_us else ""
        figure = f"{runs.mean:,.0f}" if runs.deviation else f"{runs.best:,}"
        return [f"{whose}{figure}{mark}", *(detail(runs) for detail in details), counted]


def _short_names(paths: list[str]) -> list[str]:
    """Drop the folder that all instances share, and their suffixes if the names stay distinct."""
    folder = shared_folder(paths)
    names = [path.removeprefix(folder) for path in paths]
    stems = list(map(bare_name, names))
    return stems if len(set(stems)) == len(paths) else names
