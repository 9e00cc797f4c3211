import math
import operator
import pickle
from itertools import islice

import nltk
import pytest
from pytest import approx
from random_grammars import all_parses, finite_cases, random_grammar, rules_in, sentences

from depparse import InputError, LimitError, Tree
from depparse.constituency import Grammar, NoParseError, Rule, Semiring

ALGORITHMS = ["cky", "earley", "shift-reduce", "recursive-descent", "breadth-first"]
CHARTS = ALGORITHMS[:2]


@pytest.fixture(scope="module")
def cases():
    found = [case for case in finite_cases(range(40)) if len(case[2]) < 60]
    assert sum(len(parses) > 1 for _, _, parses in found) > 50
    return found


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_all_algorithms_agree_with_brute_force(cases, algorithm):
    for grammar, words, expected in cases:
        parses = list(grammar.parses(words, algorithm=algorithm))
        assert len(parses) == len(expected) == grammar.count(words, algorithm=algorithm)
        assert {p.tree: p.probability for p in parses} == approx(expected, rel=1e-9, abs=0)
        scores = [parse.log_probability for parse in parses]
        assert scores == approx(sorted(scores, reverse=True))
        total = grammar.inside(words, algorithm=algorithm)
        assert total == approx(sum(expected.values()), rel=1e-9, abs=0)
        assert grammar.recognize(words, algorithm=algorithm) == bool(expected)


def test_cheapest_parse_and_a_semiring_of_ones_own(cases):
    def cost(rule):
        return len(rule[1]) ** 2 - 1.5

    # Lists of rule sequences: neither sum nor product commutes.
    listing = Semiring([], [()], operator.add, lambda a, b: [x + y for x in a for y in b])
    for grammar, words, expected in cases[::3]:
        listed = grammar.total(words, listing, lambda rule: [(rule[:2],)])
        assert sorted(map(repr, listed)) == sorted(repr(tuple(rules_in(t))) for t in expected)
        if expected:
            tree, least = grammar.cheapest(words, cost)
            assert least == approx(min(sum(map(cost, rules_in(t))) for t in expected))
            assert least == approx(sum(map(cost, rules_in(tree))))


def test_posteriors_and_outside_scores():
    checked = 0
    for seed in range(25):
        grammar = random_grammar(seed, empty=False)
        for words in sentences(4)[-16::3]:
            if not 0 < grammar.count(words) < 200 or weighted_cycle(grammar):
                continue
            parses, chart = all_parses(grammar, words), grammar.chart(words)
            mass = {}
            for tree, probability in parses.items():
                for node, start, end in tree.spans():
                    mass[node.label, start, end] = (
                        mass.get((node.label, start, end), 0) + probability
                    )
            labels, table = chart.posterior_table()
            assert table.sum() == approx(sum(mass.values()) / sum(parses.values()))
            for (label, start, end), weight in mass.items():
                assert chart.posterior(label, start, end) == approx(weight / sum(parses.values()))
                assert table[start, end, labels.index(label)] == chart.posterior(label, start, end)
                inside = chart.cell(start, end)[label]
                assert chart.outside(label, start, end) * inside == approx(weight, rel=1e-9)
                checked += 1
    assert checked > 100


def weighted_cycle(grammar):
    unary = {(rule.lhs, *rule.rhs) for rule in grammar.rules if len(rule.rhs) == 1}
    for _ in range(2):
        unary |= {(a, d) for a, b in unary for c, d in unary if b == c}
    return any(a == b for a, b in unary)


def test_outside_score_of_a_symbol_that_does_not_derive_its_span(example):
    assert example("cow.cfg").chart("the cow eats").outside("Det", 0, 2) == 0
    assert example("cow.cfg").chart("cow cow eats").outside("Det", 0, 1) == 1


def test_cky_and_earley_agree_on_cycles():
    endless = 0
    for seed in range(40):
        grammar = random_grammar(seed)
        for words in sentences(2):
            count = grammar.count(words)
            endless += count == math.inf
            assert count == grammar.count(words, algorithm="earley")
            assert grammar.inside(words) == approx(grammar.inside(words, algorithm="earley"))
            ours, theirs = (grammar.best(words, 5, algorithm=name) for name in CHARTS)
            assert len({parse.tree for parse in ours}) == min(count, 5)
            assert [p.log_probability for p in ours] == approx([p.log_probability for p in theirs])
    assert endless > 20


