"""The rules, listed or explained."""

from mrsbe_cli.report.console import Screen
from mrsbe_cli.report.findings import COLOURS
from mrsbe_cli.rules import RULES
from mrsbe_cli.rules.registry import Rule
from mrsbe_cli.schedule.rules import SCHEDULE_RULES


def catalogue() -> dict[str, list[Rule]]:
    """By command, errors first."""
    registries = {"validate": RULES, "verify": SCHEDULE_RULES}
    return {
        command: sorted(rules.values(), key=lambda rule: (rule.severity, rule.name))
        for command, rules in registries.items()
    }


def show_list(screen: Screen) -> None:
    for command, rules in catalogue().items():
        screen.whole((f"mrsbe {command}", "bold"))
        for rule in rules:
            screen.flowing(rule.summary, lead=f"  {rule.name:22} {rule.severity:8} ")
        screen.line()
    screen.whole("`mrsbe rules RULE` explains one.")


def show_rule(screen: Screen, command: str, rule: Rule) -> None:
    screen.whole((f"{rule.severity}[{rule.name}]", COLOURS[rule.severity]), f" in mrsbe {command}")
    for paragraph in (rule.summary, rule.explanation):
        screen.flowing(paragraph)
        screen.line()
    screen.whole(("Example", "bold"))
    for line in rule.example.splitlines():
        screen.whole(f"  {line}")


def rule_json(command: str, rule: Rule) -> dict[str, str]:
    keys = ("name", "severity", "summary", "explanation", "example")
    return {"command": command} | {key: getattr(rule, key) for key in keys}
