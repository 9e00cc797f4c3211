"""The textbook's versions find what the kernels find, and the docs show them as they are."""

import inspect

import numpy as np
import pytest
from random_grammars import random_grammar, sentences

from depparse.constituency.parsers.cky import plain_cky
from depparse.decoders.chu_liu_edmonds import chu_liu_edmonds, plain_chu_liu_edmonds
from depparse.decoders.eisner import eisner, plain_eisner, plain_eisner_chart


@pytest.mark.parametrize("single_root", [False, True])
@pytest.mark.parametrize(
    ("plain", "kernel"), [(plain_chu_liu_edmonds, chu_liu_edmonds), (plain_eisner, eisner)]
)
def test_the_same_dependency_tree(plain, kernel, single_root):
    rng = np.random.default_rng(0)
    for size in rng.integers(2, 14, 150):
        scores = rng.normal(size=(size, size))
        scores += rng.choice([0, 0.9]) * scores.T  # which makes cycles within cycles
        # Arcs to the next word stay allowed, so there is always a tree.
        scores[(rng.random(scores.shape) < 0.2) & (np.eye(size, k=1) == 0)] = -np.inf
        arcs = {
            (head, word): score - 1000 * (single_root and head == 0)
            for (head, word), score in np.ndenumerate(scores)
            if word not in (0, head) and score > -np.inf
        }
        heads = kernel(scores, single_root=single_root).tolist()
        assert plain(arcs) == dict(enumerate(heads[1:], 1))


def test_the_same_constituency_parse():
    parsed = 0
    for seed in range(12):
        grammar = random_grammar(seed, empty=False).to_cnf()
        weights = {(rule.lhs, tuple(map(str, rule.rhs))): rule.weight for rule in grammar.rules}
        for words in sentences(4)[1:]:
            found, best = plain_cky(grammar.rules, grammar.start, words), grammar.best(words)
            assert (found is None) == (not best)
            if found:
                # Trees may tie, so the plain one is scored afresh and not compared.
                probability, tree = found
                used = [
                    weights[node.label, tuple(getattr(c, "label", repr(c)) for c in node)]
                    for node in tree.subtrees()
                ]
                assert [probability, np.prod(used)] == pytest.approx([best[0].probability] * 2)
                assert tree.words() == words
                parsed += 1
    assert parsed > 50


@pytest.mark.parametrize(
    "plain", [plain_chu_liu_edmonds, plain_eisner, plain_eisner_chart, plain_cky]
)
def test_the_docs_show_the_code(plain, data):
    assert inspect.getsource(plain) in (data.parent / "docs/textbook.md").read_text("utf-8")
