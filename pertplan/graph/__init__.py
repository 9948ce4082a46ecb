"""Algorithms on labelled digraphs. Nothing here knows of plans; `docs/graph.md` lists them all."""

from pertplan.graph.acyclic_paths import (
    all_pairs_best_paths,
    all_pairs_ranked_paths,
    best_lengths_from,
    best_lengths_to,
    best_path,
    best_paths_from,
    best_paths_to,
    longest_path,
    longest_paths,
    ranked_paths_from,
    ranked_paths_to,
)
from pertplan.graph.alternating import Matching
from pertplan.graph.bipartite import matchings, matchings_within, ranked_matchings
from pertplan.graph.bounded import cycles_within, paths_within
from pertplan.graph.chains import ChainCover, chain_cover
from pertplan.graph.closure import transitive_closure, transitive_reduction
from pertplan.graph.components import connected_components, strong_components
from pertplan.graph.conversion import from_networkx, to_networkx
from pertplan.graph.digraph import Arc, Digraph, Path
from pertplan.graph.elementary_cycles import cycles
from pertplan.graph.errors import CycleError, GraphError, NegativeCycleError
from pertplan.graph.matrices import (
    Distances,
    adjacency_matrix,
    all_pairs_distances,
    from_adjacency_matrix,
    from_weight_matrix,
    reachability_matrix,
    walk_counts,
    weight_matrix,
)
from pertplan.graph.order_count import BudgetError, count_orders
from pertplan.graph.order_estimate import OrderEstimate, estimate_orders
from pertplan.graph.orders import topological_orders
from pertplan.graph.ranking import count_paths, ranked_paths
from pertplan.graph.search import breadth_first, depth_first, fewest_arcs_path
from pertplan.graph.sorting import is_acyclic, levels, topological_sort
from pertplan.graph.ternary_tree import TernaryTree
from pertplan.graph.undirected import fundamental_cycles, minimum_spanning_tree, undirected_cycles
from pertplan.graph.walks import all_pairs_ranked_walks, ranked_walks, ranked_walks_from, ranked_walks_to

__all__ = [
    "Arc",
    "BudgetError",
    "ChainCover",
    "CycleError",
    "Digraph",
    "Distances",
    "GraphError",
    "Matching",
    "NegativeCycleError",
    "OrderEstimate",
    "Path",
    "TernaryTree",
    "adjacency_matrix",
    "all_pairs_best_paths",
    "all_pairs_distances",
    "all_pairs_ranked_paths",
    "all_pairs_ranked_walks",
    "best_lengths_from",
    "best_lengths_to",
    "best_path",
    "best_paths_from",
    "best_paths_to",
    "breadth_first",
    "chain_cover",
    "connected_components",
    "count_orders",
    "count_paths",
    "cycles",
    "cycles_within",
    "depth_first",
    "estimate_orders",
    "fewest_arcs_path",
    "from_adjacency_matrix",
    "from_networkx",
    "from_weight_matrix",
    "fundamental_cycles",
    "is_acyclic",
    "levels",
    "longest_path",
    "longest_paths",
    "matchings",
    "matchings_within",
    "minimum_spanning_tree",
    "paths_within",
    "ranked_matchings",
    "ranked_paths",
    "ranked_paths_from",
    "ranked_paths_to",
    "ranked_walks",
    "ranked_walks_from",
    "ranked_walks_to",
    "reachability_matrix",
    "strong_components",
    "to_networkx",
    "topological_orders",
    "topological_sort",
    "transitive_closure",
    "transitive_reduction",
    "undirected_cycles",
    "walk_counts",
    "weight_matrix",
]
