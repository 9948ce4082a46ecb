"""The first screen of a report: a sentence or two under each heading, for a reader who has two minutes."""

from pertplan.analysis.crew_words import needs_text
from pertplan.analysis.few_links import few_links
from pertplan.analysis.path_words import named_route
from pertplan.analysis.paths import count_paths
from pertplan.analysis.result import route_text
from pertplan.analysis.schedule import outcome_text
from pertplan.model.units import amount_text, count_text
from pertplan.report.contents import Contents

_NO_CRITICAL_PATH = (
    "There is none yet, since dates and not links place most tasks. Whatever ends last has no float, "
    "but the plan does not say what leads up to it."
)


def opening(contents: Contents) -> dict[str, str]:
    """Return the answers by heading, the finish first. Advice on pertplan's options is left to the notes."""
    plan, is_linked = contents.plan, not few_links(contents.plan)
    ties = count_paths(plan, critical=True) - 1 if is_linked else 0
    results = {"Change": contents.comparison, "Risk": contents.simulation}
    answers = {
        "Finish": outcome_text(contents.schedule, with_advice=False),
        "Status": " ".join(contents.status.sentences) if contents.status else "",
        "Critical path": _critical_path(contents, ties) if is_linked else _NO_CRITICAL_PATH,
        "Could take over": _runner_up(contents) if is_linked else "",
        **{heading: result.headline for heading, result in results.items() if result is not None},
        "To finish sooner": _sooner(contents, ties) if is_linked or contents.time_cost else "",
        "Limits": contents.alternatives.headline if contents.alternatives else "",
        "Crews": _crews(contents),
        "Scenarios": contents.scenarios.headline if contents.scenarios else "",
        "The file's dates": plan.origin.agreement,
    }
    findings = [one.message for one in contents.health if one.message not in answers["Finish"]]
    answers["Health"] = " ".join([contents.health.headline, *findings[:2]])
    return {heading: words for heading, words in answers.items() if words}


def _critical_path(contents: Contents, ties: int) -> str:
    route = route_text([contents.plan[task].label for task in contents.paths[0].tasks], most=10)
    others = "One other path is" if ties == 1 else f"{count_text(ties).capitalize()} other paths are"
    return f"{route}. {others} just as long." if ties else f"{route}."


def _runner_up(contents: Contents) -> str:
    plan, paths = contents.plan, contents.paths
    runner_up = next((path for path in paths if path.slack > 0), None)
    if runner_up is None:
        return (
            f"The {len(paths)} longest distinct paths are all critical."
            if paths.more
            else "Every task that is on a path is on a critical one."
        )
    way = named_route(plan, runner_up.new, most=4)
    return f"The next path is {amount_text(runner_up.slack, plan.unit)} shorter, by way of {way}."


def _sooner(contents: Contents, ties: int) -> str:
    if contents.time_cost:
        return contents.time_cost.headline
    more = (
        " To gain more, every critical path must be shortened." if ties and contents.worth_shortening else ""
    )
    return contents.sensitivity.headline + more


def _crews(contents: Contents) -> str:
    if contents.trades:
        return needs_text([one.need for one in contents.trades], is_brief=True)
    return contents.crews.headline if contents.crews else ""
