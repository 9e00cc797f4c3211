import io
import pickle

import pytest

import depparse
from depparse import ModelError, Tree
from depparse.constituency import load
from depparse.constituency.treebank.tree_parser import BUNDLED


@pytest.fixture(scope="module")
def parser():
    return load()


def test_it_is_small_and_says_where_it_comes_from(parser):
    assert BUNDLED.stat().st_size < 20_000_000
    assert parser.kind == "neural"
    assert parser.info["training"]["files"] == ["masc-train.mrg.gz", "craft-train.mrg.gz"]
    assert "MASC" in parser.info["credit"]["trees"]


@pytest.mark.parametrize(
    ("words", "shape"),
    [
        ("Dogs bark .", "S: NP VP ."),
        ("Babies cry", "S: NP VP"),
        ("Time flies .", "S: NP VP ."),
        ("Close the door .", "S: VP ."),
        ("Book a flight to Boston .", "S: VP ."),
        ("Water plants twice a week .", "S: VP ."),
        ("Stop !", "S: VP ."),
        ("Who left ?", "SBARQ: WHNP SQ ."),
        ("The red car", "NP: DT JJ NN"),
        ("Materials and methods", "NP: NNS CC NNS"),
    ],
)
def test_short_sentences_commands_and_headings(parser, words, shape):
    (top,) = parser.parse(words)
    assert f"{top.label}: {' '.join(child.label for child in top)}" == shape


def test_best_trees_and_a_pickle(parser):
    words = "I saw the man with the telescope ."
    parses = parser.best(words, 5)
    assert len({tree for tree, _ in parses}) == 5 and parses[0].tree == parser.parse(words)
    assert 0.5 < sum(parse.probability for parse in parses) <= 1
    assert pickle.loads(pickle.dumps(parser)).best(words, 5) == parses
    with pytest.raises(ModelError, match="--kind plain"):
        _ = parser.grammar


def test_raw_text_to_brackets_and_to_dependencies(run):
    text = "The dog didn't bark. It slept."
    assert run("grammar", "parse", "--text", text).out.splitlines() == [
        "(ROOT (S (NP (DT The) (NN dog)) (VP (VBD did) (RB n't) (VP (VB bark))) (. .)))",
        "(ROOT (S (NP (PRP It)) (VP (VBD slept)) (. .)))",
    ]
    result = run("grammar", "parse", "--text", text, "--to", "conllu")
    first, _ = depparse.read(io.StringIO(result.out))
    assert first.heads() == [-1, 2, 3, 0, 3, 3, 3]
    assert first.text == "The dog didn't bark."


def test_raw_text_is_split_as_its_treebanks_are(run):
    text = "The wild-type E2f1 mice didn't grow."
    tree = Tree.from_string(run("grammar", "parse", "--text", text).out)
    assert " ".join(tree.words()) == "The wild - type E2f1 mice did n't grow ."
    assert tree.tagged()[2] == ("-", "HYPH")
