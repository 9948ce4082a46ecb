"""To and from networkx, which pertplan does not depend on."""

from importlib import import_module
from typing import Any

from pertplan.graph.digraph import Digraph


def from_networkx(other: Any, weight: str = "weight") -> Digraph:
    """Copy any networkx graph. An undirected edge becomes two arcs, and a missing weight is 1."""
    directed = other if other.is_directed() else other.to_directed()
    return Digraph(directed.edges(data=weight, default=1), nodes=other.nodes)


def to_networkx(g: Digraph, weight: str = "weight") -> Any:
    """Return a networkx DiGraph, or a MultiDiGraph if there are parallel arcs."""
    networkx = import_module("networkx")
    has_parallels = len(set(zip(g.tails, g.heads, strict=True))) < len(g.tails)
    other = networkx.MultiDiGraph() if has_parallels else networkx.DiGraph()
    other.add_nodes_from(g.nodes)
    other.add_weighted_edges_from(g.arcs, weight)
    return other
