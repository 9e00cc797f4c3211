"""Inside and outside scores of latent states over a forest.

An item holds one score a state of its symbol. Inside scores are scaled to sum to one, with the
log of the scale kept beside them. Outside scores are scaled so that ``inside * outside`` is the
posterior of each state. The two children's states are flattened into one axis, which makes the
inner loops long enough for vector instructions.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from depparse.constituency.treebank.latent.forest import COPY, NOTHING, Forest
from depparse.support.compiling import kernel
from depparse.support.types import Floats, Ints

_NEGLIGIBLE = 1e-7  # a state whose posterior is lower passes nothing down


class Layout(NamedTuple):
    """Rule ``r`` has the block ``offsets[r]:offsets[r + 1]`` of a flat array, of ``shapes[r]``."""

    sizes: Ints  # the number of states of each symbol
    shapes: Ints  # (parent, left, right) sizes of each rule
    offsets: Ints

    @staticmethod
    def of(rules: Ints, sizes: Ints) -> Layout:
        """Lay out the rules of symbols that have ``sizes`` states."""
        shapes = sizes[rules]
        return Layout(sizes, shapes, np.concatenate([[0], np.cumsum(shapes.prod(axis=1))]))


class Posteriors(NamedTuple):
    """What one pass finds."""

    inside: Floats  # (items, states)
    outside: Floats
    edges: Floats  # the posterior of each edge
    log_likelihood: float


def inside_outside(
    forest: Forest, layout: Layout, weights: Floats, emissions: Floats, counts: Floats | None = None
) -> Posteriors:
    """Run both passes, given a row of ``emissions`` a leaf.

    If ``counts`` is given, each weight's expected count, divided by that weight, is added to it.
    """
    inside = np.zeros((len(forest.symbols), emissions.shape[1]), np.float32)
    scale = np.full(len(inside), -np.inf)
    inside[NOTHING, 0], scale[NOTHING] = 1.0, 0.0
    inside[forest.leaves], scale[forest.leaves] = emissions, 0.0
    _inside(forest.edges, layout.shapes, layout.offsets, weights, inside, scale)
    outside = np.zeros_like(inside)
    outside[forest.goals, 0] = 1.0
    edges = np.zeros(len(forest.edges))
    counts = np.zeros(0, np.float32) if counts is None else counts
    _outside(
        forest.edges, layout.shapes, layout.offsets, weights, inside, scale, outside, edges, counts
    )
    return Posteriors(inside, outside, edges, float(scale[forest.goals].sum()))


@kernel(fastmath={"reassoc", "contract", "nsz", "arcp"})
def _inside(
    edges: Ints, shapes: Ints, offsets: Ints, weights: Floats, inside: Floats, scale: Floats
) -> None:
    width = inside.shape[1]
    pairs = np.empty(width * width, np.float32)
    first = 0
    while first < len(edges):
        parent, last, largest = edges[first, 0], first, -np.inf
        while last < len(edges) and edges[last, 0] == parent:
            largest = max(largest, scale[edges[last, 1]] + scale[edges[last, 2]])
            last += 1
        for e in range(first, last):
            left, right, rule = edges[e, 1], edges[e, 2], edges[e, 3]
            if scale[left] + scale[right] == -np.inf:
                continue
            factor = np.float32(np.exp(scale[left] + scale[right] - largest))
            if rule == COPY:
                for a in range(width):
                    inside[parent, a] += factor * inside[left, a]
                continue
            # inside[A_a] += sum over b, c of P(A_a -> B_b C_c) inside[B_b] inside[C_c]
            # Unsigned indices spare the test for a negative one, which would stop vectorisation.
            lefts, rights = np.uint64(shapes[rule, 1]), np.uint64(shapes[rule, 2])
            for b in range(lefts):
                for c in range(rights):
                    pairs[b * rights + c] = inside[left, b] * inside[right, c]
            row = np.uint64(offsets[rule])
            for a in range(shapes[rule, 0]):
                total = np.float32(0)
                for bc in range(lefts * rights):
                    total += weights[row + bc] * pairs[bc]
                inside[parent, a] += factor * total
                row += lefts * rights
        mass = np.float32(0)
        for a in range(width):
            mass += inside[parent, a]
        if mass > 1e-30:
            for a in range(width):
                inside[parent, a] /= mass
            scale[parent] = largest + np.log(mass)
        first = last


@kernel(fastmath={"reassoc", "contract", "nsz", "arcp"})
def _outside(
    edges: Ints,
    shapes: Ints,
    offsets: Ints,
    weights: Floats,
    inside: Floats,
    scale: Floats,
    outside: Floats,
    posteriors: Floats,
    counts: Floats,
) -> None:
    width = inside.shape[1]
    pairs = np.empty(width * width, np.float32)
    around = np.empty(width * width, np.float32)
    for e in range(len(edges) - 1, -1, -1):
        parent, left, right, rule = edges[e, 0], edges[e, 1], edges[e, 2], edges[e, 3]
        if scale[parent] + scale[left] + scale[right] == -np.inf:
            continue
        factor = np.float32(np.exp(scale[left] + scale[right] - scale[parent]))
        if rule == COPY:
            for a in range(width):
                outside[left, a] += factor * outside[parent, a]
                posteriors[e] += factor * outside[parent, a] * inside[left, a]
            continue
        lefts, rights = np.uint64(shapes[rule, 1]), np.uint64(shapes[rule, 2])
        if len(counts):
            for b in range(lefts):
                for c in range(rights):
                    pairs[b * rights + c] = inside[left, b] * inside[right, c]
        # around[b, c] = sum over a of outside[A_a] P(A_a -> B_b C_c)
        for bc in range(lefts * rights):
            around[bc] = 0
        for a in range(shapes[rule, 0]):
            if outside[parent, a] * inside[parent, a] < _NEGLIGIBLE:
                continue
            above = factor * outside[parent, a]
            row = np.uint64(offsets[rule]) + np.uint64(a) * lefts * rights
            for bc in range(lefts * rights):
                around[bc] += above * weights[row + bc]
            if len(counts):
                for bc in range(lefts * rights):
                    counts[row + bc] += above * pairs[bc]
        for b in range(lefts):
            total, beside = np.float32(0), inside[left, b]
            for c in range(rights):
                total += around[b * rights + c] * inside[right, c]
                outside[right, c] += around[b * rights + c] * beside
            outside[left, b] += total
            posteriors[e] += total * beside
