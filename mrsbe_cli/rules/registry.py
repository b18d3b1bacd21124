"""The rules of `validate`, and the decorator that adds one."""

from enum import StrEnum

from mrsbe_cli.files.keywords import SECTIONS
from mrsbe_cli.findings.registry import Registry
from mrsbe_cli.rules.facts import REACH, SIZES


class CheckName(StrEnum):
    """The rows of the table of checks, in order. Each rule names the one that it counts towards."""

    VERTEX_COUNT = "vertex-count"
    NODE_ORDER = "node-order"
    LABEL_RANGE = "label-range"
    IV_COUNT = "iv-count"
    COLLISION_ORDER = "collision-order"
    LAYOUT = "layout"
    REFERENCES = "references"
    EDGES = "edges"
    COLLISIONS = "collisions"
    ENABLERS = "enablers"


RULES = rule = Registry(rows=list(CheckName), needs=(*SECTIONS, SIZES, REACH))
