import numpy as np
import pytest
from enumerated_trees import all_trees, matrices, tree_scores

from depparse.decoders import chu_liu_edmonds, eisner, is_tree, k_best


@pytest.mark.parametrize("projective", [True, False])
@pytest.mark.parametrize("single_root", [True, False])
def test_lists_agree_with_enumeration(projective, single_root):
    family = {"projective": projective, "single_root": single_root}
    for scores in matrices(120, longest=5):
        trees = all_trees(len(scores) - 1, single_root, projective)
        totals = tree_scores(scores, trees)
        expected = np.sort(totals[totals > -np.inf])[::-1][:130]
        if not len(expected):
            with pytest.raises(ValueError, match="admit no"):
                k_best(scores, 130, **family)
            continue
        found = k_best(scores, 130, **family)
        listed = {tuple(heads) for heads, _ in found}
        assert len(listed) == len(found)
        assert listed <= set(map(tuple, trees.tolist()))
        np.testing.assert_allclose([score for _, score in found], expected, atol=1e-9)
        np.testing.assert_allclose(tree_scores(scores, [h for h, _ in found]), expected, atol=1e-9)
        best = (eisner if projective else chu_liu_edmonds)(scores, single_root=single_root)
        assert found[0][0].tolist() == best.tolist()


@pytest.mark.parametrize("projective", [True, False])
def test_a_long_sentence_of_ties(projective):
    found = k_best(np.zeros((301, 301)), 3, projective=projective)
    assert len({tuple(heads) for heads, _ in found if is_tree(heads)}) == 3


@pytest.mark.parametrize("k", [0, -1, 1.5, None])
def test_k_must_be_a_positive_whole_number(k):
    with pytest.raises(ValueError, match="1 or more"):
        k_best(np.zeros((3, 3)), k)


@pytest.mark.parametrize(("projective", "trees"), [(True, 7), (False, 9)])
def test_a_huge_k_is_refused_only_where_there_are_that_many_trees(projective, trees):
    assert len(k_best(np.zeros((4, 4)), 10**9, projective=projective)) == trees
    with pytest.raises(ValueError, match="limit of 100,000"):
        k_best(np.zeros((30, 30)), 10**9, projective=projective)
