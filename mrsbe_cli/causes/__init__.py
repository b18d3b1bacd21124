"""The bugs that export scripts have, and how each is confirmed. A cause in any module is active."""

from importlib import import_module
from pkgutil import iter_modules

from mrsbe_cli.causes.registry import CAUSES

__all__ = ["CAUSES"]

for _name in sorted(module.name for module in iter_modules(__path__)):
    import_module(f"{__name__}.{_name}")
