"""Writes an instance."""

from mrsbe_cli.files.replace import Target, write_to
from mrsbe_cli.instance.instance import Instance, graph_of
from mrsbe_cli.write.canonical import instance_text


def write_instance(instance: Instance, target: Target) -> None:
    """Write an instance in the format author's spelling.

    Parameters
    ----------
    target
        A stream, or a path. A name that ends in ``.gz``, ``.xz`` or ``.bz2`` is compressed, and
        an old file stays until the new one is complete.

    Raises
    ------
    MrsbeError
        If the file cannot be written.
    """
    write_to(target, instance_text([graph_of(instance).data]))
