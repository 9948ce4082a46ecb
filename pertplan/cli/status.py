"""The weekly command."""

from collections.abc import Callable
from typing import Annotated

import typer

import pertplan
from pertplan.analysis.result import Columns, columns_of
from pertplan.cli.arguments import Format, FormatOption, reads_plan, show, tell, text_option
from pertplan.model.problem import counted
from pertplan.report.terminal import print_table, print_text

_ROWS_ON_A_SCREEN = 25


@reads_plan
def status(
    plan: pertplan.Plan,
    read_another: Callable[[str], pertplan.Plan],
    earlier_updates: Callable[[], list[pertplan.Plan]],
    baseline: Annotated[
        str | None, text_option("FILE", "The plan as it was agreed, if this one holds no baseline.")
    ] = None,
    earned_value: Annotated[
        bool, typer.Option("--earned-value", help="Show the earned value of each phase and task.")
    ] = False,
    history: Annotated[
        bool, typer.Option("--history", help="Show the earned value at each --update.")
    ] = False,
    every_task: Annotated[bool, typer.Option("--all", help="List every task that needs attention.")] = False,
    form: FormatOption = Format.table,
) -> None:
    """The finish against the baseline, and why; progress and cost; what is late or due, by owner."""
    updates = [*earlier_updates(), plan]
    if baseline:
        agreed = read_another(baseline)
        updates = [one.with_baseline(agreed) for one in updates]
    if earned_value or history:
        value = pertplan.earned_value(updates)
        show(value.history if history else value, form)
    elif form is Format.table:
        _print_status(pertplan.status(updates), every_task)
    else:
        show(pertplan.status(updates), form)


def _print_status(found: "pertplan.Status", every_task: bool) -> None:
    """Where there is too much for one screen, show what is critical, and then what is latest."""
    for caveat in found.caveats:
        tell(f"Note: {caveat}")
    for number, sentence in enumerate(found.sentences):
        print_text(sentence, "" if number else "bold")
    actions = found.actions
    urgent = sorted(range(len(actions)), key=lambda n: (not actions[n].critical, -(actions[n].variance or 0)))
    shown = sorted(urgent if every_task else urgent[:_ROWS_ON_A_SCREEN])
    columns = {name: [values[n] for n in shown] for name, values in columns_of(found).items()}
    columns["name"] = [name or task for name, task in zip(columns["name"], columns.pop("id"), strict=True)]
    columns["late_by"], columns["% done"] = (
        columns.pop("variance"),
        list(map(round, columns.pop("percent_complete"))),
    )
    kept: Columns = {name: values for name, values in columns.items() if name != "start" and any(values)}
    print_table(kept, ["red" if actions[n].critical else "" for n in shown])
    if rest := len(actions) - len(shown):
        print_text(f"… and {counted(rest, 'more row')}: add --all.")
