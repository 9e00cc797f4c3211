"""Learn latent states by splitting, merging and smoothing (Petrov et al. 2006).

A cycle splits every state in two, runs EM, and undoes the half of the splits that help least.
"""

from __future__ import annotations

import logging
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from depparse.constituency.treebank.latent import lexicon
from depparse.constituency.treebank.latent.backbone import Backbone
from depparse.constituency.treebank.latent.forest import Forest
from depparse.constituency.treebank.latent.grammar import LatentGrammar
from depparse.constituency.treebank.latent.inside_outside import Layout, Posteriors, inside_outside
from depparse.support.compiling import kernel
from depparse.support.types import Floats, Ints

_SPLIT_ITERATIONS = 25
_MERGE_ITERATIONS = 10
_MERGED = 0.5
_NOISE = 0.3
_SMOOTHING = 0.01  # the share of each state's rules that comes from the mean of its symbol's


class Treebank(NamedTuple):
    """The training trees as arrays."""

    backbone: Backbone
    forest: Forest
    classes: int  # how many word classes there are
    rows: Ints  # the classes of each word
    shares: Floats  # its weight in each


class _Counts(NamedTuple):
    """Expected counts: what the E step gives and the M step takes."""

    layout: Layout
    rules: Floats
    words: Floats  # the posterior of each token's states


def refine(treebank: Treebank, cycles: int, random: np.random.Generator) -> Iterator[LatentGrammar]:
    """Yield the grammar after each cycle."""
    backbone = treebank.backbone
    counts = _Counts(
        Layout.of(backbone.rules, np.ones(backbone.empty + 1, np.int64)),
        backbone.counts.astype(np.float32),
        np.ones((len(treebank.rows), 1), np.float32),
    )
    for cycle in range(1, cycles + 1):
        counts, found = _em(treebank, _split(treebank, counts, random), _SPLIT_ITERATIONS)
        counts, found = _em(treebank, _merge(treebank, counts, found), _MERGE_ITERATIONS)
        states = counts.layout.sizes[: backbone.goal].sum()
        logging.getLogger("depparse").info(f"cycle {cycle} of {cycles}: {states} states")
        yield _maximize(treebank, counts).rounded()


def _em(treebank: Treebank, counts: _Counts, iterations: int) -> tuple[_Counts, Posteriors]:
    forest = treebank.forest
    tags = forest.symbols[forest.leaves]
    for _ in range(iterations):
        grammar = _maximize(treebank, counts)
        own = treebank.shares, counts.words
        emissions = lexicon.emissions(grammar.words, grammar.priors[tags], treebank.rows, own)
        rules = np.zeros_like(counts.rules)
        found = inside_outside(forest, counts.layout, grammar.weights, emissions, rules)
        words = emissions * found.outside.take(forest.leaves, axis=0)
        counts = _Counts(counts.layout, rules * grammar.weights, words)
    return counts, found


def _maximize(treebank: Treebank, counts: _Counts) -> LatentGrammar:
    backbone, layout = treebank.backbone, counts.layout
    width = counts.words.shape[1]
    words = np.zeros((treebank.classes + 1, width), np.float32)
    lexicon.count_states(treebank.rows, treebank.shares, counts.words, words)
    priors = np.zeros((backbone.tags, width), np.float32)
    tags = treebank.forest.symbols[treebank.forest.leaves][:, None]
    lexicon.count_states(tags, np.ones(tags.shape, np.float32), counts.words, priors)
    priors /= np.maximum(priors.sum(axis=1, keepdims=True), 1e-20)
    weights = counts.rules.copy()
    totals = np.full((len(layout.sizes), width), 1e-20)
    _normalize(backbone.rules, layout.shapes, layout.offsets, weights, totals)
    return LatentGrammar(layout, weights, words, priors)


