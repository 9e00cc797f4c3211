import nltk
import pytest
from pytest import approx
from random_grammars import random_grammar, sentences

from depparse import InputError
from depparse.constituency import Grammar, Terminal


@pytest.mark.filterwarnings("error")  # weights must still sum to one
def test_saved_normal_form_keeps_every_probability():
    for seed in range(40):
        grammar = random_grammar(seed)
        normal = Grammar.from_string(str(grammar.to_cnf()))
        for lhs, rhs, _ in normal.rules:
            shape = [isinstance(item, Terminal) for item in rhs]
            assert shape in ([True], [False, False]) or (lhs == normal.start and not rhs)
        for words in sentences(3):
            assert normal.inside(words) == approx(grammar.inside(words), rel=1e-6, abs=0)


def test_normal_form_without_weights_keeps_the_language():
    for seed in range(20):
        grammar = Grammar(random_grammar(seed).rules, weighted=False)
        normal = grammar.to_cnf()
        assert not normal.weighted
        assert all(normal.recognize(words) == grammar.recognize(words) for words in sentences(3))


def test_nltk_reads_the_normal_form(example):
    theirs = nltk.PCFG.fromstring(str(example("fish.pcfg").to_cnf()))
    assert theirs.is_chomsky_normal_form()
    parses = nltk.InsideChartParser(theirs).parse(["fish", "people", "fish", "tanks"])
    assert sum(tree.prob() for tree in parses) == approx(0.0002053884)


def test_a_grammar_with_no_sentence_is_refused():
    with pytest.raises(InputError, match="derives no sentence"):
        Grammar.from_string("S -> S 'a'").to_cnf()
