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
RULES = rule = Registry(TOPICS, needs=(*SECTIONS, SIZES, REACH))
