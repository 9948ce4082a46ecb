"""Connected and strongly connected components."""

from pertplan.graph.digraph import Digraph, Node
from pertplan.graph.search import search_tree


def connected_components(g: Digraph) -> list[tuple[Node, ...]]:
    """Return the parts that no arc joins, whichever way it points, in O(n + m).

    >>> connected_components(Digraph([(1, 2), (3, 2)], nodes=[0]))
    [(0,), (1, 2, 3)]
    """
    return [tuple(g.labels[v] for v in part) for part in connected_component_numbers(g)]


def connected_component_numbers(g: Digraph) -> list[list[int]]:
    """`connected_components`, as node numbers."""
    both_ways = g.both_ways()
    part_of = [-1] * len(g)
    parts: list[list[int]] = []
    for v in range(len(g)):
        if part_of[v] < 0:
            for w in search_tree(both_ways, v):
                part_of[w] = len(parts)
            parts.append([])
        parts[part_of[v]].append(v)
    return parts


def strong_components(g: Digraph) -> list[tuple[Node, ...]]:
    """Return the largest sets of nodes that all reach each other, in O(n + m) (Tarjan 1972).

    Arcs between components point from earlier ones to later ones.

    >>> strong_components(Digraph([(1, 2), (2, 1), (2, 3)]))
    [(1, 2), (3,)]
    """
    return [tuple(g.labels[v] for v in component) for component in strong_component_numbers(g)]


def strong_component_numbers(g: Digraph) -> list[list[int]]:
    """`strong_components`, as node numbers."""
    heads, arcs_out = g.heads, g.arcs_out
    placed = len(g) + 1  # above every height, so a node in a finished component lowers nothing
    low = [0] * len(g)
    open_nodes: list[int] = []
    components = []
    for root in range(len(g)):
        if low[root]:
            continue
        open_nodes.append(root)
        low[root] = 1
        trail = [(root, 1, iter(arcs_out[root]))]
        while trail:
            v, height, arcs = trail[-1]
            for a in arcs:
                w = heads[a]
                if not low[w]:
                    open_nodes.append(w)
                    low[w] = len(open_nodes)
                    trail.append((w, low[w], iter(arcs_out[w])))
                    break
                low[v] = min(low[v], low[w])
            else:
                trail.pop()
                if low[v] == height:
                    components.append(sorted(open_nodes[height - 1 :]))
                    del open_nodes[height - 1 :]
                    for w in components[-1]:
                        low[w] = placed
                else:
                    parent = trail[-1][0]
                    low[parent] = min(low[parent], low[v])
    return components[::-1]
