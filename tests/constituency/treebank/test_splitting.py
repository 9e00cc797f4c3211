import re

import pytest

import depparse
from depparse import MultiwordToken, Sentence, Tree, Word
from depparse.constituency import load
from depparse.constituency.treebank.splitting import SCHEME, resplit


def tokenized(text):
    """A bar parts words that have no space between."""
    found = re.findall(r"([^ |]+)(\|?)", text)
    miscs = ("SpaceAfter=No" if bar else "_" for _, bar in found)
    return Sentence([Word(n, found[n - 1][0], misc=misc) for n, misc in enumerate(miscs, 1)])


@pytest.mark.parametrize(
    ("given", "right"),
    [
        ("Bmp|4 and E2|f|3b-null", "Bmp4 and E2f3b|-|null"),
        ("5|mg at 37|°|C in Figure 3|B|.", "5|mg at 37|°C in Figure 3B|."),
        (
            "well-known wild|-|type and/or 25-year-old",
            "well|-|known wild|-|type and|/|or 25|-|year|-|old",
        ),
        ("non|-|linear anti-mouse e|-|mail X|-|ray", "non-linear anti-mouse e-mail X-ray"),
        ("non-co-operative pre|- and post-war", "non-co-operative pre|- and post-war"),
        ("(|Pax6|-/|-)", "(|Pax6|-|/|-|)"),
        ("1990–95 on 9/11 call 555-1234 n/a :-)", "1990|–|95 on 9/11 call 555-1234 n/a :-)"),
        ("http://a-b.com/x-y a-b@c.org my-notes.txt", "http://a-b.com/x-y a-b@c.org my-notes.txt"),
        ("Bmp 4 non - linear", "Bmp 4 non - linear"),
    ],
)
def test_words_are_split_as_the_treebanks_have_them(given, right):
    sentence = tokenized(given)
    resplit(sentence)
    assert sentence == tokenized(right)


def test_multiword_tokens_follow_their_words():
    sentence = tokenized("Bmp|4 is n't wild-type 's|.")
    sentence[5].misc = "_"
    sentence.multiword_tokens = [
        MultiwordToken(3, 4, "isn't"),
        MultiwordToken(5, 6, "wild-type's", "SpaceAfter=No"),
    ]
    resplit(sentence)
    assert [token.form for token in sentence.tokens] == [
        "Bmp4",
        "isn't",
        "wild",
        "-",
        "type's",
        ".",
    ]
    assert [(token.first, token.last) for token in sentence.multiword_tokens] == [(2, 3), (6, 7)]
    assert sentence.text == "Bmp4 isn't wild-type's."


def test_only_raw_text_for_a_grammar_that_asks_is_split(run, fixtures, tmp_path):
    parser = load(fixtures / "format-2" / "neural.grammar")
    parser.info["splitting"] = SCHEME
    parser.save(tmp_path / "g")

    def words(form):
        text = "E2f1 ate wild-type cake"
        result = run("grammar", "parse", "-g", tmp_path / "g", "--from", form, "--text", text)
        return " ".join(Tree.from_string(result.out).words())

    assert words("text") == words("lines") == "E2f1 ate wild - type cake"
    assert words("tokens") == "E2f1 ate wild-type cake"


def test_the_text_stays_as_it_was():
    text = "E2f1's anti-HA/IgG co-author's can't-do list–(a+/-b)/-c--d, e.g. x-/y's 3B's 1/2-way."
    for sentence in depparse.load().tokenize(text):
        written = sentence.text
        resplit(sentence)
        sentence.comments.clear()
        assert sentence.text == written
        assert [word.id for word in sentence] == list(range(1, len(sentence) + 1))
