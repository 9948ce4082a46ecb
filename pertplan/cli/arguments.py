"""The arguments that commands share, so that each is spelled the same everywhere."""

import inspect
import logging
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from functools import wraps
from typing import Annotated, Any

import typer

import pertplan
from pertplan.analysis.progress_bar import waiting, write_result
from pertplan.analysis.result import Result
from pertplan.analysis.schedule import Schedule
from pertplan.io.read import NOTES_LOGGED
from pertplan.model.problem import bad_argument, counted, printable, quoted
from pertplan.report.schedule_view import print_schedule
from pertplan.report.terminal import result_csv, result_json


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


FormatOption = Annotated[Format, typer.Option("--format", help="How to print the result.")]
Seed = Annotated[int, typer.Option(min=0, help="The same seed gives the same answer.")]


def text_option(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, show_default=False)


def read_plan(
    plan: Annotated[str, typer.Argument(metavar="PLAN", help="The plan's file, or - for standard input.")],
    sheet: Annotated[str | None, text_option("NAME", "The sheet that holds the plan.")] = None,
    column: Annotated[
        list[str] | None, text_option("ROLE=HEADING", "Name a column, as in id=Code. Repeatable.")
    ] = None,
    project: Annotated[
        str | None, text_option("ID", "The id or short name of a project in an XER file.")
    ] = None,
    start: Annotated[str | None, text_option("DATE", "The project's start, which gives it dates.")] = None,
    status_date: Annotated[
        str | None, text_option("DATE", "The date up to which progress is recorded, or today.")
    ] = None,
    workweek: Annotated[
        str | None, text_option("DAYS", "As in Mon-Sat, or 'Mon-Thu 7-17; Fri 7-12'.")
    ] = None,
    holidays: Annotated[
        list[str] | None, text_option("CODE|DATES", "A country, as in DE-BY, or dates. Repeatable.")
    ] = None,
    day_first: Annotated[
        bool | None,
        typer.Option("--day-first/--month-first", help="How to read 03/04/2027.", show_default=False),
    ] = None,
    unit: Annotated[
        str | None, text_option("UNIT", "The plan's unit: hours, days, weeks, …", "--unit")
    ] = None,
    encoding: Annotated[str | None, text_option("NAME", "A text file's encoding, such as cp1251.")] = None,
    decimal: Annotated[str | None, text_option("MARK", "The decimal mark: . or ,")] = None,
    infer_links: Annotated[
        bool, typer.Option("--infer-links", help="Add the links that the dates imply. No date moves.")
    ] = False,
    dates: Annotated[
        str | None, text_option("keep|ignore", "Keep a sheet's Start and Finish, or go by its links.")
    ] = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show each column's role, and why that reading won.")
    ] = False,
    update: Annotated[
        list[str] | None,
        text_option("SHEET|FILE", "Progress by id or name, to lay over the plan. Repeatable."),
    ] = None,
) -> pertplan.Plan:
    columns = {role: heading or None for role, heading in pairs(column, "--column", "ROLE=HEADING")}
    found = pertplan.read(
        plan,
        sheet=sheet,
        columns=columns,
        project=project,
        start=start,
        status_date=status_date,
        workweek=workweek,
        holidays=holidays or None,
        day_first=day_first,
        unit=unit,
        encoding=encoding,
        decimal=decimal,
        dates=dates,
        update=list(update) if update else None,
    )
    if explain:
        tell(
            "\n".join(
                [
                    str(found.origin),
                    f"Unit: {found.unit}",
                    *(f"Note: {note}" for note in found.notes[NOTES_LOGGED:]),
                    "",
                ]
            )
        )
    return _with_inferred_links(found) if infer_links else found


def _with_inferred_links(plan: pertplan.Plan) -> pertplan.Plan:
    links = pertplan.suggest_links(plan)
    if not links:
        tell(f"Added no links. {links.headline}")
        return plan
    tell(
        f'Added {counted(len(links), "link")} that the dates imply. "pertplan check --suggest-links" says why.'
    )
    return plan.with_links(links)


@contextmanager
def notes_unsaid() -> Iterator[None]:
    """Reading a file once more should not repeat its notes."""
    logger = logging.getLogger("pertplan")
    was, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = was


def reads_plan(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the arguments of `read_plan`, and hand it the plan that they name.

    If it asks for `read_another`, it also gets a function that reads a file with the same options,
    but for the updates. `earlier_updates` gives the plan as it stood after each update but the last.
    """
    source, *reading = inspect.signature(read_plan).parameters.values()
    wanted = inspect.signature(command).parameters
    own = [one for one in wanted.values() if one.name not in ("plan", "read_another", "earlier_updates")]

    @wraps(command)
    def run(plan: str, **arguments: Any) -> None:
        options: dict[str, Any] = {one.name: arguments.pop(one.name) for one in reading}

        def read_with(file: str, **changed: Any) -> pertplan.Plan:
            return read_plan(file, **options | changed)

        def read_another(file: str) -> pertplan.Plan:
            return read_with(file, update=None)

        def earlier_updates() -> list[pertplan.Plan]:
            updates = options["update"] or ()
            with notes_unsaid():
                return [
                    read_with(plan, explain=False, status_date=None, update=updates[:n])
                    for n in range(1, len(updates))
                ]

        readers = {"read_another": read_another, "earlier_updates": earlier_updates}
        with waiting("Working"):
            command(
                read_plan(plan, **options),
                **arguments,
                **{name: readers[name] for name in readers if name in wanted},
            )

    parameters = [source, *own, *reading]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {one.name: one.annotation for one in parameters}
    return run


def pairs(given: Iterable[str] | None, option: str, form: str) -> list[tuple[str, str]]:
    """Split each NAME=VALUE of a repeated option."""
    for text in given or ():
        if "=" not in text:
            raise bad_argument(f"{option} {quoted(text)} has no equals sign.", f"Write it as {form}.")
    return [
        (name.strip(), value.strip()) for name, _, value in (text.rpartition("=") for text in given or ())
    ]


def show(result: Result, form: Format) -> None:
    for caveat in result.caveats:
        tell(f"Note: {caveat}")
    if form is not Format.table:
        write_result(result_csv(result) if form is Format.csv else result_json(result))
    elif isinstance(result, Schedule):
        print_schedule(result)
    else:
        from pertplan.report.views import print_result  # which loads most analyses

        print_result(result)


def tell(text: str) -> None:
    """Say something that is not the result, on standard error."""
    print(printable(text), file=sys.stderr)
