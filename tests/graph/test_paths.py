import random
from fractions import Fraction
from itertools import islice, product

import networkx as nx
import pytest

from pertplan import graph
from tests.graph.oracle import lightest, random_digraph, rotated, simple_paths, tilted, twin


@pytest.mark.parametrize("longest", [False, True])
def test_all_four_forms_equal_brute_force(longest):
    for seed in range(120):
        g = random_digraph(seed, acyclic=True)
        best_all, ranked_all = (
            graph.all_pairs_best_paths(g, longest),
            graph.all_pairs_ranked_paths(g, longest),
        )
        for source, target in product(g.nodes, repeat=2):
            known = simple_paths(g, source, target)
            lengths = sorted((length for _, length in known), reverse=longest)
            for best in (
                graph.best_path(g, source, target, longest),
                graph.best_paths_to(g, target, longest).get(source),
                best_all[source].get(target),
            ):
                assert (best in known and best.length == lengths[0]) if known else best is None
            for length in (
                graph.best_lengths_to(g, target, longest).get(source),
                graph.best_lengths_from(g, source, longest).get(target),
            ):
                assert length == next(iter(lengths), None)
            for ranked in (
                graph.ranked_paths_to(g, target, longest).get(source, ()),
                ranked_all[source].get(target, ()),
            ):
                found = list(ranked)
                assert sorted(found) == sorted(known) and [path.length for path in found] == lengths


def test_the_best_path_through_given_nodes_equals_brute_force():
    for seed in range(500):
        g, rng = random_digraph(seed, acyclic=True), random.Random(seed)
        source, target, *through = rng.choices(g.nodes, k=rng.randint(3, 4))
        known = [length for nodes, length in simple_paths(g, source, target) if set(through) <= set(nodes)]
        found = graph.best_path(g, source, target, through=through)
        assert (found and found.length) == min(known, default=None)


def test_source_to_sink_paths_equal_brute_force():
    for seed in range(200):
        g = random_digraph(seed, acyclic=True)
        known = [
            path
            for s, t in product(g.nodes, repeat=2)
            if not g.in_degree(s) and not g.out_degree(t)
            for path in simple_paths(g, s, t)
        ]
        found = list(graph.longest_paths(g))
        assert sorted(found) == sorted(known)
        assert [path.length for path in found] == sorted((length for _, length in known), reverse=True)
        assert graph.longest_path(g) == found[0]
    assert graph.longest_path(graph.Digraph()) is None


def test_walks_equal_brute_force_in_all_four_forms():
    for seed in range(150):
        g, rng = tilted(seed, 1, most=5), random.Random(seed)
        source, target = rng.choices(g.nodes, k=2)
        walks = [((source,), 0)]
        for nodes, length in walks:  # no walk gets back more than the greatest height, 4
            walks += [
                ((*nodes, w), length + weight)
                for v, w, weight in g.arcs
                if v == nodes[-1] and length + weight <= 7
            ]
        known = sorted(walk for walk in walks if walk[0][-1] == target and walk[1] <= 3)
        for ranking in (
            graph.ranked_walks(g, source, target),
            graph.ranked_walks_to(g, target).get(source, ()),
            graph.ranked_walks_from(g, source).get(target, ()),
            graph.all_pairs_ranked_walks(g)[source].get(target, ()),
        ):
            found = list(islice(ranking, len(known) + 1))
            assert [walk.length for walk in found] == sorted(walk.length for walk in found)
            assert sorted(walk for walk in found if walk.length <= 3) == known, seed


def test_a_negative_cycle_is_named():
    for seed in range(300):
        g = random_digraph(seed)
        if not nx.negative_edge_cycle(twin(g)) and not any(v == w and weight < 0 for v, w, weight in g.arcs):
            graph.all_pairs_ranked_walks(g)
            continue
        with pytest.raises(graph.NegativeCycleError) as caught:
            graph.all_pairs_ranked_walks(g)
        assert lightest(g, [*caught.value.cycle, caught.value.cycle[0]]) < 0


def test_a_negative_cycle_off_the_way_does_not_matter():
    g = graph.Digraph([("a", "b", 1), ("x", "y", -2), ("y", "z", 0), ("z", "x", 1), ("x", "b", 0)])
    assert list(graph.ranked_walks(g, "a", "b")) == [(("a", "b"), 1)]
    with pytest.raises(graph.NegativeCycleError) as caught:
        graph.ranked_walks_from(g, "x")
    assert rotated(caught.value.cycle) == ("x", "y", "z")


def test_rounding_does_not_make_a_cycle_negative():
    g = graph.Digraph([("a", "b", -0.1), ("b", "c", -0.2), ("c", "a", 0.3)])
    assert (
        next(graph.ranked_walks(g, "a", "c")).nodes
        == graph.all_pairs_distances(g).path("a", "c").nodes
        == ("a", "b", "c")
    )


@pytest.mark.parametrize("acyclic", [False, True])
def test_paths_within_a_limit_equal_brute_force(acyclic):
    for seed in range(400):
        g, rng = tilted(seed, 0, acyclic=acyclic), random.Random(seed)
        (source, target), limit = rng.choices(g.nodes, k=2), rng.choice((-1, 2, 5, float("inf")))
        known = [path for path in simple_paths(g, source, target) if path[1] <= limit]
        assert sorted(graph.paths_within(g, source, target, limit)) == sorted(known)


def test_cycles_within_a_limit_equal_brute_force():
    for seed in range(300):
        g, limit = tilted(seed, 0), seed % 7
        known = [
            (rotated((v, *nodes[:-1])), weight + length)
            for v, w, weight in g.arcs
            for nodes, length in simple_paths(g, w, v)
            if v == min(nodes)
        ]
        found = [(rotated(cycle.nodes), cycle.length) for cycle in graph.cycles_within(g, limit)]
        assert sorted(found) == sorted(cycle for cycle in known if cycle[1] <= limit)


def test_fractions_stay_exact():
    g = graph.Digraph([("a", "b", Fraction(1, 10)), ("b", "c", Fraction(2, 10)), ("a", "c", Fraction(3, 10))])
    assert [path.length for path in graph.paths_within(g, "a", "c", Fraction(3, 10))] == [Fraction(3, 10)] * 2
