from collections import Counter
from itertools import groupby, pairwise

import pytest
from pytest import approx
from random_grammars import finite_cases, random_grammar, rules_in, sentences

from depparse import DepparseWarning, InputError
from depparse.constituency import Grammar, reestimate


def test_one_round_gives_the_counts_of_brute_force():
    for grammar, cases in groupby(finite_cases(range(30), longest=3), lambda case: case[0]):
        counts, totals, corpus = Counter(), Counter(), []
        for _, words, parses in cases:
            times = 1 + len(words) % 2
            corpus += [words] * times * bool(parses)
            for tree, probability in parses.items():
                for rule in rules_in(tree):
                    counts[rule] += times * probability / sum(parses.values())
                    totals[rule[0]] += times * probability / sum(parses.values())
        learned = reestimate(grammar, corpus, iterations=1).grammar
        for old, (lhs, rhs, weight) in zip(grammar.rules, learned.rules, strict=True):
            assert weight == approx(counts[lhs, rhs] / totals[lhs] if totals[lhs] else old.weight)


def test_likelihood_never_falls_even_with_cycles():
    for seed in range(25):
        grammar = random_grammar(seed)
        corpus = [words for words in sentences(3) if grammar.recognize(words)]
        learned, history = reestimate(grammar, corpus, iterations=6, tolerance=-1)
        assert len(history) == 7
        assert all(after >= before - 1e-7 for before, after in pairwise(history))
        assert history[-1] == approx(sum(learned.inside(words, log=True) for words in corpus))


def test_a_seed_lets_equal_symbols_grow_apart():
    grammar = Grammar.from_string("S -> A A | B B\nA -> 'a' | 'b'\nB -> 'a' | 'b'")
    corpus = ["a a", "b b"]
    assert reestimate(grammar, corpus).grammar.inside("a a") == approx(0.25)
    assert reestimate(grammar, corpus, seed=1).grammar.inside("a a") == approx(0.5, abs=1e-3)


def test_sentences_with_no_parse(example):
    with pytest.warns(DepparseWarning, match="left out 2 of 3 .* lacks 'dog'"):
        reestimate(example("cow.cfg"), ["the cow eats", "dog", "dog"])
    with pytest.raises(InputError, match="no sentence has a parse"):
        reestimate(example("cow.cfg"), ["cow"])
    with pytest.raises(InputError, match="no sentences"):
        reestimate(example("cow.cfg"), [])
