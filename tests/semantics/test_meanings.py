"""Whatever the tree, a meaning is closed and well formed, and accounts for every word."""

import random
import re
from itertools import product

import pytest
from nltk.sem import Assignment, Expression, Model, Valuation

import depparse
from depparse import InputError, Sentence, Word
from depparse.extraction import triples
from depparse.semantics import meaning
from depparse.semantics.fol import symbol
from depparse.support.text_metrics import cells


def closed(found):
    return not Expression.fromstring(found.to_fol()).free()


def test_every_sentence_of_ewt_dev(shared):
    for sentence in depparse.read(shared / "data/ud/en_ewt-ud-dev.conllu"):
        found = meaning(sentence)
        assert closed(found), sentence.text
        assert not any("limit" in reason for _, reason in found.uncovered), sentence.text


def sources(box):
    for condition in box["conditions"]:
        yield condition["word"]
        for inner in condition.get("boxes", ()):
            yield from sources(inner)


def random_tree(chance, length):
    forms = "every no the any not or nor neither if unless who it his himself without be by all x"
    labels = (
        "nsubj nsubj:pass csubj obj iobj obl nmod nmod:poss det case cc cc:preconj conj conj "
        "advmod amod acl acl:relcl advcl ccomp xcomp mark cop aux aux:pass appos compound flat"
    )
    tags = ["NOUN", "VERB", "PROPN", "PRON", "ADJ", "DET", "ADP"]
    order = chance.sample(range(1, length + 1), length)
    words = []
    for place, number in enumerate(order):
        form, head = chance.choice(forms.split()), chance.choice(order[:place][-4:] or [0])
        label = chance.choice(labels.split()) if head else "root"
        words.append(Word(number, form, form, chance.choice(tags), head=head, deprel=label))
    return Sentence(sorted(words, key=lambda word: word.id))


def test_random_trees():
    chance = random.Random(0)
    for _ in range(300):
        sentence = random_tree(chance, 12)
        assert closed(meaning(sentence)), sentence


def embeddings(box, given, is_fact):
    """Yield the ways to extend `given` that verify a box, as Kamp and Reyle define them."""

    def verified(condition, values):
        arguments = tuple(values[name] for name in condition.get("arguments", ()))
        if "predicate" in condition:
            return is_fact(condition["predicate"], arguments)
        first, *_, last = condition["boxes"] * 2
        ways = [way for each in condition["boxes"] if condition["operator"] == "or" or each is first
                for way in embeddings(each, values, is_fact)]  # fmt: skip
        if condition["operator"] == "implies":
            return all(list(embeddings(last, way, is_fact)) for way in ways)
        wanted = is_fact("holds", arguments) if arguments else condition["operator"] == "or"
        return bool(ways) == wanted

    for chosen in product("ab", repeat=len(box["referents"])):
        values = given | dict(zip(box["referents"], chosen, strict=True))
        if all(verified(condition, values) for condition in box["conditions"]):
            yield values


def test_a_formula_is_true_exactly_when_its_box_is(fixtures):
    chance, outcomes = random.Random(0), []
    rows = [("a",), ("b",), *product("ab", repeat=2)]
    trees = [*depparse.read(fixtures / "meanings.conllu")] * 4
    for found in map(meaning, trees):
        formula = Expression.fromstring(re.sub(r"\be(\d*)\b", r"v\1", found.to_fol()))
        names = sorted(map(str, formula.predicates()))
        facts = {name: {row for row in rows if chance.random() < 0.6} for name in names}
        model = Model({"a", "b"}, Valuation([]))
        model.valuation.update(facts)
        ways = embeddings(found.to_dict()["drs"], {}, lambda name, row, f=facts: row in f[name])
        outcomes.append(bool(list(ways)))
        assert model.satisfy(formula, Assignment(model.domain)) == outcomes[-1], formula
    assert 0.2 < sum(outcomes) / len(outcomes) < 0.8


def test_nltk_reads_and_checks_the_formula_of_a_long_list():
    words = [Word(1, "run", "run", "VERB", head=0, deprel="root")]
    words += [Word(n, "dog", "dog", "NOUN", head=2, deprel="conj") for n in range(2, 400)]
    words[1].head, words[1].deprel = 1, "nsubj"
    formula = re.sub(r"\be(\d*)\b", r"v\1", meaning(Sentence(words)).to_fol())
    facts = Valuation([("dog", {"rex"}), ("run", {"race"}), ("agent", {("race", "rex")})])
    assert Model(facts.domain, facts).evaluate(formula, Assignment(facts.domain)) is True


