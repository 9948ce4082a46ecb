"""Small random digraphs, and their networkx twins."""

import itertools
import random

import networkx as nx

from pertplan import graph


def random_digraph(seed, most=7, acyclic=False, weights=(-2, -1, 0, 1, 1, 2, 3), parallel=True):
    """Make a digraph with ties, shuffled labels and, often, disconnected parts."""
    rng = random.Random(seed)
    nodes = rng.sample("abcdefghijklmnop", rng.randint(1, most))
    density = rng.choice((0.15, 0.3, 0.5))
    ends = [(v, w) for i, v in enumerate(nodes) for w in (nodes[i + 1 :] if acyclic else nodes)]
    arcs = [
        (v, w, rng.choice(weights))
        for v, w in ends
        for chance in (density, 0.06 * parallel)
        if rng.random() < chance
    ]
    rng.shuffle(arcs)
    return graph.Digraph(arcs, nodes=sorted(nodes))


def twin(g, kind=nx.MultiDiGraph):
    other = kind()
    other.add_nodes_from(g.nodes)
    other.add_weighted_edges_from(g.arcs)
    return other


def simple_paths(g, source, target):
    """List every simple path as (nodes, length), with one for each choice of parallel arcs."""
    if source == target:
        return [((source,), 0)]
    other = twin(g)
    return [
        ((source, *(w for _, w, _ in arcs)), sum(other.edges[arc]["weight"] for arc in arcs))
        for arcs in nx.all_simple_edge_paths(other, source, target)
    ]


def rotated(cycle):
    first = cycle.index(min(cycle))
    return (*cycle[first:], *cycle[:first])


def lightest(g, nodes):
    return sum(min(arc.weight for arc in g.arcs if arc[:2] == step) for step in itertools.pairwise(nodes))


def tilted(seed, least, **options):
    """Make a digraph with negative arcs, in which each cycle weighs at least `least` an arc."""
    g, rng = random_digraph(seed, weights=(least, least + 1, least + 3), **options), random.Random(seed)
    height = {node: rng.randint(0, 4) for node in g}
    return graph.Digraph([(v, w, weight + height[v] - height[w]) for v, w, weight in g.arcs], g.nodes)
