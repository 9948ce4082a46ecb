"""The `pertplan` command: arguments in, one library call, results out."""

from pertplan.cli.app import main

__all__ = ["main"]