@kernel(fastmath=True)
def _normalize(rules: Ints, shapes: Ints, offsets: Ints, weights: Floats, totals: Floats) -> None:
    """Turn counts into smoothed probabilities, in place."""
    mean = np.empty(totals.shape[1] ** 2, np.float32)
    for rule in range(len(rules)):
        parents, columns = shapes[rule, 0], shapes[rule, 1] * shapes[rule, 2]
        rows = weights[offsets[rule] : offsets[rule + 1]].reshape(parents, columns)
        for a in range(parents):
            total = np.float32(0)
            for bc in range(columns):
                total += rows[a, bc]
            totals[rules[rule, 0], a] += total
    for rule in range(len(rules)):
        parents, columns = shapes[rule, 0], shapes[rule, 1] * shapes[rule, 2]
        rows = weights[offsets[rule] : offsets[rule + 1]].reshape(parents, columns)
        mean[:columns] = 0
        for a in range(parents):
            scale = np.float32(1 / totals[rules[rule, 0], a])
            for bc in range(columns):
                rows[a, bc] *= scale
                mean[bc] += rows[a, bc]
        kept, given = np.float32(1 - _SMOOTHING), np.float32(_SMOOTHING / parents)
        for a in range(parents):
            for bc in range(columns):
                rows[a, bc] = max(kept * rows[a, bc] + given * mean[bc], np.float32(1e-15))


def _split(treebank: Treebank, counts: _Counts, random: np.random.Generator) -> _Counts:
    """Share each state's counts between two halves, unevenly so that EM can tell them apart."""
    backbone, old = treebank.backbone, counts.layout
    sizes = old.sizes.copy()
    sizes[: backbone.goal] *= 2
    layout = Layout.of(backbone.rules, sizes)
    halves = np.tile(np.arange(sizes.max()) // 2, (len(sizes), 1))
    origins = _places(backbone.rules, layout, halves, old)
    rules = (counts.rules / np.bincount(origins))[origins]
    rules *= random.uniform(1 - _NOISE, 1 + _NOISE, len(rules))
    words = counts.words[:, halves[0]] / 2
    return _Counts(layout, rules.astype(np.float32), np.ascontiguousarray(words))


def _merge(treebank: Treebank, counts: _Counts, found: Posteriors) -> _Counts:
    """Rejoin the pairs of states whose loss of likelihood would be least."""
    backbone, symbols, old = treebank.backbone, treebank.forest.symbols, counts.layout
    losses = np.full((len(old.sizes), old.sizes.max() // 2), np.inf)
    for symbol in range(backbone.goal):
        size, items = old.sizes[symbol], np.flatnonzero(symbols == symbol)
        inside = found.inside[items, :size].reshape(len(items), size // 2, 2).astype(float)
        outside = found.outside[items, :size].reshape(inside.shape)
        apart = inside * outside
        shares = apart.sum(axis=0) + 1e-20
        shares /= shares.sum(axis=1, keepdims=True)
        joined = (inside * shares).sum(axis=2) * outside.sum(axis=2)
        ratio = 1 + joined - apart.sum(axis=2)
        losses[symbol, : size // 2] = -np.log(np.maximum(ratio, 1e-20)).sum(axis=0)
    merged = np.zeros(losses.shape, bool)
    merged.flat[np.argsort(losses, axis=None)[: int(np.isfinite(losses).sum() * _MERGED)]] = True
    is_new = np.ones((len(losses), 2 * losses.shape[1]), bool)
    is_new[:, 1::2] = ~merged
    states = is_new.cumsum(axis=1) - 1
    layout = Layout.of(backbone.rules, old.sizes - merged.sum(axis=1))
    rules = np.bincount(_places(backbone.rules, old, states, layout), counts.rules)
    words = np.zeros_like(counts.words)
    targets = states[symbols[treebank.forest.leaves]]
    for state in range(words.shape[1]):
        words[np.arange(len(words)), targets[:, state]] += counts.words[:, state]
    return _Counts(layout, rules.astype(np.float32), words[:, : layout.sizes.max()].copy())


def _places(rules: Ints, fine: Layout, states: Ints, coarse: Layout) -> Ints:
    """Map each weight of one layout to its place in a coarser one, given the map of states."""
    blocks = []
    for (parent, left, right), (a, b, c), (_, lefts, rights), offset in zip(
        rules.tolist(), fine.shapes.tolist(), coarse.shapes.tolist(), coarse.offsets, strict=False
    ):
        rows = states[parent, :a, None] * lefts + states[left, :b]
        blocks.append((rows[:, :, None] * rights + (states[right, :c] + offset)).ravel())
    return np.concatenate(blocks)
