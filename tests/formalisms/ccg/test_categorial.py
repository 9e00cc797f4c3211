import math
import random
import re
from functools import cache

import pytest
from ccg_treebank import gold_derivations, replay
from nltk_peers import compare_lexicon

from depparse.errors import DepparseWarning
from depparse.formalisms import CategorialGrammar
from depparse.formalisms.ccg import combinators
from depparse.formalisms.ccg.categories import Atom
from depparse.formalisms.ccg.lexicon import read_lexicon
from depparse.formalisms.logic.notation import format_term

pytestmark = pytest.mark.filterwarnings("ignore::depparse.errors.DepparseWarning")

LEXICONS = {
    "ccg-1": ["that is the dough which you will eat without cooking", "I and you will eat that"],
    "ccg-2": ["I will cook and might eat the mushrooms and parsnips"],
    "ccg-3": ["articles which I will file and forget without reading"],
    "ccg-4": ["el ministro anunció pero el presidente desmintió la nueva ley"],
    **{f"ccg_semantics-{number}": [] for number in range(1, 10)},
}


def check_against_nltk(text, sentences, longest):
    accepted = set()
    for words, ours, theirs in compare_lexicon(text, 6, longest, sentences):
        assert set(ours) == theirs, words
        assert len(set(ours)) == len(ours) or len(set(words)) < len(words), words
        accepted |= {" ".join(words)} if ours else set()
    assert accepted >= set(sentences)
    return accepted


@pytest.mark.parametrize("name", LEXICONS)
def test_shared_lexicons_give_nltks_meanings_once_each(shared, name):
    text = (shared / f"data/nltk-grammars/ccg/{name}.lex").read_text("utf-8")
    sentences = check_against_nltk(text, LEXICONS[name], 4)
    assert sentences or name[-1] in "789"  # these have verbs alone


def test_the_sample_gives_nltks_meanings_once_each(data):
    text = re.sub(r"\{.*", "", (data / "grammars/cooks.lex").read_text("utf-8"))
    check_against_nltk(text, ["Kim eats slowly the fish that Sandy cooks"], 4)


def all_meanings(lexicon, words):
    """Every derivation under the standard rules, with no normal form."""
    entries = [entry for word in words for entry in lexicon.entries[word]]
    targets = combinators.raising_targets(entry.category for entry in entries)

    @cache
    def span(start, end):
        found = set(lexicon.entries[words[start]]) if end == start + 1 else set()
        for middle in range(start + 1, end):
            for left, f in span(start, middle):
                for right, g in span(middle, end):
                    for category, used in combinators.combine(left, right, True):
                        found.add((category, combinators.meaning_of(used, [f, g])))
        for atom, meaning in list(found):
            for functor in (functor for functor in targets if functor.argument == atom):
                category, used = combinators.raise_over(atom, functor)
                found.add((category, combinators.meaning_of(used, [meaning])))
        return found

    return {format_term(m) for category, m in span(0, len(words)) if category == Atom("S")}


def random_categories(rng, category, length):
    """Split a category into those of some words, by application, and then perhaps swap two."""
    if length == 1:
        return [category]
    split, argument = rng.randrange(1, length), rng.choice(["S", "A", "B", "(S\\A)", "(S/B)"])
    mark = rng.choice(["", "", "", "", ".", ","])
    pair = f"({category}/{mark}{argument})", argument
    pair = rng.choice([pair, (argument, f"({category}\\{mark}{argument})")])
    return random_categories(rng, pair[0], split) + random_categories(rng, pair[1], length - split)


def test_the_normal_form_keeps_each_meaning_once():
    readings = 0
    for seed in range(60):
        rng = random.Random(seed)
        categories = random_categories(rng, "S", 5)
        place = rng.randrange(8)
        categories[place : place + 2] = categories[place : place + 2][::-1]
        words = [f"word{number}" for number in range(5)]
        entries = (f"{w} => {c} {{{w}}}" for w, c in zip(words, categories, strict=True))
        text = "\n".join(["%rules standard", ":- S, A, B", *entries])
        trees = [tree for tree, _ in CategorialGrammar(text).parses(words)]
        assert {t.meaning for t in trees} == all_meanings(read_lexicon(text, None), words), text
        # Raising can still reach one meaning twice, by way of crossed composition of degree two.
        found = [tree.meaning for tree in trees if "B2x" not in str(tree)]
        assert len(set(found)) == len(found), text
        readings += len(found)
    assert readings > 30


@pytest.mark.parametrize("rules", ["nltk", "standard"])
def test_counts_are_of_readings(data, rules):
    grammar = CategorialGrammar(f"%rules {rules}\n" + (data / "grammars/cooks.lex").read_text())
    assert grammar.count("Kim cooks and eats the fish") == 1
    chain = CategorialGrammar(f"%rules {rules}\n:- S\nl => S/S\ns => S\nr => S\\S")
    assert chain.count("l " * 12 + "s" + " r" * 12) == math.comb(24, 12)


def test_coordination_and_the_standard_rules():
    text = ":- S, NP\nKim => NP\nSam => NP\nand => conj\nsleep => S[dcl]\\NP\nnow => S\\S\n"
    assert not CategorialGrammar(text).recognize("Kim sleep")  # NLTK's goal has no features
    grammar = CategorialGrammar("%rules standard\n" + text)
    assert grammar.count("Kim and Sam sleep") == 1
    assert grammar.parse("Kim sleep now").label == "S[dcl]:<"


def test_a_slash_taken_for_its_opposite_is_marked_and_can_be_forbidden():
    text = ":- N, S, NP\ncake => N\nthat => (N\\N)/(S/NP)\nfell => S\\NP\n"
    with pytest.warns(DepparseWarning, match="%rules standard"):
        assert CategorialGrammar(text).parse("cake that fell")[1].label == "N\\N:>?"
    assert not CategorialGrammar("%rules standard\n" + text).recognize("cake that fell")


def test_a_slash_taken_for_its_opposite_is_a_last_resort(data):
    text, sentence = (data / "grammars/cooks.lex").read_text(), "Kim eats the fish in the pan"

    def eaters(grammar):
        return [re.search(r"eat\((\w+)", p.tree.meaning)[1] for p in grammar.parses(sentence)]

    assert eaters(CategorialGrammar(text)) == ["kim", "kim"]
    assert "iota" in eaters(CategorialGrammar("%rules nltk\n" + text))  # the fish


@pytest.mark.parametrize("language", ["en", "de"])
def test_gold_steps_are_licensed_and_gold_meanings_found(shared, language):
    derivations = gold_derivations(shared / f"data/ccg/{language}-dev.parse.tags")
    assert [replay(derivation)[1] for derivation in derivations] == [True] * 50


def test_a_step_that_no_rule_licenses_is_noticed():
    with pytest.raises(ValueError, match="no rule licenses"):
        replay(("fa", "s", [("t", "s/np", []), ("t", "n", [])]))
