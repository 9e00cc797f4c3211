import math
import random

import pytest
from nltk_peers import compare_feature_grammar, feature_parser, our_reading, their_reading

from depparse.errors import InputError
from depparse.formalisms import FeatureGrammar

pytestmark = pytest.mark.filterwarnings("ignore::depparse.errors.DepparseWarning")

BOOK = "discourse drt feat0 feat1 german simple-sem sql0 sql1 storage"
SAMPLES = "bindop chat_pnames event gluesemantics hole np sem0 sem1 sem2 sql"
SHARED = [f"book_grammars/{name}" for name in BOOK.split()]
SHARED += [f"sample_grammars/{name}" for name in SAMPLES.split()]


def check_against_nltk(text):
    compared = list(compare_feature_grammar(text, 3))
    assert [words for words, ours, theirs in compared if ours != theirs] == []
    assert any(ours for _, ours, _ in compared)


@pytest.mark.parametrize("name", SHARED)
def test_shared_grammars_give_nltks_trees_and_meanings(shared, name):
    check_against_nltk((shared / f"data/nltk-grammars/{name}.fcfg").read_text("utf-8"))


def test_the_sample_gives_nltks_trees_and_meanings(data):
    check_against_nltk((data / "grammars/dogs.fcfg").read_text("utf-8"))


def test_the_one_other_shared_grammar_is_refused_by_nltk_too(shared):
    folder = shared / "data/nltk-grammars"
    (path,) = set(folder.glob("*/*.fcfg")) - {folder / f"{name}.fcfg" for name in SHARED}
    with pytest.raises(ValueError, match="Unable to parse line 19"):
        feature_parser(path.read_text("utf-8"))
    with pytest.raises(InputError, match=r":19: .*a function is applied as f\(x\)"):
        FeatureGrammar.read(path)


def random_grammar(rng):
    def value(depth):
        if depth and rng.random() < 0.3:
            return f"[{features('HI', depth - 1) or 'H=a'}]"
        return rng.choice(["a", "b", "?x", "?y"] if depth else ["a", "b", "?z"])

    def features(names, depth):
        return ",".join(f"{name}={value(depth)}" for name in names if rng.random() < 0.5)

    def category():
        return f"{rng.choice('SA')}[{features('FG', 1)}]" + "/A" * (rng.random() < 0.1)

    rules = [f"{category()} -> {category()} {category()}" for _ in range(4)]
    rules += [f"{category()} -> '{word}'" for word in "uvuv"]
    return "\n".join(["%start S", "S -> 'u' 'v'", *rules])


def test_random_grammars_give_nltks_trees():
    parsed = 0
    for seed in range(60):
        rng = random.Random(seed)
        text = random_grammar(rng)
        ours, theirs = FeatureGrammar(text), feature_parser(text)
        words = rng.choices("uv", k=3)
        expected = set(map(their_reading, theirs.parse(words)))
        found = [their_reading(our_reading(tree, str)) for tree, _ in ours.parses(words)]
        assert set(found) == expected, (text, words)
        assert ours.count(words) == len(found)
        parsed += bool(found)
    assert parsed > 20


def test_readings_are_counted_without_building_them(data):
    grammar = FeatureGrammar.read(data / "grammars/dogs.fcfg")
    sentence = "Kim sees a dog" + " in a park" * 30
    assert grammar.count(sentence) == math.comb(62, 31) // 32
    assert len({parse.tree.meaning for parse in grammar.best(sentence, 3)}) == 3


@pytest.mark.parametrize(
    ("rules", "count"),
    [
        # A meaning that a rule tests, itself or by way of another feature, stays in the chart.
        ("S -> A[SEM=<p>]", 1),
        ("S -> B[F=<q>]\nB[F=?s] -> A[SEM=?s]", 1),
        ("S -> A[SEM=[CORE=?c]]", 0),
        ("S -> A", 2),
        # Two rules that make the same tree give one parse.
        ("S[N=?n] -> A[N=?n]\nS[N=sg] -> A[N=sg]", 2),
    ],
)
def test_only_untested_features_leave_the_chart(rules, count):
    grammar = FeatureGrammar(f"%start S\n{rules}\nA[N=sg,SEM=<p>] -> 'a'\nA[N=sg,SEM=<q>] -> 'a'")
    assert grammar.count("a") == len(list(grammar.parses("a"))) == count


def test_a_shared_structure_gains_features_on_both_paths():
    rules = "S -> A[L=[N=sg], R=[N=pl]]\n"
    assert not FeatureGrammar(rules + "A[L=(1)[P=3], R->(1)] -> 'a'").recognize("a")
    assert FeatureGrammar(rules + "A[L=[P=3], R=[P=3]] -> 'a'").recognize("a")


def test_lists_unify_by_position():
    grammar = FeatureGrammar(
        "S[F=?b] -> V[ARGS=[np, ?b]]\nV[ARGS=[np, pp]] -> 'put'\nV[ARGS=[np]] -> 'see'"
    )
    assert str(grammar.parse("put")) == "(S[F=pp] (V[ARGS=[np,pp]] put))"
    assert not grammar.recognize("see")


def test_features_can_count():
    grammar = FeatureGrammar(
        "S -> A[N=?n] B[N=?n] C[N=?n]\n"
        + "".join(f"{x}[N=0] ->\n{x}[N=[S=?n]] -> '{x.lower()}' {x}[N=?n]\n" for x in "ABC")
    )
    assert [grammar.count(list(w)) for w in ("", "aabbcc", "aabbc", "abbcc")] == [1, 1, 0, 0]


def test_a_cycle_has_endless_readings():
    grammar = FeatureGrammar("S[SEM=<-?p>] -> S[SEM=?p]\nS[SEM=<rain>] -> 'rain'")
    assert grammar.count("rain") == math.inf
    assert [p.tree.meaning for p in grammar.best("rain", 3)] == ["rain", "-rain", "--rain"]
