"""The rules of `validate`, and the decorator that adds one."""

from mrsbe_cli.findings.registry import Registry
from mrsbe_cli.parse.keywords import SECTIONS
from mrsbe_cli.rules.facts import REACH, SIZES

TOPICS = (
    "header",
    "sections",
    "labels",
    "edges",
    "reach",
    "collisions",
    "enablers",
    "starts and terminals",
)
THE_RUN = "the run"
"""The topic of the rules that look at no row, and so count towards no check."""
RULES = rule = Registry((*TOPICS, THE_RUN), needs=(*SECTIONS, SIZES, REACH))
