"""Commands that write a file."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

import pertplan
from pertplan.cli.alternatives import CrewsOption, crew_counts
from pertplan.cli.arguments import Seed, reads_plan, tell, text_option
from pertplan.cli.risk import SpreadOption
from pertplan.model.problem import bad_argument, quoted
from pertplan.report.terminal import print_text

OutputArgument = Annotated[Path | None, typer.Argument(metavar="[FILE]", help="Where to write it.")]
OutputOption = Annotated[Path | None, text_option("FILE", "The same as FILE.", "-o", "--output")]


@reads_plan
def report(
    plan: pertplan.Plan,
    read_another: Callable[[str], pertplan.Plan],
    output: Annotated[
        list[Path] | None,
        text_option("FILE", "An .xlsx, .html, .dot or .mmd to write. Repeatable.", "-o", "--output"),
    ] = None,
    k: Annotated[int, typer.Option("-k", "--k", min=1, help="How many paths to list.")] = 10,
    crews: CrewsOption = None,
    spread: SpreadOption = None,
    seed: Seed = 0,
    before: Annotated[
        str | None, text_option("FILE", "An earlier version of the plan, to compare with.")
    ] = None,
    baseline: Annotated[
        str | None, text_option("FILE", "The plan as it was agreed, if this one holds no baseline.")
    ] = None,
) -> None:
    """Write a report to send on: PLAN-report.xlsx and PLAN-report.html, unless -o names a file."""
    from pertplan.report.contents import Contents
    from pertplan.report.write import write_reports

    stem = Path(plan.origin.file).stem if Path(plan.origin.file).is_file() else "plan"
    targets = output or [Path(f"{stem}-report{suffix}") for suffix in (".xlsx", ".html")]
    if baseline:
        plan = plan.with_baseline(read_another(baseline))
    write_reports(
        Contents(plan, k, crew_counts(crews), spread, seed, read_another(before) if before else None), targets
    )
    print_text(pertplan.schedule(plan).headline)
    tell(f"Wrote {' and '.join(map(str, targets))}")


@reads_plan
def convert(
    plan: pertplan.Plan,
    file: OutputArgument = None,
    output: OutputOption = None,
    set_baseline: Annotated[
        bool, typer.Option("--set-baseline", help="Freeze the schedule as the baseline.")
    ] = False,
    live: Annotated[bool, typer.Option("--live", help="Write the schedule as Excel formulas.")] = False,
) -> None:
    """Save a plan as .xlsx, .csv, .json or MS Project .xml."""
    if (output := output or file) is None:
        raise bad_argument(
            "There is no file to write.", "Name one, as in: pertplan convert plan.xer plan.xlsx"
        )
    pertplan.write(plan.with_baseline() if set_baseline else plan, output, live=live)
    tell(f"Wrote {output}")


def template(
    file: OutputArgument = None,
    output: OutputOption = None,
    example: Annotated[
        bool, typer.Option("--example", help="Fill it with a full sample: building a house.")
    ] = False,
) -> None:
    """Write a starter workbook that explains its columns, to plan.xlsx unless FILE is given."""
    from pertplan.report.template import write_template

    output = output or file or Path("plan.xlsx")
    if output.exists():
        raise bad_argument(f"{quoted(output)} exists, and may be a plan of yours.", "Give another name.")
    write_template(output, example)
    tell(f"Wrote {output}. {'Now' if example else 'Fill it in, then'} run: pertplan report {output}")
