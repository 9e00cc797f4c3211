"""What holds for any text, shown with the bundled tokenizer."""

import pickle
import unicodedata
from itertools import pairwise

import numpy as np
import pytest
import toy_text
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse import DepparseWarning, InputError, LimitError
from depparse.formats.conll import parse_lines
from depparse.support.limits import MAX_PASSAGE_LENGTH, MAX_SENTENCE_WORDS


@pytest.fixture(scope="module")
def english():
    return depparse.load().tokenizer


def texts(sentences):
    return [sentence.text for sentence in sentences]


@pytest.mark.parametrize(
    "expected",
    [
        ["She didn't=did+n't eat the cake with a fork|."],
        ["People want to be free|.", "So do I|."],
        ["Dr. Smith met Mrs. Jones at 5 p.m. in the U.S. on Jan. 3|, 2020|.", "They talked|."],
        ["“|It’s=It+’s John’s=John+’s|,|” she said|.", "We cannot=can+not go|."],
        ["It costs $|1,234.56 (|or 50|% more|)|."],
        ['"|It was in 1990|.|"', "She left|."],
        ["“|It costs $|3.50|.|”", "Then he paid|."],
        ["J. K. Rowling works overtime|."],
    ],
)
def test_english(english, expected):
    text = " ".join(toy_text.sentence(each).text for each in expected)
    assert [toy_text.notation(each) for each in english.split(text)] == expected


@pytest.mark.parametrize(
    "whole",
    [
        "https://example.com/a_b?x=1&y=2#top",
        "http://example.org/wiki/Tree_(graph_theory)",
        "www.example.org",
        "jo.ann+x@mail.example.co.uk",
        "👨‍👩‍👧‍👦",
        "👍🏽",
        "🇫🇷",
        "1️⃣",
    ],
)
@pytest.mark.parametrize("frame", ["See {}.", "({}), then", '"{}"!'])
def test_addresses_and_emoji_stay_whole(english, whole, frame):
    assert whole in [word.form for word in english.line(frame.format(whole))]


@pytest.mark.parametrize("blank", ["\n\n", "\r\n\r\n", "\r\r", "\n \t\n", "\n\n\n\n", "\u2029"])
def test_a_blank_line_always_ends_a_sentence(english, blank):
    found = list(english.split(f"We went to the{blank}river today."))
    assert texts(found) == ["We went to the", "river today."]
    assert all("newpar" in sentence.metadata for sentence in found)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", " \n  "])
def test_a_line_break_is_a_space(english, end):
    text = "We walked to the river. Mary and John stayed at home, as I had feared."
    assert list(english.split(text.replace(" ", end))) == list(english.split(text))


def test_comments_and_lines(english):
    found = list(english.split("\nBirds sing. Dogs\nbark.\n\nCats sleep."))
    assert [(each.line, each.comments) for each in found] == [
        (2, ["# newpar", "# sent_id = 1", "# text = Birds sing."]),
        (2, ["# sent_id = 2", "# text = Dogs bark."]),
        (5, ["# newpar", "# sent_id = 3", "# text = Cats sleep."]),
    ]


def test_forms_are_composed_and_offsets_are_the_texts(english):
    text = unicodedata.normalize("NFD", "Zoé's café.")
    found = [(word.form, word.start, word.end) for word in english.line(text)]
    assert found == [("Zoé", 0, 4), ("'s", 4, 6), ("café", 7, 12), (".", 12, 13)]


FRAGMENTS = st.sampled_from(
    [*" \n\r\t.,'’-@:/(#_|=\u0301\u200d\ufe0f\ufeff\u00a0\x85İß😀中", "\n\n", "can", "n't", "The",
     "http://", "www.", "a.b", "cannot", "its", "Mr.", "\u1100\u1161", "\u0958", "\u212b"]
)  # fmt: skip


