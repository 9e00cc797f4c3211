"""Grammars as editors and web pages leave them."""

import unicodedata

import pytest

from depparse.constituency import load

GRAMMARS = {
    "fcfg": "% start S\nS -> N[ NUM = sg ] V\nN[NUM=sg] -> 'café' | 'thé'\nV -> 'fume'\n",
    "tsg": "% start S\ninitial tree a : (S N↓ (V fume)) [ 0.5 ] ;\nb : (N café) 0.5 # c\n",
    "tag": "start = S\na : (S N↓ (V fume))\nb : (N café)\n",
    "lex": ":- S, N\ncafé => N\nfume => S \\ N\n",
}


@pytest.mark.parametrize("kind", GRAMMARS)
@pytest.mark.parametrize("in_grammar", ["NFC", "NFD"])
@pytest.mark.parametrize("in_sentence", ["NFC", "NFD"])
def test_accents_match_in_either_form(tmp_path, kind, in_grammar, in_sentence):
    path = tmp_path / f"grammar.{kind}"
    path.write_text(unicodedata.normalize(in_grammar, GRAMMARS[kind]), "utf-8")
    tree = load(path).parse(unicodedata.normalize(in_sentence, "café fume"))
    assert unicodedata.normalize("NFC", " ".join(tree.words())) == "café fume"


@pytest.mark.parametrize("kind", GRAMMARS)
@pytest.mark.parametrize("space", "\xa0\u202f\u3000")
def test_any_space_stands_between_items(tmp_path, kind, space):
    path = tmp_path / f"grammar.{kind}"
    path.write_text(GRAMMARS[kind].replace(" ", space), "utf-8")
    assert load(path).count("café fume") == 1
