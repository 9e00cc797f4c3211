"""Meanings, judged by their truth in small random worlds.

Each case gives the truth conditions in plain Python, with no events and no logic library. Its tree
is in ``fixtures/meanings.conllu`` (model-labelled), so only the last test depends on a model.
"""

import random
import re

import pytest
from nltk.sem import Assignment, Expression, Model, Valuation

import depparse
from depparse.semantics import meaning

THINGS = "abc"
KINDS = "man woman dog cat book farmer donkey garden doctor happy big person"
VERBS = {"run": 1, "sing": 1, "bark": 1, "smoke": 1, "love": 2, "own": 2, "beat": 2, "give": 3}
JOHN, MARY = "ab"


class World:
    """Sets of things and of tuples, and the same as an NLTK model with events."""

    def __init__(self, chance):
        density = chance.choice([0.2, 0.4, 0.6])

        def some(items):
            return {item for item in items if chance.random() < density}

        pairs = [(x, y) for x in THINGS for y in THINGS]
        self.rain, self.inside = chance.random() < 0.5, some(pairs)
        facts = {"John": {(JOHN,)}, "Mary": {(MARY,)}, "in": self.inside}
        facts |= {role: set() for role in ("agent", "patient", "recipient")}
        facts["rain"] = {("shower",)} if self.rain else set()
        for kind in KINDS.split():
            setattr(self, kind, some(THINGS))
            facts[kind] = {(x,) for x in getattr(self, kind)}
        for verb, arity in VERBS.items():
            found = some({1: THINGS, 2: pairs, 3: [(JOHN, *pair) for pair in pairs]}[arity])
            setattr(self, verb, found)
            facts[verb] = {(verb + "".join(each),) for each in found}
            for each in found:
                for role, x in zip(("agent", "patient", "recipient"), each, strict=False):
                    facts[role].add((verb + "".join(each), x))
        self.facts = facts

    def holds(self, formula):
        names = {str(symbol) for symbol in formula.predicates()}
        if not names <= self.facts.keys():
            return None
        # The checker tries every value of every variable, so events of other verbs are left out.
        events = {e for verb in names & {*VERBS, "rain"} for (e,) in self.facts[verb]}
        domain = {*THINGS, *events}
        facts = [(n, {row for row in self.facts[n] if domain.issuperset(row)}) for n in names]
        return check(formula, domain, facts)


def check(formula, domain, facts):
    return Model(domain, Valuation(facts)).satisfy(formula, Assignment(domain))


def donkeys(w):
    return all((x, y) in w.beat for x, y in w.own if x in w.farmer and y in w.donkey)


def gift(w):
    return any((JOHN, x, MARY) in w.give for x in w.book)


