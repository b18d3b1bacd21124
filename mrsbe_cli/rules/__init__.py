"""The rules of `validate`. A rule in any module of this folder is active."""

from importlib import import_module
from pkgutil import iter_modules

from mrsbe_cli.findings.registry import require_known
from mrsbe_cli.findings.rule_names import RuleName
from mrsbe_cli.rules.registry import RULES

__all__ = ["RULES"]

# In the order of the names, which decides the order of two findings on one line.
for _name in sorted(module.name for module in iter_modules(__path__)):
    import_module(f"{__name__}.{_name}")
require_known("a name in RuleName", RuleName, RULES)
