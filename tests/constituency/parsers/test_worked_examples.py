"""Textbook grammars, with the values worked out by hand."""

import math

import pytest
from pytest import approx

from depparse import DepparseWarning
from depparse.constituency import Grammar

ALGORITHMS = ["cky", "earley", "shift-reduce", "recursive-descent", "breadth-first"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(
    ("name", "sentence", "count", "best", "second", "total", "phrase"),
    [
        ("rods.pcfg", "people fish tanks with rods", 2, 0.0008232, 0.00024696, 0.00107016,
         "(VP (V fish) (NP (N tanks)) (PP"),
        ("fish.pcfg", "fish people fish tanks", 6, 0.00018522, 0.000012348, 0.0002053884,
         "(S (NP (NP (N fish)) (NP (N people))) (VP (V fish) (NP (N tanks))))"),
        ("cake.pcfg", "the child ate the cake with the fork", 2, 8.1648e-05, 5.4432e-05, 1.3608e-04,
         "(VP (VP (V ate)"),
    ],
)  # fmt: skip
def test_probabilities(example, algorithm, name, sentence, count, best, second, total, phrase):
    grammar = example(name)
    assert grammar.count(sentence, algorithm=algorithm) == count
    assert grammar.inside(sentence, algorithm=algorithm) == approx(total, rel=1e-9)
    parses = grammar.best(sentence, 2, algorithm=algorithm)
    assert [parse.probability for parse in parses] == approx([best, second], rel=1e-9)
    assert phrase in str(grammar.parse(sentence, algorithm=algorithm))


def test_viterbi_cell(example):
    chart = example("fish.pcfg").chart("fish people fish tanks", viterbi=True)
    assert chart.cell(0, 2) == approx({"NP": 0.0049, "VP": 0.105, "S": 0.0105})
    assert "VP 0.105" in str(chart)


def test_weights_that_do_not_sum_to_one(example):
    with pytest.warns(DepparseWarning, match=r"do not sum to one for VP \(1.3\)"):
        grammar = example("weights.pcfg")
    found = [parse.probability for parse in grammar.parses("she eats cake with a fork")]
    assert found == approx([7.84e-07, 2.24e-07], rel=1e-9)


def test_an_empty_rule_stays_in_the_parse(example):
    grammar = example("empty.cfg")
    assert str(grammar.cheapest("fish")[0]) == "(S (NP) (VP (V fish) (NP)))"
    assert grammar.count("fish") == math.inf
    normal = grammar.to_cnf()
    for sentence in ["fish", "people fish with", "with", "rods", "fish rods with tanks"]:
        assert normal.recognize(sentence) == grammar.recognize(sentence) == ("fish" in sentence)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_catalan_numbers(example, algorithm):
    grammar = example("compound.cfg")
    counts = [grammar.count(["Salt"] * n, algorithm=algorithm) for n in range(1, 9)]
    assert counts == [1, 1, 2, 5, 14, 42, 132, 429]
    assert len(set(grammar.parses("Salt Lake City mayor", algorithm=algorithm))) == 5


@pytest.mark.parametrize("algorithm", ["cky", "earley"])
def test_a_hundred_nouns(algorithm):
    count = Grammar.from_string("N -> N N | 'w'").count(["w"] * 100, algorithm=algorithm)
    assert count == math.comb(198, 99) // 100


def moves(grammar, algorithm):
    lines = []
    grammar.parse("the cow eats", algorithm=algorithm, trace=lines.append)
    return ", ".join(" ".join(line.split()[:2]) for line in lines)


def test_shift_reduce_moves(example):
    assert moves(example("cow.cfg"), "shift-reduce") == (
        "shift the, reduce Det, shift cow, reduce N, reduce NP, "
        "shift eats, reduce V, reduce VP, reduce S"
    )


def test_recursive_descent_moves(example):
    assert moves(example("cow.cfg"), "recursive-descent") == (
        "start [S], expand S, expand NP, expand Det, match the, expand N, match cow, "
        "expand VP, expand V, match eats"
    )
