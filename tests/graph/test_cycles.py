from itertools import permutations

import networkx as nx

from pertplan import graph
from tests.graph.oracle import random_digraph, rotated, twin


def test_cycles_equal_networkx():
    for seed in range(1500):
        g = random_digraph(seed, most=8)
        expected = sorted(map(rotated, nx.simple_cycles(twin(g, nx.DiGraph))))
        assert sorted(map(rotated, graph.cycles(g))) == expected, seed


def test_the_complete_digraph_on_nine_nodes_has_125_664_cycles():
    assert sum(1 for _ in graph.cycles(graph.Digraph(permutations(range(9), 2)))) == 125_664


def test_the_cycle_that_the_1974_program_misses_is_found():
    g = graph.Digraph(map(tuple, ["12", "13", "23", "24", "34", "41", "43"]))
    assert ("1", "3", "4") in map(rotated, graph.cycles(g))


def test_a_cycle_of_50_000_nodes_needs_no_recursion():
    [cycle] = graph.cycles(graph.Digraph((v, (v + 1) % 50_000) for v in range(50_000)))
    assert len(cycle) == 50_000


def test_strong_components_equal_networkx_and_come_in_order():
    for seed in range(300):
        g = random_digraph(seed, most=12)
        found = graph.strong_components(g)
        assert set(map(frozenset, found)) == set(map(frozenset, nx.strongly_connected_components(twin(g))))
        place = {node: n for n, component in enumerate(found) for node in component}
        assert all(place[arc.tail] <= place[arc.head] for arc in g.arcs)
