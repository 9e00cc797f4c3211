"""Every dependency tree over a few words, found from the definitions alone."""

from functools import cache
from itertools import product

import numpy as np


def ancestors(heads, word):
    found = []
    while word > 0 and len(found) <= len(heads):
        word = heads[word]
        found.append(word)
    return found


def crossing_arcs(heads):
    return [
        (head, word)
        for word, head in enumerate(heads[1:], 1)
        if any(head not in ancestors(heads, k) for k in range(min(head, word) + 1, max(head, word)))
    ]


@cache
def all_trees(n, single_root, projective):
    """An array with one row of heads for each tree."""
    if projective:
        trees = all_trees(n, single_root, False).tolist()
        return np.array([heads for heads in trees if not crossing_arcs(heads)])
    if single_root:
        trees = all_trees(n, False, False)
        return trees[(trees == 0).sum(axis=1) == 1]
    choices = ([head for head in range(n + 1) if head != word] for word in range(1, n + 1))
    candidates = ((-1, *heads) for heads in product(*choices))
    words = range(1, n + 1)
    return np.array([h for h in candidates if all(0 in ancestors(h, word) for word in words)])


def tree_scores(scores, trees):
    trees = np.asarray(trees)
    return scores[trees[..., 1:], np.arange(1, len(scores))].sum(axis=-1)


def matrices(count, seed=0, longest=6):
    """Seeded scores with ties, negative values, forbidden arcs and rubbish in the ignored cells."""
    rng = np.random.default_rng(seed)
    for index in range(count):
        size = rng.integers(2, longest + 2)
        if index % 3:
            scores = rng.normal(rng.choice([-20, 0]), 3, (size, size))
        else:
            scores = rng.integers(-2, 2, (size, size)).astype(float)
        scores[rng.random((size, size)) < rng.choice([0, 0.3, 0.6])] = -np.inf
        scores[:, 0] = rng.choice([1e9, np.inf, np.nan])
        np.fill_diagonal(scores, rng.choice([1e9, np.inf, np.nan]))
        yield scores
