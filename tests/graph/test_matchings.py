import random
from itertools import combinations

import pytest

from pertplan import graph


def bipartite(seed):
    rng = random.Random(seed)
    left, right = "abcd"[: rng.randint(1, 4)], "wxyz"[: rng.randint(1, 4)]
    weights = rng.choice([(0, 1), (-3, -1, 0, 2, 5, 9), (0.5, 1.25, -0.75)])
    arcs = [
        (v, w, rng.choice(weights))
        for v in left
        for w in right
        for chance in (0.65, 0.08)
        if rng.random() < chance
    ]
    return graph.Digraph(arcs, nodes=left + right)


def brute_force(g, size):
    by_size = [
        [arcs for arcs in combinations(g.arcs, k) if len({v for arc in arcs for v in arc[:2]}) == 2 * k]
        for k in range(6)
    ]
    if size == "perfect":
        return [] if len(g) % 2 else by_size[len(g) // 2]
    return [found for found in by_size if found][-1] if size == "maximum" else by_size[size]


@pytest.mark.parametrize("size", ["perfect", "maximum", 0, 1, 2, 3])
def test_matchings_equal_brute_force(size):
    for seed in range(120):
        g, limit = bipartite(seed), seed % 5
        known = sorted((arcs, sum(arc.weight for arc in arcs)) for arcs in brute_force(g, size))
        assert sorted(graph.matchings(g, size)) == known, seed
        assert sorted(graph.matchings_within(g, limit, size)) == [one for one in known if one[1] <= limit], (
            seed
        )
        ranked = list(graph.ranked_matchings(g, size))
        assert sorted(ranked) == known and [one.cost for one in ranked] == sorted(
            cost for _, cost in known
        ), seed


def test_a_node_on_both_sides_and_a_bad_size_are_refused():
    with pytest.raises(graph.GraphError, match="'b'"):
        graph.matchings(graph.Digraph([("a", "b"), ("b", "c")]))
    with pytest.raises(graph.GraphError, match="size"):
        graph.ranked_matchings(graph.Digraph([("a", "b")]), "largest")
