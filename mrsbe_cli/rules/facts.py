"""The cached facts about a parsed instance that the rules query."""

from collections.abc import Collection
from copy import copy
from functools import cached_property

import numpy as np

from mrsbe_cli.arrays import Bools, Ints, distinct, repeats, slices
from mrsbe_cli.files.keywords import EDGE, ENABLER, NODE, ROBOTS
from mrsbe_cli.findings.registry import Rule, has_a_fault
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.model.enabling import Enabling
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.parse.bad_line import BadLineKind
from mrsbe_cli.parse.document import Document
from mrsbe_cli.rules.shortfall import Shortfall

_ROWS_WITHOUT_THREADS = 500_000

SIZES, REACH = "sizes", "reach"
"""What a rule may need besides sections: M and 2M+N, and whose each edge is."""


class InstanceFacts:
    """What the rules of `validate` ask about an instance. Each answer is worked out once."""

    def __init__(
        self,
        document: Document,
        full_reach: bool = False,
        ignored: Collection[str] = (),
    ) -> None:
        self.document, self.full_reach = document, full_reach
        self.ignored = ignored
        """The rules that the user has left out. What only they would blame is taken as meant."""
        self.graph = Graph(document.data, document.path, document.lines)

    def with_options(self, full_reach: bool, ignored: Collection[str]) -> "InstanceFacts":
        """Give the facts under other options. No answer that is kept depends on those."""
        facts = copy(self)
        facts.full_reach, facts.ignored = full_reach, ignored
        return facts

    def prepare_for_all_rules(self) -> None:
        """Build a large file's two slowest indexes side by side, before the rules ask for them."""
        if len(self.document.collisions) > _ROWS_WITHOUT_THREADS and self.allows(SIZES):
            from concurrent.futures import ThreadPoolExecutor

            with ThreadPoolExecutor(1) as pool:
                collisions = pool.submit(lambda: self.graph.colliding_places)
                _ = self.graph.moves.reach, self.iv_is_used, collisions.result()

    def allows(self, need: str) -> bool:
        """Whether a rule with this need can run at all."""
        graph, document = self.graph, self.document
        if need == SIZES:
            return graph.robots > 0 and graph.tasks >= 0 and NODE not in document.mixed_up
        if need == REACH:
            return self.allows(SIZES) and EDGE not in document.incomplete and self.owners_are_known
        return need not in document.mixed_up

    def breaks(self, rule: Rule) -> bool:
        """Whether one rule can run and finds a fault, be it ignored or not."""
        return all(map(self.allows, rule.needs)) and has_a_fault(rule.check(self))

    def is_whole(self, need: str) -> bool:
        """Whether a rule with this need gets to see the file as it is written, with every row."""
        document = self.document
        if document.has_unread_rest or not self.allows(need):
            return False
        if need == SIZES:
            return self.rule_against_robots is None or self.rule_against_robots in self.ignored
        if need == REACH:
            return self.is_whole(SIZES) and self.is_whole(EDGE)
        if need == NODE and self._has_stray_nodes:
            return False
        return not document.broken[need] and need not in document.incomplete

    @property
    def rule_against_robots(self) -> str | None:
        """The rule that blames ROBOTS, if the others go on with the number that the rows have."""
        stated, graph = self.document.robots, self.graph
        if ROBOTS not in self.document.keyword_lines or stated == graph.robots:
            return None
        if stated is None:
            return RuleName.HEADER
        if stated < graph.robots:
            return RuleName.ROBOT_RANGE
        return RuleName.START_END if 2 * stated <= graph.vertices else RuleName.VERTEX_COUNT

    @cached_property
    def rules_against_depots(self) -> set[str]:
        """The rules that blame the start-end rows which name what is no V node."""
        robots, starts, terminals = self.document.start_ends.columns
        find = self.graph.v_index.find
        robots = robots[(find(starts) < 0) | (find(terminals) < 0)]
        return {
            RuleName.START_END if robot < self.graph.robots else RuleName.ROBOT_RANGE
            for robot in robots
        }

    @property
    def has_wrong_numbering(self) -> bool:
        """Whether another finding shows that robots or V nodes are numbered in another way."""
        graph = self.graph
        robots, starts, terminals = graph.data.start_ends
        right_starts = 2 * robots.astype(np.uint64)
        is_broken = {
            RuleName.START_END: ((starts != right_starts) | (terminals != right_starts + 1)).any(),
            RuleName.LABEL_RANGE: graph.data.v_nodes.label.max(initial=0) >= graph.vertices,
            RuleName.ROBOT_RANGE: graph.moves.has_orphans or (robots >= graph.robots).any(),
        }
        return any(is_so for rule, is_so in is_broken.items() if rule not in self.ignored)

    @property
    def _has_stray_nodes(self) -> bool:
        """Whether a node's line stands in another section, where no rule reads it."""
        return any(
            line.kind == BadLineKind.MISPLACED_NODE
            for lines in self.document.broken.values()
            for line in lines
        )

    @cached_property
    def labels_of_both_kinds(self) -> Ints:
        """The labels that have both a V line and an IV line."""
        data = self.graph.data
        labels = data.ivs.label[data.ivs.label <= int(data.v_nodes.label.max(initial=0))]
        return distinct(labels[self.graph.v_index.find(labels) >= 0])

    @cached_property
    def unused_ivs(self) -> Ints:
        """The rows of the IVs that no edge names, but for a second or a misnumbered one."""
        rows: Ints = np.flatnonzero(~self.iv_is_used)
        labels = self.document.ivs.columns[0][rows]
        is_first: Bools = self.graph.iv_index.find(labels) == rows
        return rows[is_first & (labels >= self.graph.vertices)]

    @property
    def spare_iv_lines(self) -> int:
        """How many more IV lines there are than sound moves."""
        return len(self.document.ivs) - int(self.shortfall.present.sum()) - self.shortfall.direct

    @property
    def surplus_iv_lines(self) -> int:
        """How many of the spare IV lines are not those of unused IVs."""
        return self.spare_iv_lines - len(self.unused_ivs)

    @property
    def robots_that_lack_edges(self) -> list[int]:
        """The robots that lack more edges than other findings account for."""
        missing = self.shortfall.missing(self.full_reach)
        robots: list[int] = np.flatnonzero(missing > self.lost_edges).tolist()
        return robots

    @cached_property
    def undeclared_iv_edges(self) -> Ints:
        return np.flatnonzero(self.graph.iv_of_edge < 0)

    @cached_property
    def iv_is_used(self) -> Bools:
        # The spare last entry takes the edges whose IV is -1.
        used = np.zeros(len(self.document.ivs) + 1, bool)
        for part in slices(len(self.graph.iv_of_edge)):
            used[self.graph.iv_of_edge[part].astype(np.intp)] = True
        return used[:-1]

    @cached_property
    def shared_ivs(self) -> tuple[Ints, Ints]:
        """The edges whose IV an earlier edge has, and those earlier edges."""
        iv_of_edge = self.graph.iv_of_edge
        if len(iv_of_edge) - len(self.undeclared_iv_edges) == np.count_nonzero(self.iv_is_used):
            return np.zeros(0, np.intp), np.zeros(0, np.intp)
        later, first = repeats(iv_of_edge)
        declared = iv_of_edge[later] >= 0
        return later[declared], first[declared]

    @cached_property
    def is_edge_copy(self) -> Bools:
        """For each of `shared_ivs`, whether it is the same move as the earlier edge."""
        moves, (later, first) = self.graph.moves, self.shared_ivs
        same = [column[later] == column[first] for column in (moves.robot, moves.tail, moves.head)]
        is_copy: Bools = np.logical_and.reduce(same)
        return is_copy

    @cached_property
    def misfiled_edges(self) -> Ints:
        """Rows that show a `ROBOT:` line to be wrong or missing, one for each such line."""
        moves, robots = self.graph.moves, self.graph.robots
        rows, owner, is_foreign, is_backwards, is_wrong = moves.odd
        foreign, is_right = is_foreign & ~is_backwards, ~is_wrong
        if not foreign.any():
            return rows[:0]
        run = moves.run_of(rows)
        has_own_depots = np.bincount(run[is_right], minlength=len(moves.run_owners)) > 0
        has_own_edges = np.bincount(moves.robot[rows[is_right]], minlength=robots + 1) > 0
        suspect = foreign & ~(has_own_depots[run] & has_own_edges[owner.clip(max=robots)])
        groups = run[suspect] * robots + owner[suspect]
        _, first, sizes = np.unique(groups, return_index=True, return_counts=True)
        return np.sort(rows[suspect][first[sizes > 1]])

    @property
    def owners_are_known(self) -> bool:
        return not (self.graph.moves.has_orphans or len(self.misfiled_edges))

    @cached_property
    def lost_edges(self) -> Ints:
        """For each robot, how many edges other findings already account for."""
        moves = self.graph.moves
        later, first = moves.repeated
        lost = moves.per_robot(moves.faulty)
        lost += moves.per_robot(later[moves.iv[later] != moves.iv[first]])
        heading_lines = [block.line or 0 for block in self.document.blocks]
        for broken in self.document.broken[EDGE] if heading_lines else ():
            block = max(int(np.searchsorted(heading_lines, broken.line, "right")) - 1, 0)
            if moves.run_owners[block] < self.graph.robots:
                lost[moves.run_owners[block]] += max(1, (len(broken.words) + 1) // 3)
        return lost

    def heading_line(self, robot: int) -> int | None:
        lines = (block.line for block in self.document.blocks if block.robot == robot)
        return next(lines, self.document.keyword_lines.get(EDGE))

    @cached_property
    def has_doubtful_enablers(self) -> Bools:
        """By label, the tasks whose row another finding is about, so nothing follows from it."""
        graph, document = self.graph, self.document
        rows = graph.data.enablers
        tasks = np.repeat(rows.task, rows.lengths)[rows.enabler >= graph.vertices]
        doubtful = np.zeros(graph.vertices, bool)
        doubtful[tasks[tasks < graph.vertices]] = True
        if ENABLER in document.mixed_up:
            doubtful[:] = True
        elif not self.is_whole(ENABLER) or (rows.task >= graph.vertices).any():
            doubtful |= graph.enabling.is_free
        doubtful[: graph.first_task] = False
        return doubtful

    @cached_property
    def rows_that_repeat_0(self) -> Ints:
        """The enabler rows that name node 0 more than once, as padding would."""
        table = self.graph.data.enablers
        return np.flatnonzero(np.bincount(table.row_of_each[table.enabler == 0]) > 1)

    @cached_property
    def further_enabler_rows(self) -> tuple[Ints, Ints, Bools]:
        """Each further row of a task, its first row, and whether both have the same enablers."""
        table = self.graph.data.enablers
        later, first = repeats(table.task)
        tasks = table.task[later]
        is_task = (tasks >= self.graph.first_task) & (tasks < self.graph.vertices)
        later, first = later[is_task], first[is_task]
        pairs = zip(later.tolist(), first.tolist(), strict=True)
        is_copy = [set(table.row(row)[1:]) == set(table.row(other)[1:]) for row, other in pairs]
        return later, first, np.array(is_copy, bool)

    @cached_property
    def enabling(self) -> Enabling:
        """The enabler relation, with every task in doubt taken to be enabled."""
        doubtful = self.has_doubtful_enablers
        return Enabling(self.graph.data, doubtful) if doubtful.any() else self.graph.enabling

    @cached_property
    def shortfall(self) -> Shortfall:
        return Shortfall(self.graph, self.enabling, self.has_doubtful_enablers)
