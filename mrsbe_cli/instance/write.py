"""Writes an instance."""

from mrsbe_cli.errors import check_switches
from mrsbe_cli.files.replace import Target, write_to
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.write.canonical import instance_text
from mrsbe_cli.write.targets import require_instance_target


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
