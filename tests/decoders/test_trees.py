from itertools import product

import numpy as np
import pytest
from enumerated_trees import all_trees, crossing_arcs

from depparse.decoders import is_projective, is_tree, non_projective_arcs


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
