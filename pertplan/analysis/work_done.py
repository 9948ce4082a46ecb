"""How much of the work is done?"""

from dataclasses import dataclass

from pertplan.model import Plan
from pertplan.model.plan import dated_tasks, per_plan, structure_of
from pertplan.model.progress import has_begun, percent_done, progress_is_only_shown
from pertplan.model.task import FOLLOWER_KINDS


@dataclass(frozen=True)
class WorkDone:
    """The percentage done of each of `plan.tasks`, and of them all."""

    by_task: list[float]
    overall: float


@dataclass
class _Sum:
    """Percentages weighted by duration. Milestones count only where there is nothing else."""

    duration: float = 0
    weighted: float = 0
    tasks: int = 0
    unweighted: float = 0

    def add(self, other: "_Sum") -> None:
        self.duration += other.duration
        self.weighted += other.weighted
        self.tasks += other.tasks
        self.unweighted += other.unweighted

    @property
    def percent(self) -> float:
        mean = self.weighted / self.duration if self.duration else self.unweighted / (self.tasks or 1)
        return round(mean, 6)


@per_plan
def work_done(plan: Plan) -> WorkDone | None:
    """Work out each summary's percentage from the tasks in it. A plan with no progress has None."""
    if not any(has_begun(task) and not plan.is_summary(task.id) for task in dated_tasks(plan)):
        return None
    percents = list(map(percent_done, plan.tasks))
    sums = [
        _Sum()
        if task.kind in FOLLOWER_KINDS
        else _Sum(task.expected_duration, task.expected_duration * percent, 1, percent)
        for task, percent in zip(plan.tasks, percents, strict=True)
    ]
    for summary, children in structure_of(plan).children.items():
        sums[summary] = _Sum()
        for child in children:
            sums[summary].add(sums[child])
        percents[summary] = sums[summary].percent
    whole = _Sum()
    for task, own in zip(plan.tasks, sums, strict=True):
        if task.parent is None:
            whole.add(own)
    return WorkDone(percents, whole.percent)


def whole_percent(percent: float) -> int:
    """Round to a whole percentage, but never to "none" or "all" of the work."""
    return min(99, max(1, round(percent))) if 0 < percent < 100 else round(percent)


def work_done_text(plan: Plan, with_advice: bool = True) -> str:
    """Say how much is done, and how to see where that leads if it is not moving the work."""
    done = work_done(plan)
    if done is None:
        return ""
    if done.overall == 100:
        return "All of the work is done."
    words = f"{whole_percent(done.overall)}% of the work is done"
    if not (with_advice and progress_is_only_shown(plan)):
        return f"{words}."
    options = "--status-date today" if plan.is_dated else "--start DATE with --status-date today"
    return f"{words}; {options} would show where that leads."
