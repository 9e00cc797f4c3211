import itertools
import math
import pickle
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import unseen

from depparse import DepparseWarning, InputError, Tree, read_trees
from depparse.constituency import learn, load
from depparse.constituency.treebank.latent.backbone import read_off
from depparse.constituency.treebank.latent.coarse import likely_forest
from depparse.constituency.treebank.latent.forest import COPY, NOTHING, derivations
from depparse.constituency.treebank.latent.inside_outside import Layout, inside_outside
from depparse.constituency.treebank.plain import estimate
from depparse.constituency.treebank.transforms import binarize, normalize
from depparse.evaluation import evaluate_brackets

SENTENCE = "The child ate the cake with a fork ."
TOY = [
    "(S (NP (N a)) (VP (V a) (NP (NP (N a)) (NP (N a)))))",
    "(S (NP (N a) (N a)) (VP (V a)))",
    "(S (NP (N a)) (VP (V a) (NP (N a)) (NP (N a))))",
    "(S (NP (N a)) (VP (V a) (S (VP (V a)))))",
    "(S (VP (V a) (NP (N a))))",
]


@pytest.fixture(scope="module")
def trees(data):
    return list(read_trees(data / "sample.mrg"))


@pytest.fixture(scope="module")
def parser(trees):
    return learn(trees, cycles=3, product=2)


@pytest.fixture(scope="module")
def toy():
    """A small ambiguous grammar, and all its derivations of four words."""
    backbone, _ = read_off([binarize(normalize(Tree.from_string(text))) for text in TOY])
    return backbone, likely_forest(backbone, np.ones((4, backbone.tags)), 1e-200)


def enumerated(forest):
    """List every derivation as edges in preorder, by recursion."""
    by_parent = defaultdict(list)
    for edge, (parent, left, right, _) in enumerate(forest.edges.tolist()):
        by_parent[parent].append((edge, left, right))

    def expand(item):
        if item == NOTHING or item in forest.leaves:
            return [[]]
        return [
            [edge, *first, *second]
            for edge, left, right in by_parent[item]
            for first, second in itertools.product(expand(left), expand(right))
        ]

    return expand(int(forest.goals[0]))


def test_the_unpruned_forest_holds_the_trees_of_the_plain_grammar(toy):
    backbone, forest = toy
    words = ["a"] * 4
    found = [backbone.tree(forest, derivation, words) for derivation in enumerated(forest)]
    plain = estimate(map(Tree.from_string, TOY), rare=0)
    assert len(found) > 10
    assert Counter(found) == Counter(parse.tree for parse in plain.best(words, 1000))


def test_pruning_drops_only_unlikely_derivations(toy):
    backbone, whole = toy

    def weights(forest):
        return {
            backbone.tree(forest, derivation, "aaaa"): math.prod(
                backbone.weights[rule] for rule in forest.edges[derivation, 3] if rule != COPY
            )
            for derivation in enumerated(forest)
        }

    every, kept = weights(whole), weights(likely_forest(backbone, np.ones((4, 2)), 0.05))
    likely = {tree for tree, weight in every.items() if weight > 0.05 * sum(every.values())}
    assert set() < likely <= set(kept) < set(every)


@pytest.mark.parametrize("seed", range(3))
def test_posteriors_against_brute_force(toy, seed):
    backbone, forest = toy
    random = np.random.default_rng(seed)
    sizes = np.concatenate([random.integers(1, 4, backbone.goal), [1, 1]])
    layout = Layout.of(backbone.rules, sizes)
    weights = random.random(layout.offsets[-1], np.float32)
    emissions = random.random((len(forest.leaves), 3), np.float32)
    emissions[np.arange(3) >= sizes[forest.symbols[forest.leaves], None]] = 0

    def weight(derivation):
        inside = {NOTHING: np.ones(1)}
        for leaf, row in zip(forest.leaves, emissions, strict=True):
            inside[leaf] = row[: sizes[forest.symbols[leaf]]]
        for parent, left, right, rule in forest.edges[derivation[::-1]]:
            inside[parent] = inside[left]
            if rule != COPY:
                block = weights[slice(*layout.offsets[rule : rule + 2])]
                inside[parent] = block.reshape(layout.shapes[rule]) @ inside[right] @ inside[left]
        return inside[forest.goals[0]][0]

    expected, total = np.zeros(len(forest.edges)), 0.0
    for derivation in enumerated(forest):
        expected[derivation] += weight(derivation)
        total += weight(derivation)
    counts = np.zeros_like(weights)
    found = inside_outside(forest, layout, weights, emissions, counts)
    assert found.log_likelihood == pytest.approx(math.log(total), abs=1e-4)
    assert found.edges == pytest.approx(expected / total, abs=1e-5)
    rules = forest.edges[:, 3]
    uses = np.bincount(rules[rules != COPY], expected[rules != COPY], len(backbone.rules)) / total
    assert np.add.reduceat(counts * weights, layout.offsets[:-1]) == pytest.approx(uses, abs=1e-4)