@settings(max_examples=120, deadline=None, derandomize=True)
@given(st.lists(FRAGMENTS | st.integers(0, 0xD7FF).map(chr), max_size=25), st.integers(1, 7))
def test_no_character_is_lost(english, fragments, size):
    text = "".join(fragments)
    found = list(english.split(text))
    words = [word for sentence in found for word in sentence]
    spans = sorted({(word.start, word.end) for word in words})
    assert all(left[1] <= right[0] for left, right in pairwise(spans))
    visible = "".join(text.replace("\ufeff", "").split())
    assert "".join(text[start:end] for start, end in spans) == visible
    written = "".join(token.form for sentence in found for token in sentence.tokens)
    assert unicodedata.normalize("NFD", written) == unicodedata.normalize("NFD", visible)

    lines = "".join(f"{sentence}\n" for sentence in found).split("\n")
    assert list(parse_lines(enumerate(lines, 1), None, "conllu")) == found
    pieces = [text[start : start + size] for start in range(0, len(text), size)]
    again = [word for sentence in english.split(pieces) for word in sentence]
    assert [(w.form, w.start, w.end) for w in again] == [(w.form, w.start, w.end) for w in words]


def test_an_endless_paragraph_is_read_lazily_and_cut_between_sentences(english):
    pair = ["Mr. Lee walked to the river.", "They stayed at home!"]
    line, taken = " ".join(pair) + "\n", 0

    def endless():
        nonlocal taken
        while True:
            taken += len(line)
            yield line

    for number, sentence in zip(range(5_000), english.split(endless()), strict=False):
        assert sentence.text == pair[number % 2]
        assert ("newpar" in sentence.metadata) == (number == 0)
        assert sentence.line == number // 2 + 1
        assert taken - sentence[0].start <= MAX_PASSAGE_LENGTH + len(line)


def test_text_without_a_break_is_split_at_the_limit(english):
    with pytest.warns(DepparseWarning, match="line 1: no sentence break") as caught:
        lengths = [len(sentence) for sentence in english.split("and so " * 10_500)]
    assert lengths == [MAX_SENTENCE_WORDS] * 10 + [1_000]
    assert len(caught) == 10


def test_signs_with_no_word_are_forced_into_short_pieces(english):
    with pytest.warns(DepparseWarning, match="forced"):
        lengths = [len(sentence) for sentence in english.split("( , " * 1_300)]
    assert lengths == [200] * 3 + [MAX_SENTENCE_WORDS]


def test_the_sentences_before_a_fault_come_first(english):
    sentences = english.split("Birds sing.\n\ncaf\udce9")
    assert next(sentences).text == "Birds sing."
    with pytest.raises(InputError, match="line 3"):
        next(sentences)


@pytest.mark.filterwarnings("ignore::depparse.DepparseWarning")
@pytest.mark.parametrize("unit", ["a", "\u0301", "@", "www.", "http://)"])
def test_text_without_a_space_loses_nothing(english, unit):
    text = unit * (MAX_PASSAGE_LENGTH // len(unit) // 8)
    assert "".join(token.form for each in english.split(text) for token in each.tokens) == text


def test_a_word_longer_than_a_passage_is_cut_with_a_warning(english):
    with pytest.warns(DepparseWarning, match="forced"):
        found = texts(english.split("a" * (MAX_PASSAGE_LENGTH + 5)))
    assert [len(text) for text in found] == [MAX_PASSAGE_LENGTH, 5]


def test_bad_text_is_refused(english):
    with pytest.raises(LimitError, match="2,001 words"):
        english.line("so " * 2_001)
    with pytest.raises(InputError, match="no words"):
        english.line(" ")
    with pytest.raises(InputError, match=r"line 2: .*surrogate"):
        list(english.split("one\ncaf\udce9"))


def test_rescoring_breaks_between_tokens_only(english):
    def everywhere(forms, odds):
        assert list(forms) == ["I", "do", "n't", "know"]
        return np.where(np.isfinite(odds), 5.0, odds)

    assert texts(english.split("I don't know", rescore=everywhere)) == ["I", "don't", "know"]


def test_pickling(english):
    text = "It's late. Go home!"
    assert list(pickle.loads(pickle.dumps(english)).split(text)) == list(english.split(text))
