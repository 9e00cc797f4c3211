import math
import random
from collections import Counter, defaultdict
from functools import cache
from itertools import product

import pytest

from depparse import Tree
from depparse.constituency import Grammar
from depparse.formalisms import TreeAdjoiningGrammar, TreeSubstitutionGrammar

pytestmark = pytest.mark.filterwarnings("ignore::depparse.errors.DepparseWarning")


def strings(letters, longest):
    return (list(s) for length in range(longest + 1) for s in product(letters, repeat=length))


def test_exactly_as_many_as_bs_and_cs(data):
    grammar = TreeAdjoiningGrammar.read(data / "grammars/anbncn.tag")
    for words in [*strings("abc", 6), *(sorted(s) for s in strings("abc", 9) if s == sorted(s))]:
        n = len(words) // 3
        assert grammar.count(words) == (words == list("a" * n + "b" * n + "c" * n))
    assert grammar.count(list("a" * 20 + "b" * 20 + "c" * 20)) == 1


def test_exactly_the_copy_language(data):
    grammar = TreeAdjoiningGrammar.read(data / "grammars/copy.tag")
    for words in strings("ab", 8):
        half = len(words) // 2
        assert grammar.count(words) == (words[:half] == words[half:])


def test_derived_and_derivation_trees(data):
    grammar = TreeAdjoiningGrammar.read(data / "grammars/adverbs.tag")
    tree = grammar.parse("Sandy thinks Kim does like cake")
    assert str(tree) == (
        "(S (NP Sandy) (VP (V thinks) (S (NP Kim) (VP (Aux does) (VP (V like) (NP (N cake)))))))"
    )
    assert str(tree.derivation) == "(like (thinks@0 (sandy@1)) (kim@1) (does@2) (cake@2.2))"
    for wrong in "Kim like cake", "Kim really like cake", "Kim really does like cake":
        assert not grammar.recognize(wrong)


def random_trees(rng, adjoining):
    """Return {name: (tree, weight)}. A tree is (label, constraint, children), or a leaf's text."""

    def grow(label, leaves):
        constraint = rng.choice(["", "", "", "@NA", "@OA", f"@SA{{{label}1}}"]) * adjoining
        if len(leaves) > 1 and rng.random() < 0.6:
            start = rng.randrange(len(leaves))
            end = rng.randint(start + 1, len(leaves))
            leaves = [*leaves[:start], grow(rng.choice("SA"), leaves[start:end]), *leaves[end:]]
        return label, constraint, tuple(leaves)

    trees = {}
    for label, number in product("SA", range(4)):
        leaves = [rng.choice("ab"), *rng.choices(["S↓", "A↓", "a", "ε"], k=rng.randint(0, number))]
        leaves += [f"{label}*"] * (adjoining and number % 2)
        tree = grow(label, rng.sample(leaves, len(leaves)))
        known = [spelled(other).replace(" ε", "") for other, _ in trees.values()]
        if (adjoining and number == 1) or spelled(tree).replace(" ε", "") not in known:
            trees[f"{label}{number}"] = tree, rng.choice([0.2, 0.5, 0.7])
    return trees


def spelled(node):
    return (
        node if isinstance(node, str) else f"({node[0]}{node[1]} {' '.join(map(spelled, node[2]))})"
    )


def enumerate_derivations(trees, longest):
    """Rewrite trees from the top down. Yield (derived text, number of words, weight)."""

    @cache
    def whole(label, auxiliary, room, only=None):
        return [
            (text, size, weight * own)
            for name, (tree, own) in trees.items()
            if tree[0] == label and ("*" in spelled(tree)) == auxiliary and only in (None, name)
            for text, size, weight in (expand(tree, room, room - 1) if room > 0 else ())
        ]

    def expand(node, room, inner):
        """`inner` is the room for any tree put in, which is less as each tree has a word."""
        if isinstance(node, str):
            if node[-1] == "↓":
                return whole(node[0], False, inner)
            return [("*", 0, 1)] if node[-1] == "*" else [(node.strip("ε"), node != "ε", 1)]
        label, constraint, children = node
        below = [("", 0, 1)]
        for child in children:
            below = [
                (f"{text} {more}".rstrip(), size + added, weight * factor)
                for (text, size, weight), (more, added, factor) in product(
                    below, expand(child, room, inner)
                )
                if size + added <= room
            ]
        plain = [(f"({label}{text})", size, weight) for text, size, weight in below]
        only = constraint[4:-1] or None
        around = [] if constraint == "@NA" else whole(label, True, inner, only)
        return plain * (constraint != "@OA") + [
            (outer.replace("*", text), size + added, weight * factor)
            for (text, size, weight), (outer, added, factor) in product(plain, around)
            if size + added <= room
        ]

    return whole("S", False, longest)


