"""The command for schedules under limited crews and resources."""

from pathlib import Path
from typing import Annotated

import typer

import pertplan
from pertplan.cli.arguments import Format, FormatOption, Seed, pairs, reads_plan, show, tell, text_option
from pertplan.cli.values import number
from pertplan.io.writers.target import refuse_overwriting
from pertplan.model.lookup import resource_named
from pertplan.model.problem import bad_argument, quoted

CrewsOption = Annotated[
    list[str] | None,
    text_option(
        "N|TRADE=N", "How many crews there are, in all or of a trade or owner. Repeatable.", "--crews"
    ),
]
CapacityOption = Annotated[
    list[str] | None, text_option("RESOURCE=N", "Set a resource's capacity. Repeatable.", "--resource")
]


@reads_plan
def alternatives(
    plan: pertplan.Plan,
    k: Annotated[int, typer.Option("-k", "--k", min=1, help="How many schedules to find.")] = 5,
    crews: CrewsOption = None,
    capacity: CapacityOption = None,
    rank: Annotated[int | None, text_option("N", "Show the Nth schedule task by task.", "--rank")] = None,
    seed: Seed = 0,
    effort: Annotated[int | None, text_option("N", "How many schedules to try.")] = None,
    exact: Annotated[bool, typer.Option("--exact", help="Better or prove the best with CP-SAT.")] = False,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="How long --exact may take.")] = 30,
    form: FormatOption = Format.table,
    objective: Annotated[
        str,
        text_option("finish|load|change", "What ranks first: the finish, an even load or the least change."),
    ] = "finish",
    output: Annotated[
        Path | None,
        text_option(
            "FILE",
            "Save the first schedule, or --rank's, as a plan with its sequence as links.",
            "-o",
            "--output",
        ),
    ] = None,
) -> None:
    """The k best different schedules with the crews and resources at hand."""
    resources = {**plan.resources, **capacities(plan, capacity)} if capacity else None
    found = pertplan.alternatives(
        plan,
        k,
        crews=crew_counts(crews),
        resources=resources,
        seed=seed,
        effort=effort,
        exact=exact,
        time_limit=time_limit,
        objective=objective,
    )
    if rank is not None and not 1 <= rank <= len(found):
        raise bad_argument(f"There is no schedule {rank}.", f"Give --rank a number from 1 to {len(found)}.")
    if output:
        refuse_overwriting(plan.origin, output)
        pertplan.write(found[(rank or 1) - 1].to_plan(), output)
        tell(f"Wrote {output}")
    if rank is None and form is Format.table:
        for caveat in found.caveats:
            tell(f"Note: {caveat}")
        show(found.side_by_side, form)
    else:
        show(found if rank is None else found[rank - 1], form)


def crew_counts(given: list[str] | None) -> int | dict[str, int] | None:
    if not given:
        return None
    if len(given) == 1 and "=" not in given[0]:
        return _whole(given[0])
    return {
        trade: _whole(count) for trade, count in pairs(given, "--crews", "TRADE=N, or give one number alone")
    }


def capacities(plan: pertplan.Plan, given: list[str] | None) -> dict[str, float]:
    named = pairs(given, "--resource", "RESOURCE=N")
    return {resource_named(plan, name): number(units, "--resource") for name, units in named}


def _whole(text: str) -> int:
    if not text.strip().isdecimal():
        raise bad_argument(
            f"--crews {quoted(text)} is not a whole number.", "Write --crews 3, or --crews Mason=2."
        )
    return int(text)
