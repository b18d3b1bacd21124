"""Read, check, query, build and write MRSBE instances, and verify schedules.

The names in ``__all__``, and those of `mrsbe_cli.plot`, are the public API. Every other module
is internal.
"""

import lazy_loader

__version__ = "0.9.0"

# The names of __init__.pyi load on first use, so that `mrsbe --help` does not wait for NumPy.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
