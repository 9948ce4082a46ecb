"""The tasks as a tree."""

from pertplan.model.plan import Plan, per_plan, structure_of


@per_plan
def depths(plan: Plan) -> list[int]:
    """Return, for each of `plan.tasks`, the number of summaries that hold it."""
    found = [0] * len(plan.tasks)
    for summary, children in reversed(structure_of(plan).children.items()):
        for child in children:
            found[child] = found[summary] + 1
    return found


@per_plan
def outline_order(plan: Plan) -> list[int]:
    """Return the positions of `plan.tasks` so that each summary is followed by all that it holds."""
    children = structure_of(plan).children
    todo = [p for p, task in enumerate(plan.tasks) if task.parent is None][::-1]
    order = []
    while todo:
        order.append(todo.pop())
        todo += reversed(children.get(order[-1], ()))
    return order
