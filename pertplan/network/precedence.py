"""The two plainer digraphs behind a network: who is linked to whom, and who must finish before whom."""

from pertplan.graph import Digraph
from pertplan.model import Place
from pertplan.model.limits import MAX_LINKS, check_size
from pertplan.network.network import Network


def link_digraph(network: Network) -> Digraph:
    """Return the tasks by id, with an arc for each link of any kind, and no junctions."""
    tasks, whole = len(network.tasks), network.digraph
    pairs = sum(len(whole.arcs_in[v]) * len(whole.arcs_out[v]) for v in network.junctions)
    check_size(pairs, MAX_LINKS, "pairs of tasks in linked summaries", Place())
    arcs = [
        (tail, head)
        for tail, head in zip(network.tails, network.heads, strict=True)
        if max(tail, head) < tasks
    ]
    for v in network.junctions:
        arcs += [(tail, head) for tail in whole.predecessors(v) for head in whole.successors(v)]
    return Digraph.numbered(network.ids, (tail for tail, _ in arcs), (head for _, head in arcs))


def sequence_digraph(network: Network) -> Digraph:
    """Return a digraph in which one task reaches another if that cannot start before it has finished.

    Nodes keep the network's numbers. A link that leaves a task's start, or enters its finish, gets
    an extra node for that end, which leads past the task and not through it. A lead promises
    nothing, and nor does the start of a summary, whose first child depends on the durations.
    """
    if not network.shapes:
        return Digraph.numbered(range(network.size), network.tails, network.heads)
    starts: dict[int, int] = {}
    finishes: dict[int, int] = {}
    arcs = []
    for a, (tail, head) in enumerate(zip(network.tails, network.heads, strict=True)):
        shape = network.shape(a)
        part_done = shape.from_finish + shape.share
        if shape.lag >= 0 and part_done >= 0 and head not in network.first_child_junctions:
            from_start = part_done < 1 and tail < len(network.tasks)
            if from_start:
                starts.setdefault(tail, network.size + len(starts) + len(finishes))
            if shape.to_finish:
                finishes.setdefault(head, network.size + len(starts) + len(finishes))
            arcs.append((tail, from_start, head, shape.to_finish))
    tails = [starts[v] if from_start else finishes.get(v, v) for v, from_start, _, _ in arcs]
    heads = [finishes[v] if to_finish else starts.get(v, v) for _, _, v, to_finish in arcs]
    size = network.size + len(starts) + len(finishes)
    return Digraph.numbered(
        range(size), [*tails, *starts.values(), *finishes], [*heads, *starts, *finishes.values()]
    )
