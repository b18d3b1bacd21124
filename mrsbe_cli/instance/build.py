"""Makes an instance from arrays, and writes one."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, SupportsIndex

from mrsbe_cli.errors import check_switches
from mrsbe_cli.files.replace import Target, write_to
from mrsbe_cli.instance.changes import ARGUMENTS, changed
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.write.canonical import instance_text
from mrsbe_cli.write.targets import require_instance_target

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def build_instance(
    *,
    name: str,
    coordinates: "ArrayLike",
    times: "ArrayLike",
    travel_times: Iterable["ArrayLike"],
    collisions: "ArrayLike",
    enablers: Mapping[Any, Iterable[SupportsIndex]],
    ignore: Iterable[str] = (),
) -> Instance:
    """Make an instance, and number its IVs. Robot r starts at node 2r and ends at node 2r+1.

    Parameters
    ----------
    coordinates, times
        By label, the position (V by 2) and the time of each V node. A dict or a pandas object
        is read by its keys or its index, and a table with ``x`` and ``y`` by those names.
    travel_times
        For each robot a V by V matrix, indexed by tail and head, with -1 or a masked entry where
        there is no move.
    collisions
        Rows of node, robot, node, robot, with the lower robot first, as a list or a set. Or a
        table with the columns of `Instance.collision_table`.
    enablers
        By task, a list or a set of the nodes of which any one enables it. A task left out needs
        none.
    ignore
        As for `read_instance`.

    Raises
    ------
    BuildError
        If an argument has a wrong shape or value, or the instance breaks a rule of `validate`. So
        also for a set where order matters, and for a masked entry that is no travel time.
    """
    values = name, coordinates, times, travel_times, collisions, enablers
    return Instance(changed(None, dict(zip(ARGUMENTS, values, strict=True)), ignore))


def write_instance(instance: Instance, target: Target, *, drop_comments: bool = False) -> None:
    """Write an instance in the format author's spelling.

    Parameters
    ----------
    target
        A stream, or a path. A name that ends in ``.gz``, ``.xz`` or ``.bz2`` is compressed, and
        an old file stays until the new one is complete.
    drop_comments
        Whether to replace an instance file even if it has comments, which are then lost.

    Raises
    ------
    WriteError
        If the file cannot be written, would lose comments, or is named as another format.
    """
    check_switches(drop_comments=drop_comments)
    require_instance_target(target, drop_comments)
    write_to(target, instance_text([graph_of(instance).data]))
