import pickle
import random

import numpy as np
import pytest
from handmade import sentence
from sklearn.base import clone
from sklearn.model_selection import GridSearchCV

import depparse
from depparse import InputError, Tree
from depparse.extraction import (
    BackoffAttacher,
    DecisionListAttacher,
    LookupAttacher,
    NeighborAttacher,
    StackedAttacher,
    find_attachments,
    read_attachments,
    score_attachments,
)
from depparse.extraction.attachment.methods import methods
from depparse.heads import to_dependencies

TABLE = {
    "noun": 1826,
    "to-verb": 1962,
    "of-noun": 2180,
    "memorize": 1870,
    "preposition": 2236,
    "backoff": 2607,
}
CLASSES = {"fork": "0001", "spoon": "0001", "cream": "1110", "jam": "1110"}


def split(*lines):
    rows = [line.split() for line in lines]
    return [row[:4] for row in rows], [row[4] for row in rows]


def meals(size):
    """Tuples whose last word decides, as the tool or as the topping."""
    rng = random.Random(0)
    lasts = rng.choices(["fork", "cream"], k=size)
    tuples = [(rng.choice(["eat", "cut"]), f"dish{rng.randrange(30)}", "with", n) for n in lasts]
    return tuples, ["V" if last == "fork" else "N" for last in lasts]


def test_the_worked_table(shared):
    training = read_attachments(shared / "data/ppattach/training")
    tuples, labels = read_attachments(shared / "data/ppattach/test")
    fitted = {name: method.fit(*training) for name, method in methods(TABLE).items()}
    assert {name: (each.predict(tuples) == labels).sum() for name, each in fitted.items()} == TABLE


def test_each_stage_of_backing_off():
    model = BackoffAttacher().fit(*split("a b p c V", "a b p d N", "a e p d N", "f g p h V"))
    expected = {
        "a b p c": 0,  # the tuple itself
        "a b p x": 1 / 2,  # (a, b, p) twice
        "a x p c": 0,  # (a, p, c)
        "a g p x": 2 / 4,  # (a, p) three times, and (g, p)
        "x e p x": 1,  # (e, p)
        "x x p x": 2 / 4,  # p alone
        "a b q c": 1,  # nothing without the preposition
    }
    tuples = [words.split() for words in expected]
    assert list(model.predict_proba(tuples)[:, 0]) == list(expected.values())
    assert "".join(model.predict(tuples)) == "VNVNNNN"


def test_normalising_pools_inflections_numbers_and_names():
    training = split("raised 5 in 1989 V", "sold stake in Acme N", "has role in it N")
    case = [("Raising", "7.5", "In", "2001")]
    assert BackoffAttacher(normalize=True).fit(*training).predict(case) == ["V"]
    assert BackoffAttacher().fit(*training).predict(case) == ["N"]


@pytest.mark.parametrize(
    ("kind", "size"), [(NeighborAttacher, 60), (StackedAttacher, 60), (StackedAttacher, 1000)]
)
def test_word_classes_carry_a_decision_to_an_unseen_word(kind, size):
    model = kind(CLASSES).fit(*meals(size))
    unseen = [("eat", "pie", "with", "spoon"), ("eat", "pie", "with", "jam")]
    assert list(model.predict(unseen)) == ["V", "N"]


@pytest.mark.parametrize("name", methods())
def test_the_estimator_contract(name):
    tuples, labels = meals(30)
    model = clone(methods([name], CLASSES)[name]).fit(np.array(tuples), np.array(labels))
    cases = [*tuples, ("never", "seen", "until", "now")]
    probabilities = model.predict_proba(cases)
    assert ((probabilities >= 0) & (probabilities <= 1)).all()
    np.testing.assert_allclose(probabilities.sum(axis=1), 1)
    copy = pickle.loads(pickle.dumps(model))
    assert list(copy.predict(cases)) == list(model.classes_[probabilities.argmax(axis=1)])
    assert len(model.predict([])) == 0
    assert model.fit(tuples[:1], ["V"]).predict(tuples[:1])[0] in ("N", "V")


def test_grid_search():
    search = GridSearchCV(LookupAttacher(), {"by": ["tuple", "preposition"]}, cv=2)
    tuples = [("see", f"n{i}", "of" if i % 2 else "at", "it") for i in range(20)]
    assert search.fit(tuples, ["V", "N"] * 10).best_params_ == {"by": "preposition"}


@pytest.mark.parametrize(
    ("model", "tuples", "labels"),
    [
        (BackoffAttacher(), [], []),
        (BackoffAttacher(), ["word"], ["V"]),
        (BackoffAttacher(), [("a", "b", "c")], ["V"]),
        (BackoffAttacher(), [("a", "b", "c", "d")], ["verb"]),
        (BackoffAttacher(), [("a", "b", "c", "d")], ["V", "N"]),
        (LookupAttacher("verb"), [("a", "b", "c", "d")], ["V"]),
        (DecisionListAttacher({"of": "noun"}), [("a", "b", "c", "d")], ["V"]),
    ],
)
def test_bad_training_is_refused(model, tuples, labels):
    with pytest.raises(InputError):
        model.fit(tuples, labels)


NOUN_PHRASE, PHRASE = "(NP (DT the) (NN cake))", "(PP (IN with) (NP (NN jam)))"
TREES = {
    "V": Tree.from_string(f"(S (VP (VB Eat) {NOUN_PHRASE} {PHRASE}))"),
    "N": Tree.from_string(f"(S (VP (VB Eat) (NP {NOUN_PHRASE} {PHRASE})))"),
}
UD = {
    label: sentence(f"Eat/0/root/VERB the/3/det cake/1/obj/NOUN with/5/case/ADP jam/{arc}/NOUN")
    for label, arc in (("V", "1/obl"), ("N", "3/nmod"))
}


@pytest.mark.parametrize("label", "VN")
def test_tuples_from_each_kind_of_treebank(label):
    unlabelled = to_dependencies(TREES[label], labels="none")
    for item in (TREES[label], to_dependencies(TREES[label]), unlabelled, UD[label]):
        assert find_attachments([item]) == ([("Eat", "cake", "with", "jam")], [label])


def test_a_phrase_that_cannot_attach_to_the_object_is_no_decision():
    apart = sentence("Eat/0/root/VERB cake/1/obj/NOUN now/1/advmod/ADV at/5/case home/1/obl/NOUN")
    alone = sentence("Eat/0/root/VERB at/3/case home/1/obl/NOUN")
    assert find_attachments([apart, alone]) == ([], [])


def test_scoring_a_parser():
    gold = [UD["V"], UD["V"], UD["N"]]
    for system in ([UD[label] for label in "VNN"], [to_dependencies(TREES[x]) for x in "VNN"]):
        score = score_attachments(gold, system)
        assert (score.verb_correct, score.verb_total, score.noun_correct) == (1, 2, 1)
        assert score.to_dict()["accuracy"] == pytest.approx(200 / 3)


def test_a_treebank_agrees_with_itself(shared):
    gold = list(depparse.read(shared / "data/ud/en_ewt-ud-dev.conllu"))
    score = score_attachments(gold, gold)
    assert score.correct == score.total == len(find_attachments(gold)[0]) > 200
