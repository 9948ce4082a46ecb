"""The way out."""

import logging

from pertplan.io.writers.mspdi import plan_xml
from pertplan.io.writers.mspdi_losses import xml_losses
from pertplan.io.writers.saved import plan_json
from pertplan.io.writers.target import Target, refuse_overwriting, replacing, suffix_of
from pertplan.io.writers.text import plan_csv
from pertplan.model import Plan
from pertplan.model.plan import structure_of


def write(plan: Plan, target: Target) -> tuple[str, ...]:
    """Save a plan as .xlsx, .csv, .json or MS Project .xml, by the target's suffix.

    The first three read back equal. For XML, what it cannot hold is returned in sentences, and logged.
    The file is written whole or not at all, and never over the file that the plan was read from.
    """
    structure_of(plan)
    suffix = suffix_of(target, (".xlsx", ".csv", ".json", ".xml"))
    refuse_overwriting(plan.origin.file, target)
    with replacing(target) as stream:
        if suffix == ".xlsx":
            from pertplan.io.writers.workbook import Book

            book = Book()
            book.add_plan(plan)
            book.save(stream)
        else:
            stream.write({".csv": plan_csv, ".json": plan_json, ".xml": plan_xml}[suffix](plan))
    losses = xml_losses(plan) if suffix == ".xml" else ()
    for loss in losses:
        logging.getLogger("pertplan").warning("Note: %s", loss)
    return losses