CASES = {
    "Every man runs.": lambda w: w.man <= w.run,
    "A dog barks.": lambda w: w.dog & w.bark,
    "Some woman sings.": lambda w: w.woman & w.sing,
    "No big dog barks.": lambda w: not w.big & w.dog & w.bark,
    "Nobody sings.": lambda w: not w.person & w.sing,
    "Not every man runs.": lambda w: not w.man <= w.run,
    "The dog does not bark.": lambda w: w.dog - w.bark,
    "John doesn't own a dog.": lambda w: not any((JOHN, x) in w.own for x in w.dog),
    "John doesn't own the dog.": lambda w: any((JOHN, x) not in w.own for x in w.dog),
    "John doesn't own any dog.": lambda w: not any((JOHN, x) in w.own for x in w.dog),
    "Every man loves a woman.": lambda w: all(
        any((x, y) in w.love for y in w.woman) for x in w.man
    ),
    "A woman loves every man.": lambda w: any(
        all((x, y) in w.love for y in w.man) for x in w.woman
    ),
    "John loves Mary.": lambda w: (JOHN, MARY) in w.love,
    "Mary is loved by John.": lambda w: (JOHN, MARY) in w.love,
    "John loves himself.": lambda w: (JOHN, JOHN) in w.love,
    "John gave Mary a book.": gift,
    "John gave a book to Mary.": gift,
    "Mary was given a book by John.": gift,
    "A book was given to Mary by John.": gift,
    "It is raining.": lambda w: w.rain,
    "It is not raining.": lambda w: not w.rain,
    "Either John sings or Mary smokes.": lambda w: JOHN in w.sing or MARY in w.smoke,
    "A dog that barks does not run.": lambda w: w.dog & w.bark - w.run,
    "The man who Mary loves runs.": lambda w: any((MARY, x) in w.love for x in w.man & w.run),
    "Every dog is owned by a farmer.": lambda w: all(
        any((x, y) in w.own for x in w.farmer) for y in w.dog
    ),
    "John and Mary sing and smoke.": lambda w: {JOHN, MARY} <= w.sing & w.smoke,
    "John is happy.": lambda w: JOHN in w.happy,
    "Mary is not a doctor.": lambda w: MARY not in w.doctor,
    "Every cat is in a garden.": lambda w: w.cat <= {x for x, y in w.inside if y in w.garden},
    "There is no dog in the garden.": lambda w: w.garden - {y for x, y in w.inside if x in w.dog},
    "Every man who smokes runs.": lambda w: w.man & w.smoke <= w.run,
    "Every dog that Mary owns barks.": lambda w: all(
        x in w.bark for x in w.dog if (MARY, x) in w.own
    ),
    "Mary owns every dog John loves.": lambda w: all(
        (MARY, x) in w.own for x in w.dog if (JOHN, x) in w.love
    ),
    "John and Mary run.": lambda w: {JOHN, MARY} <= w.run,
    "John or Mary sings.": lambda w: {JOHN, MARY} & w.sing,
    "Neither John nor Mary smokes.": lambda w: not {JOHN, MARY} & w.smoke,
    "No cat or dog runs.": lambda w: not (w.cat | w.dog) & w.run,
    "Every man runs or sings.": lambda w: w.man <= w.run | w.sing,
    "A man runs and sings.": lambda w: w.man & w.run & w.sing,
    "John runs or Mary sings.": lambda w: JOHN in w.run or MARY in w.sing,
    "John does not sing or smoke.": lambda w: JOHN not in w.sing | w.smoke,
    "If it rains, John runs.": lambda w: not w.rain or JOHN in w.run,
    "No man runs if it rains.": lambda w: not w.rain or not w.man & w.run,
    "John runs unless Mary sings.": lambda w: JOHN in w.run or MARY in w.sing,
    "Every farmer who owns a donkey beats it.": donkeys,
    "If a farmer owns a donkey, he beats it.": donkeys,
}


def checkable(found):
    """NLTK reads `e` as an event variable, to which its checker will give no value."""
    return Expression.fromstring(re.sub(r"\be(\d*)\b", r"v\1", found.to_fol()))


@pytest.fixture(scope="module")
def formula(fixtures):
    trees = {tree.text: tree for tree in depparse.read(fixtures / "meanings.conllu")}
    return lambda text: checkable(meaning(trees[text]))


@pytest.fixture(scope="module")
def agrees():
    worlds = [World(random.Random(seed)) for seed in range(200)]

    def agrees(text, found):
        true, false = ([w for w in worlds if bool(CASES[text](w)) == it] for it in (True, False))
        assert true and false
        return all(w.holds(found) is (w in true) for w in true[:10] + false[:10])

    return agrees


@pytest.mark.parametrize("text", CASES)
def test_truth(text, formula, agrees):
    assert agrees(text, formula(text)), formula(text)


@pytest.mark.parametrize(
    ("text", "verb", "runner"),
    [("John thinks that Mary runs.", "think", MARY), ("John wants to run.", "want", JOHN)],
)
def test_a_complement_is_spoken_of_and_not_stated(text, verb, runner, formula):
    def true(runs, holds):
        facts = {"John": {JOHN}, "Mary": {MARY}, verb: {"state"}, "theme": {("state", "idea")}}
        facts |= {"run": {"race"}, "agent": {("state", JOHN), ("race", runs)}}
        facts["holds"] = {"idea"} if holds else set()
        return check(formula(text), {*THINGS, "state", "race", "idea"}, list(facts.items()))

    assert true("c", holds=False) and true(runner, holds=True)
    assert not true("c", holds=True)


def test_nearly_all_hold_from_raw_text(agrees):
    parser = depparse.load()
    wrong = [
        text
        for text, sentences in zip(CASES, parser.parse_many([*CASES]), strict=True)
        if not agrees(text, checkable(meaning(sentences[0])))
    ]
    assert len(wrong) <= 4, wrong
    assert not {"Every man runs.", "It is raining.", "Mary is loved by John."} & set(wrong)
