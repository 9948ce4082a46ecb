"""Why did the finish move?"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from pertplan.analysis.paths import first_critical_path
from pertplan.analysis.result import Columns, Ranked
from pertplan.analysis.schedule import schedule
from pertplan.analysis.stages import stages
from pertplan.model import Plan, PlanError
from pertplan.model.allocation import bulk_allocation
from pertplan.model.constraint import when_text
from pertplan.model.plan import structure_of
from pertplan.model.problem import counted, listed, sentence_list
from pertplan.model.units import amount_text, exact

_NAMED = 3
_SUBJECTS = {
    "calendars": ("Changes to calendars or resources", "for"),
    "tasks": ("Tasks added, removed or regrouped", ""),
    "links": ("Changes to links and lags", "into"),
    "durations": ("Changes to durations", "of"),
    "dates": ("Changes to dates", "of"),
    "late starts": ("Actual starts", "of"),
    "progress": ("Work done early, or out of sequence,", ""),
    "units": ("All the changes, with that of the unit,", ""),
}


@dataclass(frozen=True)
class Cause:
    """One kind of change, and how far it moved the finish. Of the `tasks` it touched, those that mattered are first."""

    kind: str
    change: float
    sentence: str
    tasks: tuple[str, ...] = ()

    def __str__(self) -> str:
        return self.sentence


@dataclass(frozen=True, repr=False, eq=False)
class Causes(Ranked[Cause]):
    """The causes, in the order in which they were taken. Their changes add up to the whole."""

    @property
    def headline(self) -> str:
        moving = sorted((cause for cause in self if cause.change), key=lambda cause: -abs(cause.change))
        if not self.items:
            return "Nothing has changed that could move the finish."
        return " ".join(cause.sentence for cause in moving) or "None of the changes moves the finish."

    def _columns(self) -> Columns:
        return {
            "cause": [cause.kind for cause in self],
            "change": [cause.change for cause in self],
            "why": [cause.sentence for cause in self],
        }


@bulk_allocation()
def causes_of(
    before: Plan, after: Plan, earlier: Mapping[str, str], moved: Callable[[Plan], float]
) -> Causes:
    """Make the changes a kind at a time. `moved` says how far a plan's finish is from that of `before`."""
    if before.unit != after.unit:
        return Causes((_cause(["units"], (), exact(moved(after)), before, after, before),))
    causes, last, so_far = [], before, Fraction(0)
    kinds: list[str] = []
    tasks: tuple[str, ...] = ()
    for stage in stages(before, after, earlier):
        kinds, tasks = [*kinds, stage.kind], tasks + stage.tasks
        try:
            plan = Plan(**stage.fields)
            now = exact(moved(plan))
        except PlanError:  # such as a loop that only the next stage opens: the two are then one cause
            continue
        causes.append(_cause(kinds, tasks, now - so_far, last, plan, before))
        last, so_far, kinds, tasks = plan, now, [], ()
    rest = exact(moved(after)) - so_far
    if kinds:
        causes.append(_cause(kinds, tasks, rest, last, after, before))
    elif after.status_date != before.status_date and rest >= 0:
        causes.append(_status_date(rest, after, before.unit))
    elif rest:
        causes.append(_cause(["progress"], (), rest, last, after, before))
    return Causes(tuple(causes))


def _cause(
    kinds: list[str], tasks: tuple[str, ...], change: Fraction, was: Plan, now: Plan, first: Plan
) -> Cause:
    """Name the changed tasks that drive the later of the two finishes."""
    driving = _driving(now if change > 0 else was) if change else set()
    mattered = [task for task in tasks if task in driving or f"{task} (removed)" in driving]
    if kinds == ["late starts"] and mattered:
        mattered = [task for task in mattered if task in first_critical_path(now).tasks[:1]] or mattered
    named = mattered or list(tasks)
    subject, joint = _SUBJECTS[kinds[0]]
    if len(kinds) > 1:
        subject, joint = f"Changes to {sentence_list(kinds)}", ""
    elif kinds == ["late starts"] and change > 0:
        subject = "Late starts"
    elif kinds == ["progress"] and change > 0:
        subject = "Changes to the progress that was recorded"
    labels = listed(((now if task in now else first)[task].label for task in named), _NAMED)
    about = "" if not named else f" {joint} {labels}" if joint else f" ({labels})"
    if not change and len(named) > _NAMED:
        about = f" ({counted(len(named), 'task')})"
    sentence = f"{subject}{about} {_effect(change, first.unit)}."
    return Cause(" and ".join(kinds), float(change), sentence, tuple(dict.fromkeys([*mattered, *tasks])))


def _status_date(change: Fraction, after: Plan, unit: str) -> Cause:
    if after.status_date is None:
        return Cause("status date", float(change), f"Taking the status date away {_effect(change, unit)}.")
    waiting = first_critical_path(after).tasks[:1] if change else ()
    which = "".join(f" ({after[task].label})" for task in waiting)
    words = (
        f"Work not done by the status date, {when_text(after.status_date)}{which}, {_effect(change, unit)}."
    )
    return Cause("status date", float(change), words, waiting)


def _driving(plan: Plan) -> set[str]:
    summaries = structure_of(plan).children
    rows = [row for p, row in enumerate(schedule(plan)) if p not in summaries]
    least = min((row.total_float for row in rows), default=0)
    return {*first_critical_path(plan).tasks, *(row.id for row in rows if row.critical and least >= 0)}


def _effect(change: Fraction, unit: str) -> str:
    if not change:
        return "cost nothing"
    return f"{'cost' if change > 0 else 'gained'} {amount_text(abs(float(change)), unit)}"
