import subprocess
import sys
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

from pertplan import graph
from tests.graph.oracle import lightest, random_digraph, tilted, twin

SEEDS = range(150)


def test_edits_and_degrees_equal_networkx():
    for seed in SEEDS:
        g = random_digraph(seed)
        other = twin(g)
        for one in (g, other):
            one.add_node("z")
            one.remove_node("z" if seed % 3 else min(one.nodes))
        for tail, head, _ in g.arcs[:1]:
            g.remove_arc(tail, head)
            other.remove_edges_from([(tail, head)] * 2)
        assert sorted(g.arcs) == sorted(other.edges(data="weight"))
        assert {v: (g.in_degree(v), g.out_degree(v)) for v in g} == {
            v: (other.in_degree(v), other.out_degree(v)) for v in other
        }


def test_an_edit_does_not_disturb_an_enumeration():
    g = graph.Digraph([("a", "b"), ("a", "c"), ("b", "d"), ("c", "d")])
    paths, orders = graph.ranked_paths(g, "a", "d"), graph.topological_orders(g)
    g.add_arc("a", "d")
    g.remove_node("b")
    assert (len(list(paths)), len(list(orders))) == (2, 2)


@pytest.mark.parametrize(
    "arc", [("a", "b", float("nan")), ("a", "b", float("inf")), ("a", "b", "3"), ("a",), (["a"], "b")]
)
def test_a_bad_arc_is_refused_by_name(arc):
    with pytest.raises(graph.GraphError, match="'a'"):
        graph.Digraph([arc])


def test_searches_equal_networkx():
    for seed in SEEDS:
        g = random_digraph(seed)
        other, source = twin(g), g.nodes[0]
        assert list(graph.breadth_first(g, source)) == list(nx.bfs_tree(other, source))
        assert list(graph.depth_first(g, source)) == list(nx.dfs_preorder_nodes(other, source))
        paths = {target: path for target in g if (path := graph.fewest_arcs_path(g, source, target))}
        assert {target: path.length for target, path in paths.items()} == nx.shortest_path_length(
            other, source
        )
        assert all(nx.is_path(other, path.nodes) for path in paths.values())
        assert set(map(frozenset, graph.connected_components(g))) == set(
            map(frozenset, nx.weakly_connected_components(other))
        )


def test_matrices_and_networkx_convert_both_ways():
    for seed in SEEDS:
        g, simple = random_digraph(seed), random_digraph(seed, parallel=False)
        assert (graph.adjacency_matrix(g) == nx.to_numpy_array(twin(g), weight=None)).all()
        assert sorted(
            arc[:2] for arc in graph.from_adjacency_matrix(graph.adjacency_matrix(g), g.nodes).arcs
        ) == sorted(arc[:2] for arc in g.arcs)
        assert sorted(graph.from_weight_matrix(graph.weight_matrix(simple), simple.nodes).arcs) == sorted(
            simple.arcs
        )
        back = graph.from_networkx(graph.to_networkx(g))
        assert back.nodes == g.nodes and sorted(back.arcs) == sorted(g.arcs)
    with pytest.raises(graph.GraphError, match="square"):
        graph.from_weight_matrix([[1, 2]])


def test_walks_are_counted_exactly():
    for seed in range(40):
        g = random_digraph(seed, most=4)
        known = np.zeros((len(g), len(g)), int)
        for first, second, third in product(g.arcs, repeat=3):
            known[g.number(first.tail), g.number(third.head)] += (
                first.head == second.tail and second.head == third.tail
            )
        assert (graph.walk_counts(g, 3) == known).all()
    assert graph.walk_counts(graph.Digraph([(0, 0)] * 3), 100)[0, 0] == 3**100


def test_closure_and_reduction_equal_networkx(monkeypatch):
    monkeypatch.setattr("pertplan.graph.closure._BLOCK", 4)
    for seed in SEEDS:
        g, acyclic = random_digraph(seed), random_digraph(seed, most=14, acyclic=True)
        known = nx.transitive_closure(twin(g, nx.DiGraph))
        assert sorted(arc[:2] for arc in graph.transitive_closure(g).arcs) == sorted(known.edges)
        assert (graph.reachability_matrix(g) == nx.to_numpy_array(known, weight=None)).all()
        known = nx.transitive_reduction(twin(acyclic, nx.DiGraph))
        assert sorted(arc[:2] for arc in graph.transitive_reduction(acyclic).arcs) == sorted(known.edges)


def test_all_pairs_distances_equal_networkx():
    for seed in SEEDS:
        g = tilted(seed, 0)
        found, known = graph.all_pairs_distances(g), dict(nx.all_pairs_bellman_ford_path_length(twin(g)))
        for source, target in product(g.nodes, repeat=2):
            path = found.path(source, target)
            assert (path and path.length) == known[source].get(target) == (path and lightest(g, path.nodes))


def test_spanning_trees_equal_networkx():
    for seed in SEEDS:
        g = random_digraph(seed)
        found, known = graph.minimum_spanning_tree(g), nx.minimum_spanning_tree(twin(g, nx.MultiGraph))
        assert (len(found), sum(arc.weight for arc in found)) == (known.size(), known.size("weight"))


def edges_of(cycle):
    return frozenset(map(frozenset, zip(cycle, [*cycle[1:], cycle[0]], strict=True)))


def test_undirected_cycles_equal_networkx():
    for seed in range(300):
        g = random_digraph(seed)
        other = twin(g, nx.Graph)
        found, known = (
            list(map(edges_of, graph.undirected_cycles(g))),
            set(map(edges_of, nx.simple_cycles(other))),
        )
        assert len(found) == len(known) and set(found) == known
        basis = list(map(edges_of, graph.fundamental_cycles(g)))
        assert set(basis) <= known and len(basis) == other.size() - len(g) + nx.number_connected_components(
            other
        )
        assert all(
            cycle.difference(*(another for another in basis if another is not cycle)) for cycle in basis
        )
    assert len(list(graph.undirected_cycles(graph.Digraph(combinations(range(4), 2))))) == 7


def test_importing_pertplan_loads_no_heavy_library():
    heavy = {"pandas", "numpy", "scipy", "networkx", "openpyxl", "plotly"}
    code = f"import sys, pertplan; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"
