"""An instance as plain lists, and the bugs that an export script may have, in several forms."""

from itertools import count

from tests.plain_model import HEADINGS


class Export:
    def __init__(self, text):
        lines = text.splitlines()
        cuts = [at for at, line in enumerate(lines) if "_SECTION" in line] + [len(lines)]
        nodes, edges, collisions, enablers, rows = (
            [line.split() for line in lines[cuts[at] + 1 : cuts[at + 1]]] for at in range(5)
        )
        self.header = lines[: cuts[0]]
        self.v = [[int(row[1]), *row[2:]] for row in nodes if row[0] == "V"]
        self.ivs = [[int(row[1]), row[2]] for row in nodes if row[0] == "IV"]
        self.edges = {}
        for row in edges:
            if row[0] == "ROBOT:":
                own = self.edges.setdefault(int(row[1]), [])
            else:
                own.append(list(map(int, row)))
        self.collisions, self.enablers, self.start_ends = (
            [list(map(int, row)) for row in table] for table in (collisions, enablers, rows)
        )
        self.first_task, self.vertices = 2 * len(rows), len(self.v)

    def text(self):
        sections = (
            [["V", *row] for row in self.v] + [["IV", *row] for row in self.ivs],
            [row for robot, own in self.edges.items() for row in (["ROBOT:", robot], *own)],
            self.collisions,
            self.enablers,
            self.start_ends,
        )
        lines = list(self.header)
        for heading, rows in zip(HEADINGS, sections, strict=True):
            lines += [heading, *(" ".join(map(str, row)) for row in rows)]
        return "\n".join(lines) + "\n"

    def all_edges(self):
        return [edge for own in self.edges.values() for edge in own]

    def relabel(self, new):
        for row in (*self.v, *self.ivs):
            row[0] = new(row[0])
        for row in (*self.all_edges(), *self.enablers):
            row[:] = map(new, row)
        for row in self.collisions:
            row[::2] = map(new, row[::2])
        for row in self.start_ends:
            row[1:] = map(new, row[1:])

    def number_ivs(self, key=None):
        """Give the edges new IVs. Those with one `key(robot, tail, head)` share theirs."""
        times, labels = dict(self.ivs), {}
        self.ivs = []
        for robot, own in self.edges.items():
            for edge in own:
                name = key(robot, edge[0], edge[2]) if key else len(labels)
                if name not in labels:
                    labels[name] = self.vertices + len(labels)
                    self.ivs.append([labels[name], times.get(edge[1], "0")])
                edge[1] = labels[name]

    def keep_edges(self, is_kept):
        for own in self.edges.values():
            own[:] = [edge for edge in own if is_kept(edge[0], edge[2])]
        self.number_ivs()

    def is_at_depot(self, *nodes):
        return min(nodes) < self.first_task


def upper_half(export):
    export.keep_edges(lambda tail, head: tail <= head or export.is_at_depot(tail, head))


def lower_half(export):
    export.keep_edges(lambda tail, head: tail >= head or export.is_at_depot(tail, head))


def upper_half_without_terminals(export):
    export.keep_edges(lambda tail, head: tail <= head)


def upper_half_leaving_terminals(export):
    for edge in export.all_edges():
        if export.is_at_depot(edge[2]):
            edge.reverse()
    upper_half_without_terminals(export)


def upper_half_with_all_ivs(export):
    for own in export.edges.values():
        own[:] = [edge for edge in own if edge[0] <= edge[2] or export.is_at_depot(edge[2])]


def diagonal(export):
    for own in export.edges.values():
        tasks = {node for edge in own for node in edge[::2] if node >= export.first_task}
        own[:0] = [[task, None, task] for task in sorted(tasks)]
    export.number_ivs()


def ivs_restart(export):
    times, export.ivs = dict(export.ivs), []
    for own in export.edges.values():
        for edge, label in zip(own, count(export.vertices)):
            export.ivs.append([label, times[edge[1]]])
            edge[1] = label


def ivs_restart_in_edges(export):
    for own in export.edges.values():
        for edge, label in zip(own, count(export.vertices)):
            edge[1] = label


def ivs_for_all_robots(export):
    export.number_ivs(lambda robot, tail, head: (tail, head))


def ivs_for_both_directions(export):
    export.number_ivs(lambda robot, tail, head: (robot, *sorted((tail, head))))


def mirrored_below(export):
    export.collisions += [row[2:] + row[:2] for row in export.collisions]


def mirrored_first(export):
    export.collisions = [new for row in export.collisions for new in (row[2:] + row[:2], row)]


def enabled_lists(export):
    lists = {}
    for task, *enablers in export.enablers:
        for enabler in enablers:
            lists.setdefault(enabler, []).append(task)
    export.enablers = [[node, *tasks] for node, tasks in sorted(lists.items())]


def enabled_pairs(export):
    export.enablers = [[node, task] for task, *enablers in export.enablers for node in enablers]


def counts_first(export):
    export.enablers = [[task, len(enablers), *enablers] for task, *enablers in export.enablers]


def node_columns(table, *order):
    def bug(export):
        for row in getattr(export, table):
            row[:] = [row[at] for at in order]

    return bug


def task_index(first):
    def bug(export):
        for row in export.collisions:
            row[::2] = [node - export.first_task + first for node in row[::2]]

    return bug


