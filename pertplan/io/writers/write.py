"""The way out."""

import logging

from pertplan.analysis.progress_bar import waiting
from pertplan.io.writers.target import Target, refuse_overwriting, replacing, suffix_of
from pertplan.model import Plan
from pertplan.model.plan import structure_of


@waiting("Writing")
def write(plan: Plan, target: Target, *, live: bool = False) -> tuple[str, ...]:
    """Save a plan as .xlsx, .csv, .json or MS Project .xml, by the target's suffix.

    The first three read back equal. For XML, what it cannot hold is returned in sentences, and logged.
    A `live` workbook holds the schedule as formulas, and likewise returns what they cannot hold.
    The file is written whole or not at all, and never over the file that the plan was read from.
    """
    from pertplan.io.writers.mspdi import plan_xml
    from pertplan.io.writers.mspdi_losses import moved_dates, xml_losses
    from pertplan.io.writers.saved import plan_json
    from pertplan.io.writers.text import plan_csv

    structure_of(plan)
    suffix = suffix_of(target, (".xlsx",) if live else (".xlsx", ".csv", ".json", ".xml"))
    refuse_overwriting(plan.origin, target)
    content, losses = b"", tuple[str, ...]()
    with replacing(target) as stream:
        if live:
            from pertplan.io.writers.live.book import write_live

            losses = write_live(plan, stream)
        elif suffix == ".xlsx":
            from pertplan.io.writers.workbook import Book

            with Book() as book:
                book.add_plan(plan)
                book.save(stream)
        else:
            content = {".csv": plan_csv, ".json": plan_json, ".xml": plan_xml}[suffix](plan)
            stream.write(content)
    losses = (*xml_losses(plan), *moved_dates(content)) if suffix == ".xml" else losses
    for loss in losses:
        logging.getLogger("pertplan").warning("Note: %s", loss)
    return losses
