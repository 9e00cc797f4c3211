import pytest

from depparse import Tree, read_trees
from depparse.errors import InputError
from depparse.heads import lexicalize, to_dependencies


def arcs(tree, **options):
    return " ".join(f"{w.head}:{w.deprel}" for w in to_dependencies(tree, **options))


@pytest.fixture
def trees(data):
    return list(read_trees(data / "sample.mrg"))


def test_malt_labels(trees):
    assert arcs(trees[0]) == "2:NMOD 3:SBJ 0:ROOT 5:NMOD 3:OBJ 3:MNR 8:NMOD 6:PMOD 3:P"
    assert arcs(trees[1]) == "2:SBJ 0:ROOT 2:VMOD 3:VC 4:PRD 2:P"
    assert arcs(trees[2]) == "3:NMOD 3:NMOD 4:SBJ 0:ROOT 4:VC 5:TMP 6:PMOD 4:P"


def test_other_labels():
    tree = Tree.from_string("(S (NP-SBJ (DT the) (NN cow)) (VP (VBZ eats)))")
    assert arcs(tree, labels="collins") == "2:NP/NN/DT 3:S/VP/NP 0:ROOT"
    assert arcs(tree, labels="none") == "2:_ 3:_ 0:_"


def test_textbook_categories_get_the_heads_of_their_penn_equivalents():
    tree = Tree.from_string(
        "(S (NP (N cooks)) (VP (V cut) (NP (Det the) (Nominal (Adj old) (N cake)))"
        " (PP (P with) (NP (N knives)))))"
    )
    assert to_dependencies(tree).heads()[1:] == [2, 0, 5, 5, 2, 2, 6]
    assert lexicalize(tree).label == "S[cut]"


def test_tags(trees):
    assert [(w.upos, w.xpos) for w in to_dependencies(trees[2])][2:5] == [
        ("NOUN", "NN"),
        ("AUX", "VBD"),
        ("VERB", "VBN"),
    ]


def test_subjects_are_found_without_function_tags(trees):
    for tree in trees:
        tagged, bare = to_dependencies(tree), to_dependencies(tree.without_function_tags())
        assert [w.deprel == "SBJ" for w in bare] == [w.deprel == "SBJ" for w in tagged]


def test_lexicalize():
    tree = Tree.from_string("(S (NP-SBJ (PRP she)) (VP (VBD ate) (NP (-NONE- *))))")
    assert str(lexicalize(tree)) == "(S[ate] (NP[she] (PRP she)) (VP[ate] (VBD ate)))"


@pytest.mark.filterwarnings("error")
def test_bare_words_and_wrappers_of_several():
    assert to_dependencies(Tree.from_string("(S (S 1) + (S 2))")).heads() == [-1, 0, 1, 1]
    assert to_dependencies(Tree.from_string("( (: -) (S (VB go)))")).heads() == [-1, 2, 0]


def test_deep_tree():
    tree = Tree.from_string("(VP (VB go) " * 3000 + ")" * 3000)
    assert to_dependencies(tree).heads() == list(range(-1, 3000))


def test_no_words():
    with pytest.raises(InputError, match="no words"):
        to_dependencies(Tree.from_string("(S (-NONE- *))"))


@pytest.mark.filterwarnings("ignore:no head rule")
@pytest.mark.parametrize(("pattern", "least"), [("ptb-sample/*.mrg", 3914), ("gum/*.ptb", 4000)])
def test_treebanks_become_projective_trees(shared, pattern, least):
    trees = [tree for path in (shared / "data").glob(pattern) for tree in read_trees(path)]
    assert len(trees) >= least
    for tree in trees:
        heads = to_dependencies(tree).heads()
        assert heads.count(0) == 1
        for word, head in enumerate(heads[1:], 1):
            low, high = sorted((word, head))
            assert all(low <= inner <= high for inner in heads[low + 1 : high])
