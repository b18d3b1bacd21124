"""All rules, for lists and for programs."""

from mrsbe_cli.findings.registry import Rule
from mrsbe_cli.rules import RULES
from mrsbe_cli.schedule.rules import SCHEDULE_RULES


def catalogue() -> dict[str, list[Rule]]:
    """By command, errors first."""
    registries = {"validate": RULES, "verify": SCHEDULE_RULES}
    return {
        command: sorted(rules.values(), key=lambda rule: (rule.severity != "error", rule.name))
        for command, rules in registries.items()
    }


def rule_json(command: str, rule: Rule) -> dict[str, str]:
    keys = ("name", "severity", "summary", "explanation", "example")
    return {"command": command} | {key: getattr(rule, key) for key in keys}