@pytest.mark.parametrize("algorithm", CHARTS)
def test_sums_over_cycles_have_their_closed_forms(algorithm):
    loop = Grammar.from_string("S -> A [0.5] | 'a' [0.5]\nA -> S [0.4] | 'b' [0.6]")
    assert loop.inside("a", algorithm=algorithm) == approx(0.5 / (1 - 0.2))
    first = [parse.probability for parse in islice(loop.parses("a", algorithm=algorithm), 3)]
    assert first == approx([0.5, 0.1, 0.02])
    # The least root of x = 0.6 x² + 0.4.
    branching = Grammar.from_string("S -> S S [0.6] | [0.4]")
    assert branching.inside([], algorithm=algorithm) == approx(2 / 3)
    assert Grammar.from_string("S -> S | 'a'").inside("a", algorithm=algorithm) == math.inf


def test_a_cycle_that_improves_for_ever_has_no_best_parse():
    grammar = Grammar([Rule("S", ("S",), 2.0), *Grammar.from_string("S -> 'a'").rules])
    with pytest.raises(InputError, match="no parse is best"):
        grammar.parse("a")


def test_best_probability_and_parses_match_nltk():
    compared = 0
    for seed in range(15):
        grammar = random_grammar(seed, empty=False)
        if weighted_cycle(grammar):
            continue
        theirs = nltk.PCFG.fromstring(str(grammar))
        for words in sentences(4)[-16::3]:
            if grammar.recognize(words):
                (best,) = nltk.ViterbiParser(theirs).parse(words)
                assert grammar.best(words)[0].probability == approx(best.prob(), rel=1e-9)
                trees = {Tree.from_nltk(tree) for tree in nltk.ChartParser(theirs).parse(words)}
                assert {parse.tree for parse in grammar.parses(words)} == trees
                compared += 1
    assert compared > 10


def test_two_hundred_words_do_not_underflow():
    grammar = Grammar.from_string("N -> N N [0.001] | 'w' [0.001] | 'v' [0.998]")
    one = 399 * math.log(0.001)
    assert grammar.best(["w"] * 200)[0].log_probability == approx(one)
    catalan = math.comb(398, 199) // 200
    chart = grammar.chart(["w"] * 200)
    assert chart.log_probability == approx(one + math.log(catalan), rel=1e-12)
    assert chart.posterior("N", 77, 78) == approx(1)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_long_recursion_on_either_side(algorithm):
    for text in ["S -> S 'a' | 'a'", "S -> 'a' S | 'a'"]:
        assert Grammar.from_string(text).parse(["a"] * 150, algorithm=algorithm).height() == 150


@pytest.mark.parametrize("algorithm", ALGORITHMS[2:])
def test_backtracking_never_hangs(algorithm, monkeypatch):
    monkeypatch.setattr("depparse.constituency.parsers.search.MAX_SEARCH_STEPS", 20_000)
    with pytest.raises(LimitError, match="gave up"):
        Grammar.from_string("N -> N N | 'w'").count(["w"] * 30, algorithm=algorithm)
    with pytest.raises(InputError, match="S can derive itself"):
        Grammar.from_string("S -> S | 'w'").count("w", algorithm=algorithm)


@pytest.mark.parametrize(
    ("sentence", "cause"),
    [
        ("the dog eats", "lacks 'dog'"),
        ("the eats cow", "does not allow 'eats' as word 2"),
        ("the cow", "run out before S is complete"),
    ],
)
def test_no_parse_comes_with_its_cause(example, sentence, cause):
    with pytest.raises(NoParseError, match=cause):
        example("cow.cfg").parse(sentence)


def test_refusals_past_the_limits():
    with pytest.raises(LimitError, match="501 words"):
        Grammar.from_string("S -> S S | 'a'").count(["a"] * 501)
    wide = Grammar.from_string("\n".join(f"S{n} -> 'a'" for n in range(2000)))
    with pytest.raises(LimitError, match="allows 315"):
        wide.parse(["a"] * 400)


def test_accents_match_however_they_are_composed():
    assert Grammar.from_string("S -> 'cafe\u0301' '\xe9'").count("caf\xe9 e\u0301") == 1


def test_a_used_grammar_can_be_pickled(example):
    grammar = example("fish.pcfg")
    best = grammar.best("people fish", 2)
    assert pickle.loads(pickle.dumps(grammar)).best("people fish", 2) == best


@pytest.mark.filterwarnings("ignore:.*there is no rule")
@pytest.mark.parametrize("name", ["atis", "commandtalk"])
def test_published_parse_counts(shared, name):
    folder = shared / "data" / "grammars"
    grammar = Grammar.read(folder / f"{name}.cfg", "latin-1")
    lines = (folder / f"{name}_sentences.txt").read_text("latin-1").splitlines()
    for line in [line for line in lines if line[:1].isdigit()][:4]:
        count, words = line.split(":", 1)
        assert [grammar.count(words, algorithm=name) for name in CHARTS] == [int(count)] * 2