def depots_at(place):
    """`place(robot, is_terminal, robots, tasks)` is a depot's label; the tasks fill the rest."""

    def bug(export):
        robots, tasks = export.first_task // 2, export.vertices - export.first_task
        new = [place(node // 2, node % 2, robots, tasks) for node in range(2 * robots)]
        new += sorted(set(range(export.vertices)) - set(new))
        export.relabel(lambda label: new[label] if label < export.vertices else label)

    return bug


def all_labels(export):
    export.relabel(lambda label: label + 1)


def enabler_labels(export):
    export.enablers = [[label + 1 for label in row] for row in export.enablers]


def collision_labels(export):
    for row in export.collisions:
        row[::2] = [node + 1 for node in row[::2]]


def collision_robots(export):
    for row in export.collisions:
        row[1::2] = [robot + 1 for robot in row[1::2]]


def heading_robots(export):
    export.edges = {robot + 1: own for robot, own in export.edges.items()}


def all_robots(export):
    collision_robots(export)
    heading_robots(export)
    for row in export.start_ends:
        row[0] += 1


def columns(*order):
    def bug(export):
        for row in export.all_edges() if len(order) == 3 else export.collisions:
            row[:] = [row[at] for at in order]

    return bug


def unrounded(spelling, table="ivs"):
    def bug(export):
        for row in getattr(export, table):
            row[-1] = spelling % (int(row[-1]) / 7.3)

    return bug


# In the order in which a script would do them. The first form of each is the usual one.
BUGS = {
    "self-loops": {"diagonal": diagonal},
    "one-way-edges": {
        "upper": upper_half,
        "lower": lower_half,
        "no terminals": upper_half_without_terminals,
        "leaving terminals": upper_half_leaving_terminals,
        "all IVs": upper_half_with_all_ivs,
    },
    "shared-ivs": {
        "restart": ivs_restart,
        "restart in edges": ivs_restart_in_edges,
        "robots": ivs_for_all_robots,
        "directions": ivs_for_both_directions,
    },
    "both-orders": {"below": mirrored_below, "first": mirrored_first},
    "enablers-reversed": {"lists": enabled_lists, "pairs": enabled_pairs},
    "label-order": {
        "starts first": depots_at(lambda robot, end, robots, tasks: robot + end * robots),
        "tasks first": depots_at(lambda robot, end, robots, tasks: tasks + 2 * robot + end),
        "tasks between": depots_at(lambda robot, end, robots, n: robot + end * (robots + n)),
        "terminal first": depots_at(lambda robot, end, robots, tasks: 2 * robot + 1 - end),
    },
    "task-index": {"from 0": task_index(0), "from 1": task_index(1)},
    "labels-from-1": {
        "all": all_labels,
        "collisions": collision_labels,
        "enablers": enabler_labels,
    },
    "robots-from-1": {
        "all": all_robots,
        "collisions": collision_robots,
        "headings": heading_robots,
    },
    "counted-enablers": {"first": counts_first},
    "column-order": {
        "tail head IV": columns(0, 2, 1),
        "IV tail head": columns(1, 0, 2),
        "head IV tail": columns(2, 1, 0),
        "IV head tail": columns(1, 2, 0),
        "robot node": columns(1, 0, 3, 2),
        "nodes first": columns(0, 2, 1, 3),
        "robots first": columns(1, 3, 0, 2),
        "higher robot first": columns(2, 3, 0, 1),
        "backwards": columns(3, 2, 1, 0),
        "label time x y": node_columns("v", 0, 3, 1, 2),
        "label x time y": node_columns("v", 0, 1, 3, 2),
        "x y time label": node_columns("v", 1, 2, 3, 0),
        "x y label time": node_columns("v", 1, 2, 0, 3),
        "time label": node_columns("ivs", 1, 0),
    },
    "fractional-times": {
        "repr": unrounded("%r"),
        "three places": unrounded("%.3f"),
        "exponent": unrounded("%.18e"),
        "service": unrounded("%r", "v"),
    },
}


def exported(text, *bugs):
    export = Export(text)
    for bug in bugs:
        bug(export)
    return export.text()


def zero_padded(export):
    width = max(map(len, export.enablers)) + 2
    export.enablers = [row + [0] * (width - len(row)) for row in export.enablers]


def tail_twice(export):
    for edge in export.all_edges():
        edge[2] = edge[0]


def head_twice(export):
    for edge in export.all_edges():
        edge[0] = edge[2]


def presized(table, filler):
    """A list that was made with its final size, and then appended to."""

    def bug(export):
        tasks = export.vertices - export.first_task
        for rows in export.edges.values() if table == "edges" else [getattr(export, table)]:
            rows[:0] = [list(filler) for _ in range(tasks)]

    return bug


def diagonal_for_terminals(export):
    for edge in export.all_edges():
        if export.is_at_depot(edge[2]):
            edge[2] = edge[0]


def time_for_iv(export):
    times = dict(export.ivs)
    for edge in export.all_edges():
        edge[1] = times[edge[1]]


# Bugs that resemble one of those above, and must not get its name.
LOOK_ALIKES = {
    "zero-padded": zero_padded,
    "time for IV": time_for_iv,
    "tail twice": tail_twice,
    "head twice": head_twice,
    "presized edges": presized("edges", [0, 0, 0]),
    "presized IVs": presized("ivs", [0, 0]),
    "presized collisions": presized("collisions", [0, 0, 0, 0]),
    "diagonal for terminals": diagonal_for_terminals,
}
