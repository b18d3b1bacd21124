"""The rules of `validate`, and the decorator that adds one."""

from mrsbe_cli.findings.registry import Registry

RULES = rule = Registry()
