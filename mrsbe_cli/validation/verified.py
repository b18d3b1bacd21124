"""Derives `Report.verified`, whose topics group the rules a little otherwise than the table."""

from collections.abc import Iterable

from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.rules import RULES
from mrsbe_cli.rules.registry import CheckName
from mrsbe_cli.validation.check_table import RowResult

_TOPICS: dict[str, set[str]] = {
    "header": {CheckName.VERTEX_COUNT, RuleName.HEADER, RuleName.UNKNOWN_HEADER},
    "sections": {CheckName.LAYOUT},
    "labels": {CheckName.NODE_ORDER, CheckName.LABEL_RANGE, CheckName.REFERENCES},
    "edges": {CheckName.EDGES},
    "reach": {CheckName.IV_COUNT, RuleName.UNREACHABLE_TASK, RuleName.START_EDGES},
    "collisions": {CheckName.COLLISION_ORDER, CheckName.COLLISIONS},
    "enablers": {CheckName.ENABLERS},
    "starts and terminals": {RuleName.START_END},
}
"""The rows of each topic, and the single rules that belong to another topic than their row."""


def verified_topics(rows: Iterable[RowResult]) -> tuple[str, ...]:
    """Name the topics that were checked in full, and have no error."""
    single_rules = set().union(*_TOPICS.values())
    rules = (rule for row in rows for rule in row.rules_in_doubt)
    in_doubt = {rule if rule in single_rules else RULES[rule].row for rule in rules}
    return tuple(topic for topic, members in _TOPICS.items() if members.isdisjoint(in_doubt))
