"""Commands on how sure the finish is, and what it costs to bring it forward."""

from pathlib import Path
from typing import Annotated

import typer

import pertplan
from pertplan.cli import values
from pertplan.cli.arguments import Format, FormatOption, Seed, pairs, reads_plan, show, tell, text_option
from pertplan.model.problem import bad_argument, quoted
from pertplan.report.terminal import print_text

SpreadOption = Annotated[
    str | None, text_option("RANGE", "For tasks with no estimate, as in -10%/+30%.", "--spread")
]


@reads_plan
def risk(
    plan: pertplan.Plan,
    runs: Annotated[int, typer.Option(min=1, help="How many random runs to make.")] = 10_000,
    seed: Seed = 0,
    distribution: Annotated[
        str, typer.Option(metavar="NAME", help="pert, triangular, uniform or lognormal.")
    ] = "pert",
    spread: SpreadOption = None,
    correlation: Annotated[
        list[str] | None,
        text_option("GROUP=R", "Correlate a trade or a summary, as in Mason=0.7. Repeatable."),
    ] = None,
    event: Annotated[
        list[str] | None,
        text_option("TASK=CHANCE:IMPACT", "A risk event, as in Dig=20%:5d. Repeatable.", "--risk"),
    ] = None,
    by: Annotated[
        str | None, text_option("DATE|LENGTH", "Also give the chance of finishing by then.")
    ] = None,
    classic: Annotated[bool, typer.Option("--pert", help="Give only the classic PERT sum.")] = False,
    form: FormatOption = Format.table,
) -> None:
    """The chance of finishing in time, and the tasks that decide it."""
    until = None if by is None else values.when(plan, by, "--by")
    groups = {
        name: values.number(text, "--correlation")
        for name, text in pairs(correlation, "--correlation", "GROUP=R")
    }
    risks = [_risk(plan, task, text) for task, text in pairs(event, "--risk", "TASK=CHANCE:IMPACT")]
    if classic and (groups or risks):
        raise bad_argument("Classic PERT knows no correlations or risk events.", "Leave out --pert.")
    found = (
        pertplan.pert(plan, spread=spread)
        if classic
        else pertplan.simulate(
            plan, runs, seed=seed, distribution=distribution, spread=spread, correlations=groups, risks=risks
        )
    )
    if until is not None:
        (print_text if form is Format.table else tell)(
            f"The chance of finishing by {by} is {found.probability(until):.1%}."
        )
    show(found, form)


@reads_plan
def crash(
    plan: pertplan.Plan,
    target: Annotated[str | None, text_option("DATE|LENGTH", "Finish by then, at least cost.")] = None,
    budget: Annotated[float | None, text_option("COST", "Finish as soon as this much allows.")] = None,
    output: Annotated[Path | None, text_option("FILE", "Save the shortened plan.", "-o", "--output")] = None,
    form: FormatOption = Format.table,
) -> None:
    """The cheapest way to shorten the project. With no option, the whole time-cost curve."""
    if target is None and budget is None and output is None:
        show(pertplan.time_cost_curve(plan), form)
        return
    found = pertplan.crash(
        plan, target=None if target is None else values.when(plan, target, "--target"), budget=budget
    )
    show(found, form)
    if output:
        pertplan.write(found.plan, output)
        tell(f"Wrote {output}")


def _risk(plan: pertplan.Plan, task: str, text: str) -> "pertplan.Risk":
    chance, colon, impact = text.partition(":")
    if not colon:
        raise bad_argument(f"--risk {quoted(text)} lacks an impact.", "Write it as Dig=20%:5d.")
    if not 0 <= (probability := values.number(chance, "--risk")) <= 1:
        raise bad_argument(f"--risk {quoted(chance)} is not a chance.", "Write it as 20% or 0.2.")
    return pertplan.Risk(task, probability, values.amount(plan, impact, "--risk"))
