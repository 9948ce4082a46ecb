"""The two plainer digraphs behind a network: who is linked to whom, and who must finish before whom."""

from collections.abc import Iterator

from pertplan.graph import Digraph
from pertplan.model import Place
from pertplan.model.limits import MAX_LINKS, check_size
from pertplan.network.network import Network


def link_digraph(network: Network) -> Digraph:
    """Return the tasks by id, with an arc for each link of any kind, and no junctions."""
    tasks, whole = len(network.tasks), network.digraph
    sources: dict[int, list[int]] = {}  # the tasks that lead into each junction, through other junctions too
    pairs = 0
    for v in (v for v in network.order if v >= tasks):
        sources[v] = [task for tail in whole.predecessors(v) for task in sources.get(tail, (tail,))]
        pairs += len(sources[v]) * len(whole.arcs_out[v])
        check_size(pairs, MAX_LINKS, "pairs of tasks in linked summaries", Place())
    arcs = [
        (tail, head)
        for tail, head in zip(network.tails, network.heads, strict=True)
        if max(tail, head) < tasks
    ]
    for v in network.junctions:
        arcs += [(tail, head) for tail in sources[v] for head in whole.successors(v) if head < tasks]
    return Digraph.numbered(network.ids, (tail for tail, _ in arcs), (head for _, head in arcs))


def sequence_digraph(network: Network) -> Digraph:
    """Return a digraph in which one task reaches another if that cannot start before it has finished.

    Nodes keep the network's numbers. A link that leaves a task's start, or enters its finish, gets
    an extra node for that end, which leads past the task and not through it.
    """
    if not (network.shapes or network.forced_starts or network.progress.work_done or network.calendars.own):
        return Digraph.numbered(range(network.size), network.tails, network.heads)
    starts: dict[int, int] = {}
    finishes: dict[int, int] = {}
    arcs = list(_sure_arcs(network))
    for tail, from_start, head, to_finish in arcs:
        if from_start:
            starts.setdefault(tail, network.size + len(starts) + len(finishes))
        if to_finish:
            finishes.setdefault(head, network.size + len(starts) + len(finishes))
    tails = [starts[v] if from_start else finishes.get(v, v) for v, from_start, _, _ in arcs]
    heads = [finishes[v] if to_finish else starts.get(v, v) for _, _, v, to_finish in arcs]
    size = network.size + len(starts) + len(finishes)
    return Digraph.numbered(
        range(size), [*tails, *starts.values(), *finishes], [*heads, *starts, *finishes.values()]
    )


def _sure_arcs(network: Network) -> Iterator[tuple[int, bool, int, bool]]:
    """Yield each arc that holds whatever the durations: its tail, if from the start, its head, if to the finish.

    A lead promises nothing. Nor does a link into a task whose date can override it, or the start of a
    summary, whose first child depends on the durations. Of a task that has started, only the finish can wait.
    """
    own, blurred = network.calendars.own, _blurred_finishes(network)
    for a, (tail, head) in enumerate(zip(network.tails, network.heads, strict=True)):
        shape = network.shape(a)
        part_done = shape.from_finish + shape.share
        if a in network.crossings:  # a percentage counted on another calendar is no known part of the task
            part_done = shape.from_finish if shape.share >= 0 else -1
        if (
            shape.lag < 0
            or part_done < 0
            or head in network.first_child_junctions
            or head in network.forced_starts
        ):
            continue
        from_start = part_done < 1 and tail < len(network.tasks)
        if (
            tail in blurred
            and own.get(tail) is not own.get(head)
            and not (from_start and network.durations[tail])
        ):
            continue
        yield tail, from_start, head, shape.to_finish or head in network.progress.work_done


def _blurred_finishes(network: Network) -> set[int]:
    """Return the tasks whose finish a link or a date may put in time that their calendar does not work.

    Such a finish counts as the close of the period before, when a task on another calendar can already start.
    """
    if not network.calendars.own:
        return set()
    blurred = set(network.constraints.forced_finish)
    for a, (tail, head) in enumerate(zip(network.tails, network.heads, strict=True)):
        shape = network.shape(a)
        if head >= len(network.tasks):
            continue
        if not network.durations[head]:
            is_blurred = network.closes_period(head, True) and (a in network.crossings or tail in blurred)
        else:
            is_plain = shape.from_finish and network.durations[tail] and shape.lag >= 0 and shape.share >= 0
            is_blurred = shape.to_finish and (a in network.crossings or tail in blurred or not is_plain)
        if is_blurred:
            blurred.add(head)
    return blurred
