"""The way out."""

from pertplan.io.writers.saved import plan_json
from pertplan.io.writers.target import Target, refuse_overwriting, replacing, suffix_of
from pertplan.io.writers.text import plan_csv
from pertplan.model import Plan
from pertplan.model.plan import structure_of


def write(plan: Plan, target: Target) -> None:
    """Save a plan as .xlsx, .csv or .json, by the target's suffix. Each reads back equal.

    The file is written whole or not at all, and never over the file that the plan was read from.
    """
    structure_of(plan)
    suffix = suffix_of(target, (".xlsx", ".csv", ".json"))
    refuse_overwriting(plan.origin.file, target)
    with replacing(target) as stream:
        if suffix == ".xlsx":
            from pertplan.io.writers.workbook import Book

            book = Book()
            book.add_plan(plan)
            book.save(stream)
        else:
            stream.write(plan_csv(plan) if suffix == ".csv" else plan_json(plan))