def tree(text):
    """From words written as form/lemma/UPOS/XPOS/relation/head."""
    rows = [word.split("/") for word in text.split()]
    return Sentence([Word(n, *r[:4], head=int(r[5]), deprel=r[4]) for n, r in enumerate(rows, 1)])


def test_the_tree_is_read_as_it_is_given():
    given = tree(
        "Every/every/DET/DT/det/3 dog/dog/NOUN/NN/compound/3 cries/cry/NOUN/NNS/root/0 "
        "././PUNCT/./punct/3"
    )
    before, found = given.copy(), meaning(given, depparse.load())
    assert found.sentence is given and given == before
    assert "cry(x)" in found.to_fol() and found.to_fol() == meaning(given).to_fol()


@pytest.mark.parametrize(
    ("opener", "tense", "is_condition"),
    [
        ("When/when/ADV/WRB/advmod", "Pres", True),
        ("When/when/ADV/WRB/advmod", "Past", False),
        ("Once/once/SCONJ/IN/mark", "Pres", True),
        ("Provided/provide/VERB/VBN/mark", "Past", True),
        ("Whilst/whilst/SCONJ/IN/mark", "Pres", False),
    ],
)
def test_meanings_and_triples_agree_on_conditions(opener, tense, is_condition):
    sentence = tree(
        f"{opener}/3 dogs/dog/NOUN/NNS/nsubj/3 quit/quit/VERB/_/advcl/5 "
        "cats/cat/NOUN/NNS/nsubj/5 hit/hit/VERB/_/root/0"
    )
    sentence[2].feats = f"Tense={tense}|VerbForm=Fin"
    found = meaning(sentence)
    conditions = found.to_dict()["drs"]["conditions"]
    assert any(each.get("operator") == "implies" for each in conditions) == is_condition
    assert any(each.get("predicate") == "holds" for each in conditions) != is_condition
    assert [each.status == "conditional" for each in triples(sentence)] == [is_condition] * 2
    assert found.uncovered == []


def test_no_content_word_is_dropped_in_silence(sample):
    for sentence in sample:
        found = meaning(sentence)
        told = {*sources(found.to_dict()["drs"]), *(word.id for word, _ in found.uncovered)}
        content = [w for w in sentence if w.upos in ("NOUN", "VERB", "ADJ") and w.lemma != "be"]
        assert told >= {word.id for word in content}, sentence.text
        assert len({*map(cells, str(found).splitlines())}) == 1


@pytest.mark.parametrize(
    ("words", "listed"),
    [
        (
            "Most/most/ADJ/JJS/amod/2 dogs/dog/NOUN/NNS/nsubj/5 can/can/AUX/MD/aux/5 "
            "probably/probably/ADV/RB/advmod/5 swim/swim/VERB/VB/root/0",
            "Most can probably",
        ),
        (
            "Al/Al/PROPN/NNP/nsubj/3 is/be/AUX/VBZ/cop/3 taller/tall/ADJ/JJR/root/0 "
            "than/than/ADP/IN/case/5 Bo/Bo/PROPN/NNP/obl/3",
            "taller than",
        ),
    ],
)
def test_what_is_not_covered_is_listed(words, listed):
    assert [word.form for word, _ in meaning(tree(words)).uncovered] == listed.split()


@pytest.mark.parametrize(
    "word", ["all", "x", "e2", "I", "-", "a.b", "(", "\\", "&", "=", "犬", "a b", "agent", "\x1b"]
)
def test_any_word_can_be_a_predicate(word):
    found = Expression.fromstring(f"{symbol(word)}(y)")
    assert [str(name) for name in found.predicates()] == [symbol(word)]
    assert symbol(word) != "agent"


def test_limits_give_an_empty_box_and_say_so(monkeypatch):
    monkeypatch.setattr("depparse.semantics.discourse.MAX_MEANING_PHRASES", 200)
    chain = [Word(n, "box", "box", "NOUN", head=n - 1, deprel="nmod") for n in range(1, 2001)]
    doubling = [Word(1, "go", "go", "VERB", head=0, deprel="root")]
    for n in range(2, 60, 2):
        doubling += [Word(n, "a", upos="NOUN", head=1, deprel="obl")]
        doubling += [Word(n + 1, "b", upos="NOUN", head=n, deprel="conj")]
    for words in (chain, doubling):
        found = meaning(Sentence(words))
        assert closed(found)
        assert ["limit" in reason for _, reason in found.uncovered] == [True] * len(words)


def test_a_sentence_needs_a_tree():
    with pytest.raises(InputError, match="parse it first"):
        meaning(Sentence.from_words(["Dogs", "bark"]))
    with pytest.raises(TypeError, match="parsed Sentence"):
        meaning("Dogs bark.")
