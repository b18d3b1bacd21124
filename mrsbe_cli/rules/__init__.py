"""The rules of `validate`. Importing a module registers the rules in it."""

from mrsbe_cli.findings.registry import RULES
from mrsbe_cli.rules import (
    collisions,
    edges,
    enablers,
    nodes,
    reach,
    reading,
    references,
    robots,
    solvable,
    start_ends,
)

__all__ = [
    "RULES",
    "collisions",
    "edges",
    "enablers",
    "nodes",
    "reach",
    "reading",
    "references",
    "robots",
    "solvable",
    "start_ends",
]
