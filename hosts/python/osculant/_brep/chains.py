"""Edges that follow each other, as loops and open paths."""

from __future__ import annotations

import math
from typing import Iterable, List, Tuple

import numpy as np

from .text import Shape

# Edges in their order, each with whether it is run through backwards.
Chain = List[Tuple[Shape, bool]]

# A direction along which few models have two vertices side by side.
_SKEW = 0.36, 0.48, 0.8


def ends(edge: Shape, is_reversed: bool = False) -> tuple[Shape, Shape]:
    """The vertex at which it starts, and that at which it stops."""
    vertices = dict(edge.children)
    return (vertices["-"], vertices["+"]) if is_reversed else (vertices["+"], vertices["-"])


def is_closed(chain: Chain) -> bool:
    return ends(*chain[0])[0] is ends(*chain[-1])[1]


def edges_at(edges: Iterable[Shape]) -> dict[Shape, list[Shape]]:
    """For each vertex, the edges that end in it. A closed edge does so twice."""
    found: dict[Shape, list[Shape]] = {}
    for edge in edges:
        for vertex in ends(edge):
            found.setdefault(vertex, []).append(edge)
    return found


def place(vertex: Shape) -> str:
    """For a message."""
    return f"({', '.join(f'{round(number, 9) + 0:.6g}' for number in vertex.point)})"


def weld(root: Shape, edges: Iterable[Shape], reach: float) -> None:
    """Makes one vertex of each two loose ends of these edges that lie within `reach`, the nearest first."""
    loose = [vertex for vertex, own in edges_at(edges).items() if len(own) == 1]
    reach = max([reach, *(2 * vertex.tolerance for vertex in loose)])
    loose.sort(key=lambda vertex: float(vertex.point @ _SKEW))
    heights = np.array([vertex.point @ _SKEW for vertex in loose])
    pairs = [
        (math.dist(loose[first].point, loose[second].point), first, second)
        for first, limit in enumerate(np.searchsorted(heights, heights + reach, "right"))
        for second in range(first + 1, limit)
    ]
    merged: dict[Shape, Shape] = {}
    for distance, first, second in sorted(pairs):
        kept, lost = loose[first], loose[second]
        if distance <= reach and kept not in merged and lost not in merged:
            kept.tolerance = max(kept.tolerance, distance + lost.tolerance)
            merged[kept] = merged[lost] = kept
    for edge in root.all("Ed"):
        edge.children = [(end, merged.get(vertex, vertex)) for end, vertex in edge.children]


def chains(edges: dict[Shape, bool]) -> list[Chain]:
    """Loops that touch at a vertex are two. Each chain runs the way of its earliest edge, which is given as reversed or
    not, and a loop starts with that.
    """
    left, found = edges_at(edges), []
    # An open path is found whole only from one of its ends.
    for start in sorted(left, key=lambda vertex: len(left[vertex]) % 2 == 0):
        chain: Chain = []
        at, passed = start, {start: 0}
        while left[at]:
            edge = left[at][0]
            chain.append((edge, ends(edge)[0] is not at))
            at = ends(*chain[-1])[1]
            for vertex in ends(edge):
                left[vertex].remove(edge)
            if at in passed:
                found.append(chain[passed[at] :])
                del chain[passed[at] :]
                passed = {vertex: count for vertex, count in passed.items() if count <= len(chain)}
            passed[at] = len(chain)
        found += [chain] if chain else []

    ranks = {edge: rank for rank, edge in enumerate(edges)}
    turned = []
    for chain in found:
        first = min((edge for edge, _ in chain), key=ranks.__getitem__)
        if (first, edges[first]) not in chain:
            chain = [(edge, not is_reversed) for edge, is_reversed in reversed(chain)]
        shift = chain.index((first, edges[first])) if is_closed(chain) else 0
        turned.append((ranks[first], chain[shift:] + chain[:shift]))
    return [chain for _, chain in sorted(turned, key=lambda entry: entry[0])]
