import random

import pytest

import depparse
from depparse.decoders import is_projective
from depparse.pipeline.web.emoji import set_aside

EMOJI = ["🔋", "😍", "❤️", "❤", "👍🏽", "👨‍👩‍👧", "🇫🇮"]
WORDS = ["He", "said", "that", "the", "old", "battery", "did", "n't", "last", "a", "week", "."]


@pytest.fixture(scope="module")
def parser():
    return depparse.load()


def arcs(sentence):
    """The tree by the words' forms, without the emoji."""
    forms = ["ROOT", *(word.form for word in sentence)]
    return [(w.form, w.upos, forms[w.head], w.deprel) for w in sentence if w.form not in EMOJI]


def test_the_tree_is_that_of_the_sentence_without_them(parser):
    rng = random.Random(0)
    expected = arcs(parser.parse([WORDS])[0])
    for _ in range(20):
        words = WORDS[:]
        for emoji in rng.sample(EMOJI, 2):
            words.insert(rng.randint(0, len(words)), emoji)
        [sentence] = parser.parse([words])
        assert ([word.form for word in sentence], arcs(sentence)) == (words, expected)
        assert {(w.upos, w.deprel) for w in sentence if w.form in EMOJI} == {("SYM", "discourse")}
        assert is_projective(sentence.heads())


def test_other_options_see_the_whole_sentence(parser):
    text = "The battery 🔋 didn't die."
    [sentence] = parser.parse(text, confidence=True, enhanced=True)
    assert (sentence[2].head, sentence[2].deps, sentence[2].start) == (6, "6:discourse", 12)
    assert (sentence.text, sentence.multiword_tokens[0].first) == (text, 4)
    assert all(word.misc.count("LabelConfidence=") == 1 for word in sentence)
    [trees] = parser.best(text, 3)
    assert len({tuple(tree.heads()) for tree in trees}) == 3
    assert [tree.metadata["rank"] for tree in trees] == ["1", "2", "3"]


def test_what_stays_in_the_tree(parser):
    [alone] = parser.parse([["😍", "😍"]])
    assert [(word.head, word.deprel) for word in alone] == [(0, "root"), (1, "discourse")]
    signs = depparse.Sentence.from_words(["Two", "♀", "©", "Acme"])
    assert set_aside(signs, retag=False) is signs
    given = depparse.Sentence.from_words(["I", "❤️", "NY"])
    given[1].upos = "VERB"
    assert parser.parse(given)[0][1].upos == "VERB"
