"""The rules, listed or explained."""

from mrsbe_cli.findings.registry import Rule
from mrsbe_cli.render.catalogue import catalogue
from mrsbe_cli.render.findings import COLOURS
from mrsbe_cli.render.screen import Screen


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
