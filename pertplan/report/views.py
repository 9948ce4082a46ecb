"""How the results other than a schedule look in a terminal."""

from pertplan.analysis.check import Check
from pertplan.analysis.crews import Crews, CrewsByTrade
from pertplan.analysis.few_links import few_links
from pertplan.analysis.path_words import routes_text
from pertplan.analysis.paths import Paths
from pertplan.analysis.result import Result, columns_of
from pertplan.analysis.simulate import Simulation
from pertplan.analysis.why import Why
from pertplan.analysis.work_lists import WorkLists
from pertplan.report.terminal import print_table, print_text

_TASKS_SHOWN, _PATHS_SHOWN = 10, 3


def print_result(result: Result) -> None:
    """Print the headline, and under it the table in the form that suits its kind."""
    print_text(result.headline, "bold")
    if isinstance(result, Paths):
        _print_paths(result)
    elif isinstance(result, Why):
        print_text("\n".join(f"- {sentence}" for sentence in result.sentences))
    elif isinstance(result, Check):
        _print_check(result)
    elif isinstance(result, Crews | CrewsByTrade | WorkLists):
        print_table(columns_of(result.in_words))
    elif isinstance(result, Simulation):
        print_table(columns_of(result))
        print_table({name: values[:_TASKS_SHOWN] for name, values in columns_of(result.tasks).items()})
        paths = list(result.paths)[:_PATHS_SHOWN]
        print_table(
            {
                "path": range(1, len(paths) + 1),
                "share_of_runs": [result.paths[path] for path in paths],
                "route": routes_text(result.plan, paths),
            }
        )
        if result.hidden_delays:
            print_table(
                {name: values[:_TASKS_SHOWN] for name, values in columns_of(result.must_dates).items()}
            )
    else:
        print_table(columns_of(result))


def _print_check(result: Check) -> None:
    for finding in result:
        print_text(f"\n{finding.message}  [{finding.code}]", "red")
        print_text("\n".join(f"  {line}" for line in (result.examples(finding), finding.remedy) if line))
    print_table(columns_of(result.others))


def _print_paths(result: Paths) -> None:
    styles = [] if few_links(result.plan) else ["red" if path.slack == 0 else "" for path in result]
    print_table(columns_of(result.in_words), styles)
