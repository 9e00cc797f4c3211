"""The English recipe's own examples of crossing arcs, and its mending of a teacher's trees."""

from itertools import islice

import pytest

import depparse
from depparse import Sentence
from depparse.decoders import is_projective, is_tree
from recipes.english import extractions, fronting


def tree(text):
    """Make a sentence from ``form/xpos/head/deprel`` items."""
    items = [item.split("/") for item in text.split()]
    sentence = Sentence.from_words(form for form, *_ in items)
    for word, (form, xpos, head, deprel) in zip(sentence, items, strict=True):
        word.lemma, word.xpos, word.head, word.deprel = form, xpos, int(head), deprel
        word.upos = {"VB": "VERB", "IN": "ADP", ",": "PUNCT"}.get(xpos, "X")
    return sentence


@pytest.mark.parametrize(
    ("given", "mended"),
    [
        ("what/WP/3/obj you/PRP/3/nsubj pay/VB/0/root for/IN/3/obl", {1: "3/obl", 4: "1/case"}),
        ("what/WP/2/obj think/VB/0/root we/PRP/4/nsubj need/VB/2/ccomp", {1: "4/obj"}),
        ("who/WP/2/obj think/VB/0/root won/VB/2/ccomp", {1: "3/nsubj"}),
        ("who/WP/2/obj tell/VB/0/root we/PRP/4/nsubj won/VB/2/ccomp", {}),
        ("what/WP/2/obj say/VB/0/root ,/,/5/punct we/PRP/5/nsubj ask/VB/2/ccomp", {}),
        ("what/WP/2/obj give/VB/0/root up/IN/2/compound:prt", {}),
    ],
)
def test_a_fronted_phrase_finds_its_gap(given, mended):
    before = {word.id: f"{word.head}/{word.deprel}" for word in tree(given)}
    after = {word.id: f"{word.head}/{word.deprel}" for word in fronting.mend(tree(given))}
    assert after == before | mended


def test_made_trees_are_sound_and_most_have_a_crossing_arc(shared):
    treebank = list(islice(depparse.read(shared / "data/ud/en_ewt-ud-train.conllu"), 4000))
    assert all(fronting.mend(gold.copy()).heads() == gold.heads() for gold in treebank)
    made = list(extractions.trees(treebank, 300))
    assert all(is_tree(each.heads()) for each in made)
    assert all(fronting.mend(each.copy()) == each for each in made)
    assert 200 < sum(not is_projective(each.heads()) for each in made) < 280
    for each in made:
        for word in each:
            if word.form == "I" and "Person" in each.parent(word).feats:
                assert "Number=Sing|Person=1" in each.parent(word).feats
