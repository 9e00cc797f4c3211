import itertools

import pytest

import depparse
from depparse import Sentence, Word
from depparse.models.interface import Relations
from depparse.models.known import finished_sentences, known_columns, tag_answers


def tagged(*tags):
    return Sentence(
        [Word(n, tag[0], "_", *tag[1:]) for n, tag in enumerate(map(str.split, tags), 1)]
    )


def test_a_finished_treebank_has_no_gaps(sample):
    sample.append(tagged("Oh INTJ UH _", "! PUNCT _ _"))
    known = known_columns(sample)
    assert all(all(known[name]) for name in ("UPOS", "XPOS", "FEATS"))
    assert tag_answers(sample).is_whole


def test_real_treebanks_have_no_gaps_in_their_tags(shared):
    for name in ("ja_gsd", "ko_gsd", "de_gsd", "da_ddt", "th_tud", "tr_boun"):
        for path in (shared / "data" / "ud-open" / name).glob("*dev*"):
            assert tag_answers(list(itertools.islice(depparse.read(path), 200))).is_whole, name


@pytest.mark.parametrize("field", ["upos", "xpos", "feats", "deprel"])
def test_sentences_that_skip_a_column_are_unfinished(sample, field):
    for word in itertools.chain(*sample[10:]):
        setattr(word, field, "_")
    assert finished_sentences(sample) == sample[:10]


def test_an_xpos_that_the_same_word_has_elsewhere_is_a_gap(sample):
    words = list(itertools.chain(*sample))
    for word in words[::2]:
        word.xpos = "_"
    assert known_columns(sample)["XPOS"] == [word.xpos != "_" for word in words]


def test_a_column_that_is_never_given_is_a_style(sample):
    for word in itertools.chain(*sample):
        word.xpos = word.feats = word.deprel = "_"
    assert finished_sentences(sample) == sample
    assert {tag[1:] for tag in tag_answers(sample).classes} == {("_", "_")}
    assert Relations.of(sample).names == ["_"]


def test_a_partial_tag_stands_for_the_classes_that_agree_with_it():
    whole = tagged("dog NOUN NN _", "dogs NOUN NNS _", "go VERB VB _")
    in_part = tagged(*["dog NOUN _ _"] * 5, "run _ VB _", "it _ _ _", "oh INTJ _ _")
    known = tag_answers([whole, in_part])
    nouns = [("NOUN", "NN", "_"), ("NOUN", "NNS", "_")]
    assert known.classes == [("INTJ", "_", "_"), *nouns, ("VERB", "VB", "_")]
    assert known.answers.tolist() == [1, 2, 3, *[4] * 5, 3, -1, 0]
    assert known.agreeing.tolist() == [[False, True, True, False]]


def test_columns_that_never_meet_are_joined_by_their_words():
    known = tag_answers([tagged("dog NOUN _ _", "go VERB _ _"), tagged("go _ VB _", "dog _ NN _")])
    assert known.classes == [("NOUN", "NN", "_"), ("VERB", "VB", "_")]


def test_unset_labels_make_no_class_and_no_rule(sample):
    bare = [sentence.copy() for sentence in sample]
    for word in itertools.chain(*bare):
        word.deprel = "_"
    assert Relations.of(sample * 20 + bare * 40).store() == Relations.of(sample * 20).store()
