"""The list of commands, and how a run ends."""

import gc
import io
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Annotated

import typer

import pertplan
from pertplan.cli import alternatives, crews, files, health, risk, status, timing, what_if
from pertplan.model.problem import printable

_COMMANDS = (
    timing.schedule,
    timing.paths,
    timing.why,
    crews.crews,
    alternatives.alternatives,
    what_if.what_if,
    risk.risk,
    risk.crash,
    health.check,
    status.status,
    files.report,
    files.convert,
    files.template,
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"pertplan {pertplan.__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version)
    ] = False,
) -> None:
    """Holds the options that come before any command."""


def _app_of(commands: Iterable[Callable[..., None]]) -> typer.Typer:
    made = typer.Typer(
        help="PERT/CPM scheduling for plans kept in Excel. Start with: pertplan report PLAN",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    made.callback()(_options)
    for command in commands:
        made.command()(command)
    return made


app = _app_of(_COMMANDS)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command. Exit 0 for success, 1 for a bad plan, and 2 for bad arguments."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    # Typer prepares every command that it is given, which would take longer than a small plan does.
    first = list(sys.argv[1:] if arguments is None else arguments)[:1]
    named = [command for command in _COMMANDS if [command.__name__.replace("_", "-")] == first]
    try:
        try:
            (_app_of(named) if named else app)(arguments, prog_name="pertplan")
        except SystemExit as ended:
            if isinstance(ended.__context__, BrokenPipeError):  # typer would exit 1, which means a bad plan
                raise ended.__context__ from None
            raise
        finally:
            sys.stdout.flush()
    except pertplan.PlanError as error:
        print(printable(str(error)), file=sys.stderr)
        sys.exit(2 if all(problem.code == "bad-argument" for problem in error.problems) else 1)
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        # Python flushes again as it exits, and would complain of the same pipe.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        sys.exit(141)
    finally:
        if arguments is None:  # the process ends here, and Python need not search all its objects for garbage
            gc.freeze()
