"""Search for dependency trees over plain arrays of arc scores.

``scores[head, dependent]`` has shape ``(n + 1, n + 1)``. Index 0 is ROOT, higher is better,
``-inf`` or a mask forbids an arc, and the diagonal and column 0 are ignored. A tree is an array
``heads`` of length ``n + 1`` with ``heads[0] == -1``. No function changes its input. NaN, ``+inf``,
a wrong shape, or scores that admit no tree raise `depparse.InputError`, which is a `ValueError`.

numba is imported by the first search, not by importing this package.
"""

from depparse.decoders.chu_liu_edmonds import chu_liu_edmonds
from depparse.decoders.covington import covington
from depparse.decoders.eisner import eisner
from depparse.decoders.k_best import k_best
from depparse.decoders.lexicalized_cky import lexicalized_cky
from depparse.decoders.marginals import log_partition, marginals
from depparse.decoders.trees import gap_degree, is_projective, is_tree, non_projective_arcs

__all__ = [
    "chu_liu_edmonds",
    "covington",
    "eisner",
    "gap_degree",
    "is_projective",
    "is_tree",
    "k_best",
    "lexicalized_cky",
    "log_partition",
    "marginals",
    "non_projective_arcs",
]
