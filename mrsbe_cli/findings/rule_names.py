"""The rules that other code refers to. Each registry checks on import that these exist."""

from enum import StrEnum


class RuleName(StrEnum):
    """Rules of `validate`. `verify` has a rule `syntax` too."""

    FILE_TYPE = "file-type"
    UNCHECKED = "unchecked"
    UNDECIDED = "undecided"
    SYNTAX = "syntax"
    HEADER = "header"
    SECTION = "section"
    VERTEX_COUNT = "vertex-count"
    NODE_ORDER = "node-order"
    LABEL_RANGE = "label-range"
    ROBOT_RANGE = "robot-range"
    START_END = "start-end"
    DUPLICATE_NODE = "duplicate-node"
    DUPLICATE_EDGE = "duplicate-edge"
    DUPLICATE_COLLISION = "duplicate-collision"
    UNKNOWN_NODE = "unknown-node"
    NODE_KIND = "node-kind"
    COLLISION_UNREACHABLE = "collision-unreachable"
    USELESS_ENABLER = "useless-enabler"
    REDUNDANT_ENABLER = "redundant-enabler"
    EDGE_ENDPOINT = "edge-endpoint"
    IV_COUNT = "iv-count"
    UNUSED_IV = "unused-iv"
    UNREACHABLE_TASK = "unreachable-task"
    COLLISION_ORDER = "collision-order"
    NEVER_ENABLED = "never-enabled"
    NO_SCHEDULE = "no-schedule"
    START_EDGES = "start-edges"
    NON_CANONICAL = "non-canonical"
    UNKNOWN_HEADER = "unknown-header"


class ScheduleRuleName(StrEnum):
    """Rules that only `verify` has."""

    ROUTE = "route"
    UNUSED_NUMBERS = "unused-numbers"
    CLAIMED_MAKESPAN = "claimed-makespan"


IGNORABLE = (ScheduleRuleName.UNUSED_NUMBERS.value, ScheduleRuleName.CLAIMED_MAKESPAN.value)
"""The rules of `verify` that a user may ignore, since they are not about the checked schedule."""
