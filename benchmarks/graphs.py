"""The graph library beside networkx."""

import random
from collections import deque
from itertools import combinations, islice, permutations

import networkx as nx

from benchmarks.measure import faster, report, seconds
from benchmarks.plans import activities
from pertplan import graph


def run():
    g = graph.Digraph(random.Random(0).sample(list(combinations(range(20), 2)), 40), nodes=range(20))
    other = graph.to_networkx(g)
    ours = seconds(lambda: deque(islice(graph.topological_orders(g), 200_000), 0))
    peer = seconds(lambda: deque(islice(nx.all_topological_sorts(other), 200_000), 0))
    faster("200,000 orders of 20 nodes; `networkx.all_topological_sorts`", ours, peer, 5)

    g = graph.Digraph(permutations(range(9), 2))
    other = graph.to_networkx(g)
    ours, peer = (
        seconds(lambda: deque(graph.cycles(g), 0)),
        seconds(lambda: deque(nx.simple_cycles(other), 0)),
    )
    faster("The cycles of K9; `networkx.simple_cycles`", ours, peer, 1)

    g, widths = _network(3_000), []
    peer = seconds(lambda: widths.append(_width_by_closure(graph.to_networkx(g))), repeats=1)
    assert widths == [len(graph.chain_cover(g).chains)]
    faster(
        "Chain cover of 3,000 nodes; networkx's closure plus matching",
        seconds(lambda: graph.chain_cover(g)),
        peer,
        100,
    )
    g = _network(100_000)
    report(
        "Chain cover of 100,000 nodes",
        f"{seconds(lambda: graph.chain_cover(g), repeats=1):.3g} s",
        "finishes",
        True,
    )


def _network(size):
    rows = activities(size)
    arcs = ((before, row["id"]) for row in rows for before in row["predecessors"].split(",") if before)
    return graph.Digraph(arcs, nodes=(row["id"] for row in rows))


def _width_by_closure(other):
    left = [(v, "out") for v in other]
    pairs = nx.Graph(((v, "out"), (w, "in")) for v, w in nx.transitive_closure_dag(other).edges)
    pairs.add_nodes_from(left)
    return len(other) - len(nx.bipartite.hopcroft_karp_matching(pairs, left)) // 2
