"""Lay an acyclic digraph out in layers, with few crossings (after Sugiyama, Tagawa and Toda 1981)."""

from itertools import combinations, pairwise
from statistics import fmean
from typing import Any

from pertplan import graph

Point = tuple[float, int]

_SWEEPS = 12
_BEND_WIDTH = 0.12  # of a node's


def layered(g: graph.Digraph) -> tuple[dict[Any, Point], dict[tuple[Any, Any], list[Point]]]:
    """Return (place across, layer) for each node, and for each arc the points that it runs through."""
    layer_of = {node: number for number, level in enumerate(graph.levels(g)) for node in level}
    routes = {}
    # A long arc bends in each layer on its way, and its bends are sorted like nodes.
    for tail, head, _ in g.arcs:
        bends = {(tail, head, layer): layer for layer in range(layer_of[tail] + 1, layer_of[head])}
        layer_of |= bends
        routes[tail, head] = [tail, *bends, head]
    steps = graph.Digraph((step for route in routes.values() for step in pairwise(route)), nodes=layer_of)
    layers: list[list[Any]] = [[] for _ in range(max(layer_of.values()) + 1)]
    for node, layer in layer_of.items():
        layers[layer].append(node)
    across = _spaced(layers, g)
    best = _crossings(layers, steps, across), across
    for sweep in range(_SWEEPS):
        neighbours = steps.successors if sweep % 2 else steps.predecessors
        across = across.copy()
        for nodes in reversed(layers) if sweep % 2 else layers:
            nodes.sort(key=lambda node: fmean(map(across.__getitem__, neighbours(node) or [node])))
            across |= _spaced([nodes], g)
        best = min(best, (_crossings(layers, steps, across), across), key=lambda candidate: candidate[0])
    points = {node: (best[1][node], layer) for node, layer in layer_of.items()}
    return {node: points[node] for node in g}, {
        arc: [points[node] for node in route] for arc, route in routes.items()
    }


def _spaced(layers: list[list[Any]], g: graph.Digraph) -> dict[Any, float]:
    across = {}
    for nodes in layers:
        widths = [1 if node in g else _BEND_WIDTH for node in nodes]
        edge = -sum(widths) / 2
        for node, width in zip(nodes, widths, strict=True):
            across[node], edge = edge + width / 2, edge + width
    return across


def _crossings(layers: list[list[Any]], steps: graph.Digraph, across: dict[Any, float]) -> int:
    lines = (
        [(across[node], across[head]) for node in nodes for head in steps.successors(node)]
        for nodes in layers
    )
    return sum((a - c) * (b - d) < 0 for between in lines for (a, b), (c, d) in combinations(between, 2))
