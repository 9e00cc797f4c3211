import warnings

import pytest
from scripted_model import scripted_parser

import depparse
from depparse import DepparseWarning, Sentence, Word
from depparse.pipeline import batching
from depparse.pipeline.languages.writing_systems import scripts_of

RUSSIAN = ["Мама", "мыла", "раму", "."]


def warned(parser, sentences):
    with warnings.catch_warnings(record=True, action="always") as caught:
        parser.parse(sentences)
    return [str(each.message) for each in caught if each.category is DepparseWarning]


@pytest.fixture
def english():
    parser = scripted_parser()
    parser.info["language"] = "English"
    return parser


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (RUSSIAN, "Cyrillic script.*ru \\(Russian\\), uk"),
        (["你", "好"], "Chinese script.*zh"),
        (["東京都", "へ", "行く"], "Japanese script.* are ja \\(Japanese\\):"),
        (["नमस्ते"], "Devanagari script.*hi \\(Hindi\\)"),
        (["გამარჯობა"], "Georgian script.*train a model"),
    ],
)
def test_the_warning_names_the_languages_that_fit(english, words, named):
    with pytest.warns(DepparseWarning, match=named):
        english.parse([words])


def test_one_warning_for_a_call_even_if_most_of_it_is_fine(english, monkeypatch):
    monkeypatch.setattr(batching, "BATCH_WORDS", 20)
    assert len(warned(english, [["Readable", "words"] * 8, RUSSIAN] * 5)) == 1


def test_quotations_formulas_and_accents_get_none(english):
    fine = [
        ["Tolstoy", "wrote", "the", "word", "мир"],
        ["α", "+", "β"],
        ["café", "ＯＫ", "𝐀", "😀"],
    ]
    assert warned(english, fine) == warned(english, [["1", "—", "…"]]) == []


def test_a_model_knows_the_scripts_of_its_treebank():
    parser = scripted_parser()
    parser.info["training"] = {"scripts": scripts_of([Sentence.from_words(RUSSIAN * 20 + ["a"])])}
    assert warned(parser, [RUSSIAN * 3, ["www.example.org"]]) == []
    assert "Latin script" in warned(parser, [["Mother", "washed", "it"]])[0]


def test_an_old_model_that_keeps_no_words_is_not_judged(fixtures):
    assert warned(depparse.load(fixtures / "format-1" / "linear.depparse"), [RUSSIAN]) == []


@pytest.mark.parametrize("name", ["neural", "encoder"])
def test_an_old_model_is_judged_by_the_words_that_it_keeps(fixtures, name):
    parser = depparse.load(fixtures / "format-1" / f"{name}.depparse")
    assert len(warned(parser, [RUSSIAN])) == 1 and warned(parser, [["café"]]) == []


def test_an_old_model_of_another_script_gets_no_false_alarm():
    words = [
        Word(n, form, form.lower(), "X", head=n - 1, deprel="dep")
        for n, form in enumerate(RUSSIAN, 1)
    ]
    parser = depparse.train([Sentence(words, ["# text = Мама мыла раму ."])] * 30, epochs=1)
    del parser.info["training"]["scripts"]
    assert warned(parser, [RUSSIAN]) == [] and len(warned(parser, [["你", "好"]])) == 1


def test_an_address_alone_in_the_last_batch_is_no_foreign_text(monkeypatch):
    monkeypatch.setattr(batching, "BATCH_WORDS", len(RUSSIAN))
    russian = scripted_parser()
    russian.info["language"] = "Russian"
    assert warned(russian, [RUSSIAN, ["example.org"]]) == []
    assert "Latin script" in warned(russian, [["Birds", "sing"]])[0]
