"""The rules, listed or explained."""

from mrsbe_cli.causes.registry import Suspect
from mrsbe_cli.findings.registry import Rule
from mrsbe_cli.render.catalogue import catalogue, causes
from mrsbe_cli.render.findings import COLOURS
from mrsbe_cli.render.screen import Screen


def show_list(screen: Screen) -> None:
    for command, rules in catalogue().items():
        screen.whole((f"mrsbe {command}", "bold"))
        for rule in rules:
            screen.flowing(rule.summary, lead=f"  {rule.name:22} {rule.severity:8} ")
        screen.line()
    screen.whole(("Causes that mrsbe validate names", "bold"))
    for cause in causes():
        screen.flowing(cause.summary, lead=f"  {cause.name:22} {'cause':8} ")
    screen.line()
    screen.whole("`mrsbe rules RULE` explains one.")


def show_rule(screen: Screen, command: str, rule: Rule) -> None:
    screen.whole((f"{rule.severity}[{rule.name}]", COLOURS[rule.severity]), f" in mrsbe {command}")
    _explain(screen, rule)


def show_suspect(screen: Screen, cause: Suspect) -> None:
    screen.whole((f"cause[{cause.name}]", COLOURS["error"]), " in mrsbe validate")
    _explain(screen, cause)


def _explain(screen: Screen, rule: Rule | Suspect) -> None:
    for paragraph in (rule.summary, rule.explanation):
        screen.flowing(paragraph)
        screen.line()
    screen.whole(("Example", "bold"))
    for line in rule.example.splitlines():
        screen.whole(f"  {line}")
