"""Algorithms on labelled digraphs. Nothing here knows of plans; `docs/graph.md` lists them all."""

from pertplan.graph.bounded import paths_within
from pertplan.graph.components import strong_components
from pertplan.graph.digraph import Arc, Digraph, Path
from pertplan.graph.elementary_cycles import cycles
from pertplan.graph.errors import CycleError, GraphError
from pertplan.graph.ranking import count_paths, ranked_paths
from pertplan.graph.sorting import is_acyclic, topological_sort

__all__ = [
    "Arc",
    "CycleError",
    "Digraph",
    "GraphError",
    "Path",
    "count_paths",
    "cycles",
    "is_acyclic",
    "paths_within",
    "ranked_paths",
    "strong_components",
    "topological_sort",
]
