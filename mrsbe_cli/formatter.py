"""Decides whether a file was read whole, so that writing it again loses nothing."""

from mrsbe_cli.checker import first_error
from mrsbe_cli.collect import faults_to_keep
from mrsbe_cli.errors import InvalidFileError
from mrsbe_cli.model.graph import Graph
from mrsbe_cli.read.document import Document
from mrsbe_cli.read.parser import parse
from mrsbe_cli.read.source import Origin, Progress, Source


def read_whole(origin: Origin, progress: Progress | None = None) -> Document:
    """Faults in what the rows mean are no obstacle: respelling keeps them as they are."""
    with Source(origin, progress) as source:
        document = parse(source, faults_to_keep())
        graph = Graph(document)
        rules = {"syntax", "header", "section"}
        if document.unterminated or len(document.start_ends) < graph.robots:
            rules.add("start-end")  # The file may be cut inside its last section.
        if cause := first_error(graph, source, lambda rule: rule.name in rules):
            raise InvalidFileError(source.name, cause)
    return document
