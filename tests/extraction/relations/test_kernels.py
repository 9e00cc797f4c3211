import random
from collections import Counter
from math import exp, hypot, prod

import numpy as np
import pytest
from handmade import random_heads, sentence, with_heads
from nltk import edit_distance
from relation_corpus import pair_in

from depparse import InputError, LimitError
from depparse.extraction import (
    CosinePathKernel,
    EditPathKernel,
    ShortestPathKernel,
    shortest_path,
)
from depparse.extraction.relations import gram as gram_kernels


@pytest.fixture
def cases(monkeypatch):
    """Random pairs with their paths, in blocks so small that there are several of each length."""
    monkeypatch.setattr(gram_kernels, "_BLOCK", 4)
    rng, cases = random.Random(1), []
    for _ in range(40):
        parsed = with_heads(random_heads(rng, rng.randint(2, 7)))
        for word in parsed:
            word.form, word.deprel = rng.choice("abc"), rng.choice(["x", "y"])
            word.xpos, word.upos = rng.choice(["NN", "NNS", "_"]), rng.choice(["NOUN", "X"])
        ends = rng.sample(range(1, len(parsed) + 1), 2)
        types = rng.choices(["gene", "drug", None], k=2)
        cases.append((pair_in(parsed, *ends, types), (shortest_path(parsed, *ends), types)))
    return cases


def feature_sets(path, types):
    kinds = [types[0], *[None] * (path.length - 1), types[1]]
    words = zip(path.words, kinds, strict=True)
    sets = [{word.form, word.xpos, word.upos, kind} - {"_", None} for word, kind in words]
    return sets + [{direction} for direction in path.directions]


def shared_features(x, y):
    x, y = feature_sets(*x), feature_sets(*y)
    return prod(len(a & b) for a, b in zip(x, y, strict=True)) if len(x) == len(y) else 0


def normalized(x, y):
    return shared_features(x, y) / (shared_features(x, x) * shared_features(y, y)) ** 0.5


def items(described):
    path, _ = described
    steps = zip(path.relations, path.words[1:], strict=True)
    return [path.words[0].form, *(item for name, word in steps for item in (name, word.form))]


def cosine(x, y):
    x, y = Counter(items(x)), Counter(items(y))
    return sum(x[item] * y[item] for item in x) / hypot(*x.values()) / hypot(*y.values())


def edit(x, y):
    x, y = items(x), items(y)
    return exp(-2 * edit_distance(x, y) / max(len(x), len(y)))


@pytest.mark.parametrize(
    ("kernel", "definition"),
    [
        (ShortestPathKernel(), shared_features),
        (ShortestPathKernel(normalize=True), normalized),
        (CosinePathKernel(), cosine),
        (EditPathKernel(gamma=2), edit),
    ],
)
def test_gram_matrices_follow_the_definitions(kernel, definition, cases):
    pairs, paths = zip(*cases, strict=True)
    expected = np.array([[definition(x, y) for y in paths[:25]] for x in paths])
    assert np.count_nonzero(expected) > 40
    np.testing.assert_allclose(kernel.fit_transform(pairs[:25]), expected[:25])
    np.testing.assert_allclose(kernel.transform(pairs[25:]), expected[25:])
    assert kernel.transform([]).shape == (0, 25)


def test_a_product_worked_by_hand():
    pairs = []
    for noun, tag, place in (("actions", "NNS", "Brcko"), ("arrival", "NN", "Beijing")):
        parsed = sentence(f"his/2/poss {noun}/0/root/NOUN in/2/prep {place}/3/pobj/NOUN")
        for word, xpos in zip(parsed, ["PRP", tag, "IN", "NNP"], strict=True):
            word.xpos = xpos
        pairs.append(pair_in(parsed, 1, 4, ("PERSON", "LOCATION")))
    gram = ShortestPathKernel(collapsed=False).fit_transform(pairs)
    assert gram[0, 1] == 3 * 1 * 1 * 1 * 2 * 1 * 3
    labelled = ShortestPathKernel(collapsed=False, relations=True).fit_transform(pairs)
    assert labelled[0, 1] == 3 * 2 * 1 * 2 * 2 * 2 * 3


def test_the_longest_path_does_not_overflow():
    chain = with_heads(range(302))
    for word in chain:
        word.xpos = word.upos = "X"
    kernel = ShortestPathKernel(relations=True, normalize=True)
    assert kernel.fit_transform([pair_in(chain, 1, 301)])[0, 0] == pytest.approx(1)
    with pytest.raises(LimitError, match="301 edges"):
        kernel.fit([pair_in(chain, 1, 302)])


def test_a_negative_gamma_is_refused(cases):
    with pytest.raises(InputError, match="gamma"):
        EditPathKernel(gamma=-1).fit_transform([cases[0][0]])
