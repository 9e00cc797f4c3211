from itertools import product

import numpy as np
import pytest
from enumerated_trees import all_trees, ancestors, crossing_arcs

from depparse.decoders import gap_degree, is_projective, is_tree, non_projective_arcs


@pytest.mark.parametrize("n", range(1, 6))
def test_predicates_agree_with_the_definitions(n):
    candidates = [(-1, *heads) for heads in product(range(n + 1), repeat=n)]

    def expected(single_root, projective):
        return set(map(tuple, all_trees(n, single_root, projective).tolist()))

    assert set(filter(is_tree, candidates)) == expected(True, False)
    assert {h for h in candidates if is_tree(h, single_root=False)} == expected(False, False)
    assert set(filter(is_projective, candidates)) == expected(False, True)
    for heads in all_trees(n, False, False):
        assert non_projective_arcs(heads) == crossing_arcs(heads.tolist())


@pytest.mark.parametrize("heads", [[], [-1, 2], [-1, -1], [-1, None], [-1, 2, 1, 0]])
def test_broken_heads_are_no_tree(heads):
    assert not is_tree(heads)
    assert not is_projective(heads)
    with pytest.raises(ValueError, match="tree"):
        non_projective_arcs(heads)


def test_a_long_chain_needs_no_recursion():
    heads = np.arange(-1, 5000)
    assert is_projective(heads)
    assert non_projective_arcs(heads) == []


def test_gap_degree_agrees_with_the_definition():
    def gaps(heads, head):
        below = [w for w in range(1, len(heads)) if w == head or head in ancestors(heads, w)]
        return sum(np.diff(below) > 1)

    for heads in all_trees(5, True, False).tolist():
        assert gap_degree(heads) == max(gaps(heads, head) for head in range(1, 6))
        assert (gap_degree(heads) == 0) == is_projective(heads)
    assert gap_degree([-1, 3, 0, 2, 2, 3]) == 2


@pytest.mark.parametrize("kind", [np.int64, np.int32, np.int8])
def test_numpys_own_integers(kind):
    chain = list(np.arange(-1, 100, dtype=kind))
    assert (non_projective_arcs(chain), gap_degree(chain), is_projective(chain)) == ([], 0, True)
    assert non_projective_arcs(tuple(np.array([-1, 3, 0, 2, 2], kind))) == [(3, 1)]
