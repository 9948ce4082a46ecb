import random

import pytest

from pertplan import graph
from tests.graph.oracle import random_digraph, simple_paths


@pytest.mark.parametrize("longest", [False, True])
def test_ranked_paths_are_all_the_paths_in_order(longest):
    for seed in range(500):
        g, rng = random_digraph(seed, most=9, acyclic=True), random.Random(seed)
        source, target = rng.choice(g.nodes), rng.choice(g.nodes)
        through = rng.sample(g.nodes, min(len(g), rng.choice((0, 0, 1, 2))))
        expected = [path for path in simple_paths(g, source, target) if set(through) <= set(path[0])]
        found = list(graph.ranked_paths(g, source, target, longest, through=through))
        assert sorted(found) == sorted(expected), seed
        assert [path.length for path in found] == sorted((length for _, length in expected), reverse=longest)
        assert graph.count_paths(g, source, target, through=through) == len(expected)


def test_errors_come_at_the_call_and_name_the_nodes():
    with pytest.raises(graph.CycleError, match="'b' → 'c' → 'b'"):
        graph.ranked_paths(graph.Digraph([("a", "b"), ("b", "c"), ("c", "b")]), "a", "c")
    with pytest.raises(graph.GraphError, match="'z' is not a node"):
        graph.ranked_paths(graph.Digraph([("a", "b")]), "a", "z")
