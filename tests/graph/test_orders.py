import random
from collections import Counter
from itertools import combinations, islice, pairwise, permutations
from math import comb, factorial

import networkx as nx
import pytest

from pertplan import graph
from tests.graph.oracle import random_digraph, twin


def test_orders_and_their_count_equal_networkx():
    for seed in range(150):
        g = random_digraph(seed, most=8, acyclic=True)
        known = sorted(map(tuple, nx.all_topological_sorts(twin(g, nx.DiGraph))))
        assert sorted(graph.topological_orders(g)) == known
        assert graph.count_orders(g) == len(known) and graph.topological_sort(g) in known


def test_the_count_equals_a_plain_count_over_sets_on_larger_digraphs():
    for seed in range(60):
        g = random_digraph(seed, most=14, acyclic=True)
        ways, before = Counter([frozenset()]), {v: set(g.predecessors(v)) for v in g}
        for _ in g:
            ways, last = Counter(), ways
            for placed, count in last.items():
                ways.update({placed | {v}: count for v in before if v not in placed and before[v] <= placed})
        assert graph.count_orders(g) == ways.total()


def test_the_papers_example_has_five_orders():
    assert len(list(graph.topological_orders(graph.Digraph(map(tuple, ["13", "21", "24", "43", "45"]))))) == 5


def test_families_with_known_counts():
    assert graph.count_orders(graph.Digraph(nodes=range(300))) == factorial(300)
    assert graph.count_orders(graph.Digraph(pairwise(range(50_000)))) == 1
    grid = graph.Digraph(
        [*(((0, n), (1, n)) for n in range(40)), *(((r, n), (r, n + 1)) for r in (0, 1) for n in range(39))]
    )
    assert graph.count_orders(grid) == comb(80, 40) // 41
    assert list(graph.topological_orders(graph.Digraph())) == [()]


def test_orders_are_lazy_and_do_not_recurse():
    assert len(set(islice(graph.topological_orders(graph.Digraph(nodes=range(5_000))), 10))) == 10


def test_past_its_budget_the_count_says_so_and_the_estimate_is_near():
    g = graph.Digraph(random.Random(1).sample(list(combinations(range(18), 2)), 30))
    with pytest.raises(graph.BudgetError, match="estimate_orders"):
        graph.count_orders(g, budget=10)
    estimate = graph.estimate_orders(g, samples=3_000, seed=1)
    assert estimate == graph.estimate_orders(g, samples=3_000, seed=1) and estimate.relative_error < 0.05
    assert 10**estimate.log10 == pytest.approx(graph.count_orders(g), rel=4 * estimate.relative_error)


def test_a_chain_cover_is_a_cover_with_an_antichain_as_large():
    for seed in range(400):
        g, rng = random_digraph(seed, most=14, acyclic=True), random.Random(seed)
        among = rng.choice([None, rng.sample(g.nodes, len(g) // 2)])
        cover, closure = graph.chain_cover(g, among), nx.transitive_closure_dag(twin(g, nx.DiGraph))
        wanted = sorted(g.nodes if among is None else among)
        assert sorted(node for chain in cover.chains for node in chain) == wanted
        assert all(closure.has_edge(*step) for chain in cover.chains for step in pairwise(chain))
        assert not any(closure.has_edge(*pair) for pair in permutations(cover.antichain, 2))
        assert len(cover.chains) == len(cover.antichain) and set(cover.antichain) <= set(wanted)


def test_the_divisors_of_120_have_width_4_and_six_levels():
    g = graph.Digraph((a, b) for a, b in combinations(range(1, 121), 2) if 120 % b == 0 and b % a == 0)
    assert (len(graph.chain_cover(g).chains), len(graph.levels(g))) == (4, 6)


def test_levels_equal_networkx():
    for seed in range(100):
        g = random_digraph(seed, acyclic=True)
        assert list(map(set, graph.levels(g))) == list(map(set, nx.topological_generations(twin(g))))


def divides(a, b):
    return b % a == 0


def test_a_ternary_tree_sorts_and_searches_a_quasi_order():
    for seed in range(100):
        items = random.Random(seed).sample([n for n in range(-20, 21) if n], 15)
        tree = graph.TernaryTree(divides, items * 2)
        assert sorted(tree) == sorted(items) and len(tree) == 15
        assert not any(
            divides(later, earlier) and later != -earlier for earlier, later in combinations(tree, 2)
        )
        assert all(set(tree.search(n)) == {n, -n} & set(items) for n in range(1, 25))


def test_sixty_insertion_orders_give_subtrees_of_7_4_3_1_1_1_1():
    # 6 has the leaves 2 and 12, and beside it 11. Beside that is 35, with the leaves 5 and 70.
    assert graph.TernaryTree(divides, [6, 2, 12, 11, 35, 5, 70]).count_insertion_orders() == 60


def shape(items):
    if not items:
        return None
    sides = {}
    for item in items:
        sides.setdefault((divides(item, items[0]), divides(items[0], item)), []).append(item)
    return frozenset(sides[True, True]), *(
        shape(sides.get(side)) for side in ((True, False), (False, False), (False, True))
    )


@pytest.mark.parametrize("items", [[6, 2, 12, 3, 5, 4], [2, -2, 4, 3, -4, 1]])
def test_insertion_orders_equal_brute_force(items):
    same = sum(shape(order) == shape(items) for order in permutations(items))
    assert graph.TernaryTree(divides, items).count_insertion_orders() == same