@pytest.mark.parametrize("formalism", [TreeSubstitutionGrammar, TreeAdjoiningGrammar])
def test_random_grammars_against_brute_force(formalism):
    total = 0
    for seed in range(25):
        trees = random_trees(random.Random(seed), formalism is TreeAdjoiningGrammar)
        text = "\n".join(f"{name}: {spelled(tree)} [{w}]" for name, (tree, w) in trees.items())
        grammar = formalism(text)
        expected = defaultdict(list)
        for derived, _, weight in enumerate_derivations(trees, 4):
            expected[tuple(Tree.from_string(derived).words())].append((derived, round(weight, 12)))
        how = {"algorithm": "earley"} if formalism is TreeSubstitutionGrammar else {}
        for words in strings("ab", 4):
            wanted, parses = expected[tuple(words)], list(grammar.parses(words, **how))
            found = [(str(parse.tree), round(parse.probability, 12)) for parse in parses]
            assert Counter(found) == Counter(wanted), (text, words)
            assert [w for _, w in found] == sorted((w for _, w in wanted), reverse=True)
            assert len({parse.tree.derivation for parse in parses}) == len(wanted)
            assert grammar.count(words, **how) == len(wanted)
            assert grammar.inside(words, **how) == pytest.approx(sum(w for _, w in wanted))
            total += len(wanted)
    assert total > 150


def test_a_tsg_is_restored_from_its_written_cfg(data):
    grammar = TreeSubstitutionGrammar.read(data / "grammars/idioms.tsg")
    parses = Grammar.from_string(str(grammar.to_cfg())).best("Kim kicked the bucket", 5)
    assert [parse.probability for parse in parses] == pytest.approx([0.08, 0.036])
    idiom, literal = (grammar.restore(parse.tree) for parse in parses)
    assert (
        idiom
        == literal
        == Tree.from_string("(S (NP Kim) (VP (V kicked) (NP (Det the) (N bucket))))")
    )
    assert str(idiom.derivation) == "(clause (kim@1) (idiom@2))"
    assert str(literal.derivation) == "(clause (kim@1) (kicked@2 (the@2 (bucket@2))))"


def test_trees_that_differ_only_in_empty_words_are_one():
    grammar = TreeSubstitutionGrammar("(S a ε) [0.25]\n(S a) [0.5]")
    assert (grammar.count("a"), grammar.inside("a")) == (1, pytest.approx(0.75))


def test_adjoining_nothing_has_no_end():
    grammar = TreeAdjoiningGrammar("(S a)\n(S S*)")
    assert grammar.count("a") == math.inf
    assert [str(parse.tree) for parse in grammar.best("a", 2)] == ["(S a)", "(S (S a))"]


@pytest.mark.parametrize(
    "text",
    [
        "(S NP↓ (VP (V eat))) [0.5]\n(NP cows) [0.25]",
        "(S NP! (VP (V 'eat'))) 0.5\n(NP “cows”) 1/4 # a comment",
        "0.5\t(S (NP) (VP (V eat)))\n.25\t(NP cows)",
        "start: S\ninitial a = (S NP\n  (VP (V eat)))  [ 5e-1 ];\ninitial b (NP cows) [0.25];",
        "% start S\nalpha1 [0.5] (S (NP ) (VP (V eat))) alpha2: 0.25 (NP cows)",
    ],
)
@pytest.mark.parametrize("formalism", [TreeSubstitutionGrammar, TreeAdjoiningGrammar])
def test_spellings_of_a_tree(formalism, text):
    ((tree, score),) = formalism(text).parses("cows eat")
    assert (str(tree), math.exp(score)) == ("(S (NP cows) (VP (V eat)))", pytest.approx(0.125))


@pytest.mark.parametrize("mark", ["@{}", "_{}", "[{}]", "/{}", ":{}", "{{{}}}"])
def test_spellings_of_a_constraint(mark):
    def language(constraint):
        null = mark.format("NA")
        grammar = TreeAdjoiningGrammar(
            f"(S{mark.format(constraint)} a)\nx: (S{null} S*{null} b)\ny: (S{null} (S{null}*) c)"
        )
        return [words for words in ("a", "a b", "a c", "a b c") if grammar.recognize(words)]

    assert language("NA") == ["a"]
    assert language("OA") == language("OA(x, y)") == ["a b", "a c"]
    assert language("SA{x}") == language("SA(x)") == language("SA:x") == ["a", "a b"]
