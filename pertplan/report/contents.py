"""What a report says, whatever its format."""

from pathlib import Path

from pertplan.analysis.alternatives import alternatives
from pertplan.analysis.crews import crews, crews_by_trade
from pertplan.analysis.levelling.limits import CrewCounts
from pertplan.analysis.paths import count_paths, longest_paths
from pertplan.analysis.result import route_text
from pertplan.analysis.schedule import schedule
from pertplan.model import Plan
from pertplan.model.units import amount_text, count_text


class Contents:
    """The analyses of one plan, and the sentences that sum them up."""

    def __init__(self, plan: Plan, k: int, crew_counts: CrewCounts) -> None:
        self.plan = plan
        self.schedule = schedule(plan)
        self.paths = longest_paths(plan, k)
        self.crews, self.trades = crews(plan), crews_by_trade(plan)
        self.alternatives = alternatives(plan, crews=crew_counts) if crew_counts or plan.resources else None
        self.title = plan.name or Path(plan.origin.file).stem or "Project plan"

    def answers(self) -> dict[str, str]:
        """Return the report's opening: a sentence or two under each heading, the finish first."""
        plan = self.plan
        ties = count_paths(plan, critical=True) - 1
        critical = route_text([plan[task].label for task in self.paths[0].tasks], most=40) + "."
        if ties:
            critical += f" {'One other path is' if ties == 1 else f'{count_text(ties)} other paths are'} just as long."
        answers = {"Finish": self.schedule.headline, "Critical path": critical}
        if runner_up := next((path for path in self.paths if path.slack > 0), None):
            on_critical = set(self.paths[0].tasks)
            own = [plan[task].label for task in runner_up.tasks if task not in on_critical]
            way = f"by way of {route_text(own, most=6)}" if own else "by a link that skips part of it"
            answers["Next longest"] = (
                f"The next path is {amount_text(runner_up.slack, plan.unit)} shorter, {way}."
            )
        answers["Crews"] = self.crews.headline
        return answers | ({"Limits": self.alternatives.headline} if self.alternatives else {})
