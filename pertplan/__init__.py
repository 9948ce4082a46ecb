"""PERT/CPM project scheduling for plans kept in Excel."""

import lazy_loader

import pertplan.analysis.schedule  # noqa: F401  (every job needs it, and it lets a Plan freeze its baseline)

__version__ = "0.1.0"

# The public names are listed in __init__.pyi. Each loads when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
