"""Commands that write a file."""

from pathlib import Path
from typing import Annotated

import typer

import pertplan
from pertplan.cli.arguments import reads_plan, tell, text_option
from pertplan.cli.crews import CrewsOption, crew_counts
from pertplan.model.problem import bad_argument, quoted
from pertplan.report.terminal import print_text

OutputArgument = Annotated[Path | None, typer.Argument(metavar="[FILE]", help="Where to write it.")]
OutputOption = Annotated[Path | None, text_option("FILE", "The same as FILE.", "-o", "--output")]


@reads_plan
def report(
    plan: pertplan.Plan,
    output: Annotated[
        Path | None, text_option("FILE", "Where to write it. [default: PLAN-report.xlsx]", "-o", "--output")
    ] = None,
    k: Annotated[int, typer.Option("-k", "--k", min=1, help="How many paths to list.")] = 10,
    crews: CrewsOption = None,
) -> None:
    """Write a report to send on."""
    stem = Path(plan.origin.file).stem if Path(plan.origin.file).is_file() else "plan"
    output = output or Path(f"{stem}-report.xlsx")
    pertplan.write_report(plan, output, k=k, crews=crew_counts(crews))
    print_text(pertplan.schedule(plan).headline)
    tell(f"Wrote {output}")


@reads_plan
def convert(plan: pertplan.Plan, file: OutputArgument = None, output: OutputOption = None) -> None:
    """Save a plan as .xlsx, .csv, .json or MS Project .xml."""
    if (output := output or file) is None:
        raise bad_argument(
            "There is no file to write.", "Name one, as in: pertplan convert plan.xer plan.xlsx"
        )
    pertplan.write(plan, output)
    tell(f"Wrote {output}")


def template(file: OutputArgument = None, output: OutputOption = None) -> None:
    """Write a starter workbook that explains its columns, to plan.xlsx unless FILE is given."""
    from pertplan.report.template import write_template

    output = output or file or Path("plan.xlsx")
    if output.exists():
        raise bad_argument(f"{quoted(output)} exists, and may be a plan of yours.", "Give another name.")
    write_template(output)
    tell(f"Wrote {output}. Fill it in, then run: pertplan report {output}")
