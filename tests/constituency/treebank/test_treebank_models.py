"""The plain, markov and lexicalized models, and the transforms under them."""

import math
from collections import Counter
from itertools import islice

import nltk
import numpy as np
import pytest
from pytest import approx

from depparse import Tree, read_trees
from depparse.constituency import learn
from depparse.constituency.treebank.annotation import annotate, unannotate
from depparse.constituency.treebank.lexicalized.derivation import derive, restore
from depparse.constituency.treebank.lexicalized.estimates import Estimates
from depparse.constituency.treebank.lexicalized.events import STOP, Head, Modifier
from depparse.constituency.treebank.lexicalized.model import events_of
from depparse.constituency.treebank.lexicon import Lexicon
from depparse.constituency.treebank.transforms import binarize, normalize, unbinarize
from depparse.evaluation import evaluate_brackets
from depparse.heads import load_rules


@pytest.fixture(scope="module")
def trees(data):
    return list(read_trees(data / "sample.mrg"))


def check_inverses(trees):
    rules = load_rules()
    for tree in trees:
        clean = normalize(tree)
        assert unannotate(annotate(normalize(tree, functions=True), rules)) == clean
        assert restore(derive(clean, rules)) == clean
        binary = binarize(clean, horizontal=2, head=lambda node: len(node) // 2)
        assert max(map(len, binary.subtrees())) <= 2
        assert unbinarize(binary) == clean


def test_each_transform_has_an_inverse(trees):
    check_inverses(trees)


def test_inverses_on_a_real_treebank(shared):
    check_inverses(islice(read_trees(shared / "data" / "ptb-sample" / "dev.mrg"), 120))


def test_a_bare_word_beside_subtrees_binarises_and_restores():
    tree = Tree.from_string("(S (S 1) + (S 2))")
    assert str(binarize(tree)) == "(S (@S (S 1) +) (S 2))"
    assert unbinarize(binarize(tree)) == tree


def test_category_splits():
    tree = Tree.from_string(
        "(ROOT (S (NP (NP (NNP Ann) (POS 's)) (NN cow)) (VP (VBZ is) (NP-TMP (DT that)))))"
    )
    labels = {node.label for node in annotate(tree, load_rules()).subtrees()}
    assert labels >= {
        "NP base possessive ^NP",
        "VP verb =finite ^S",
        "VBZ be ^VP",
        "NP unary base time ^VP",
        "DT ^NP alone",
    }


def test_plain_weights_are_nltks_maximum_likelihood(trees):
    productions = [rule for tree in trees for rule in normalize(tree).to_nltk().productions()]
    theirs = nltk.induce_pcfg(nltk.Nonterminal("ROOT"), productions).productions()
    ours = learn(trees, kind="plain", rare=0).grammar.rules
    assert {
        (lhs, *(getattr(item, "word", item) for item in rhs)): weight for lhs, rhs, weight in ours
    } == approx({(str(rule.lhs()), *map(str, rule.rhs())): rule.prob() for rule in theirs})


def test_the_lexicon_guesses_from_endings_and_keeps_frequent_words_closed():
    words = [("walking", "VBG"), ("singing", "VBG"), ("cats", "NNS"), ("dogs", "NNS")]
    lexicon = Lexicon.count([[("the", "DT"), word] for word in words] + [[("the", "DT")]] * 200)
    scores = lexicon.scores(["the", "jumping", "hats"])
    assert [lexicon.tags[tag] for tag in scores.argmax(axis=1)] == ["DT", "VBG", "NNS"]
    assert np.isfinite(scores[0]).sum() == 1


def test_head_words_decide_an_attachment():
    noun = "(S (NP (PRP we)) (VP (VBD ate) (NP (NP (NN cake)) (PP (IN with) (NP (NN jam))))))"
    verb = "(S (NP (PRP we)) (VP (VBD ate) (NP (NN cake)) (PP (IN with) (NP (NN cutlery)))))"
    gold = [Tree("ROOT", [Tree.from_string(text)]) for text in (noun, verb)]
    gold[0] = Tree.from_string(str(gold[0]).replace("ate", "saw"))
    lexicalized, markov = (learn(gold * 5, kind=kind) for kind in ("lexicalized", "markov"))
    assert [lexicalized.parse(tree.words()) for tree in gold] == gold
    assert [markov.parse(tree.words()) for tree in gold] != gold


def test_a_lexicalized_parse_has_the_probability_of_its_events(trees):
    parser = learn(trees, kind="lexicalized")
    lexicon, estimates = parser._model._plain._lexicon, parser._model._estimates
    for gold in trees[:12]:
        words = gold.without_traces().words()
        if len(set(words)) < len(words):
            continue
        given_tag = dict(zip(words, np.exp(lexicon.scores(words)), strict=True))
        tree, score = parser.best(words)[0]
        factors = [
            estimates.probability(event, given_tag[event.word][lexicon.tags.index(event.tag)])
            if isinstance(event, Modifier) and event.label != STOP
            else estimates.probability(event)
            for event in events_of(derive(tree, load_rules()))
        ]
        assert score == approx(sum(map(math.log, factors)))


def test_back_off_is_collins_interpolation():
    seen = Counter({Head("VP", "VB", "eat", "VB"): 3, Head("VP", "VB", "go", "VP"): 2})
    widest = (3 + 10 * 1e-4) / (5 + 10)
    with_tag = (3 + 10 * widest) / (5 + 10)
    estimates = Estimates(seen, {})
    assert estimates.probability(Head("VP", "VB", "new", "VB")) == approx(with_tag)
    assert estimates.probability(Head("VP", "VB", "eat", "VB")) == approx((3 + 5 * with_tag) / 8)


@pytest.mark.filterwarnings("ignore:no parse")
def test_accuracy_from_a_few_hundred_real_trees(shared):
    folder = shared / "data" / "ptb-sample"
    train = list(islice(read_trees(folder / "train.mrg"), 400))
    gold = [tree for tree in read_trees(folder / "dev.mrg") if len(tree.words()) <= 14]
    plain, markov, lexicalized = (
        evaluate_brackets(gold, [parser.parse(t.without_traces().words()) for t in gold]).f1
        for parser in (learn(train, kind=kind) for kind in ("plain", "markov", "lexicalized"))
    )
    assert 70 < min(plain, markov) <= max(plain, markov) < lexicalized