def test_derivations_come_best_first(toy):
    _, forest = toy
    scores = np.random.default_rng(0).normal(size=len(forest.edges))
    expected = np.sort([scores[derivation].sum() for derivation in enumerated(forest)])[::-1]
    found = list(derivations(forest, scores))
    assert sorted(derivation for derivation, _ in found) == sorted(enumerated(forest))
    assert [score for _, score in found] == pytest.approx(expected - np.logaddexp.reduce(expected))


def test_states_learn_what_the_labels_hide():
    """The preposition decides the attachment, and the labels do not show which one it is."""
    start = "(S (NP (N cows)) (VP (V eat) "
    noun = Tree.from_string(start + "(NP (NP (N hay)) (PP (P of) (NP (N farms))))))")
    verb = Tree.from_string(start + "(NP (N hay)) (PP (P on) (NP (N farms)))))")
    for kind, right in ("plain", 1), ("latent", 2):
        parser = learn([noun, verb] * 20, kind=kind)
        assert sum(parser.parse(t.words()).unwrapped() == t for t in (noun, verb)) == right
    for tree in noun, verb:
        new = Tree.from_string(str(tree).replace("cows", "farms"))
        assert parser.parse(new.words()).unwrapped() == new


def test_fits_its_training_trees(parser, trees):
    parses = [parser.parse(tree.without_traces().words()) for tree in trees]
    assert evaluate_brackets(trees, parses).f1 > 95
    assert parser.parse(unseen.TREE.words()) == unseen.TREE


def test_k_best_are_distinct_and_ordered(parser):
    words = "The zorblat ate a cake of oats in May ."
    parses = parser.best(words, 5)
    scores = [parse.log_probability for parse in parses]
    assert len({parse.tree for parse in parses}) == len(parses) > 1
    assert scores == sorted(scores, reverse=True)
    assert sum(parse.probability for parse in parses) <= 1 + 1e-9
    assert parses[0].tree == parser.parse(words)
    assert all(parse.tree.words() == words.split() for parse in parses)


def test_saved_pickled_and_threaded_parsers_agree(parser, trees, tmp_path):
    sentences = [tree.without_traces().words() for tree in trees[:10]]
    expected = [parser.best(words, 3) for words in sentences]
    parser.save(tmp_path / "latent.grammar")
    for copy in load(tmp_path / "latent.grammar"), pickle.loads(pickle.dumps(parser)):
        with ThreadPoolExecutor(3) as pool:
            assert list(pool.map(copy.best, sentences, itertools.repeat(3))) == expected


def test_the_seed_fixes_the_file(trees, tmp_path):
    files = []
    for seed in (1, 1, 2):
        learn(trees[:10], cycles=1, seed=seed).save(tmp_path / "g")
        files.append((tmp_path / "g").read_bytes())
    assert files[0] == files[1] != files[2]


@pytest.mark.parametrize(
    "text",
    [
        "(N cows)",
        "(ROOT cows)",
        "(S (S 1) + (S 2))",
        "(A (B (C (D (E e)))))",
        "(S (@ @you) (V go) (N home))",
        "( (NP (N hay)) (NP (N oats)) (. .))",
    ],
)
def test_a_treebank_of_one_odd_tree(text):
    tree = Tree.from_string(text)
    assert learn([tree]).parse(tree.words()).unwrapped() == normalize(tree).unwrapped()


def test_a_sentence_past_the_limit_is_parsed_in_pieces(parser):
    words = ("The child ate the cake . " * 70).split()[:419]
    with pytest.warns(DepparseWarning, match="over the limit of 200"):
        assert parser.parse(words).words() == words


@pytest.mark.parametrize("options", [{"cycles": 0}, {"cycles": 7}, {"product": 0}, {"product": 33}])
def test_options_out_of_range(trees, options):
    with pytest.raises(InputError, match="must be from 1 to"):
        learn(trees, **options)


def test_a_file_of_format_1_still_opens(fixtures):
    first, second = load(fixtures / "format-1/latent.grammar").best(SENTENCE, 2)
    assert str(first.tree) == (
        "(ROOT (S (NP (DT The) (NN child)) (VP (VBD ate) (NP (DT the) (NN cake))"
        " (PP (IN with) (NP (DT a) (NN fork)))) (. .)))"
    )
    assert second.log_probability == pytest.approx(-14.505, abs=0.01)
