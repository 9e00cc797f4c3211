"""Lemmas with a dictionary's advice. The expected lemmas here are model-labelled."""

import pickle
import subprocess
import sys
from functools import cache

import pytest

import depparse
from depparse.bundled.languages import LANGUAGES
from depparse.bundled.models import MULTILINGUAL
from depparse.formats.archive import read_archive
from depparse.models import store
from depparse.models.lemmatizing.languages import INFLECTIONS

load = cache(depparse.load)


@pytest.mark.parametrize(
    ("code", "text", "form", "lemma"),
    [
        ("de", "Du trinkst zu viel Kaffee.", "trinkst", "trinken"),
        ("de", "Die Gärten sind schön.", "Gärten", "Garten"),
        ("de", "Wir sahen die Krötentunnelwände.", "Krötentunnelwände", "Krötentunnelwand"),
        ("de", "Sie kam aus dem geheizten Zimmer.", "geheizten", "geheizt"),
        ("es", "Él siempre cuenta historias.", "cuenta", "contar"),
        ("es", "Pagamos las cuentas ayer.", "cuentas", "cuenta"),
        ("es", "La carta fue escrita por ella.", "escrita", "escribir"),
        ("ru", "Я видел людей, живущих у моря.", "живущих", "жить"),
        ("ru", "Это был тяжелый день.", "тяжелый", "тяжелый"),
        ("ru", "Дай мне воды.", "мне", "я"),
        ("de", "Ich helfe dir.", "dir", "du"),
        ("tr", "Işıkları kapattı.", "Işıkları", "ışık"),
        ("fi", "Hän istui keittiössämme.", "keittiössämme", "keittiö"),
        ("ja", "昨日、海へ行った。", "行っ", "行く"),
        ("ja", "五月に調査を行った。", "行っ", "行う"),
        ("fi", "Ostin sen kirjakaupasta.", "kirjakaupasta", "kirja#kauppa"),
    ],
)
def test_the_tag_chooses_among_real_words(code, text, form, lemma):
    [sentence] = load(code).parse(text)
    assert {word.form: word.lemma for word in sentence}[form] == lemma


def test_a_saved_parser_keeps_its_dictionary_and_an_older_file_gets_none(tmp_path):
    text = "Er schläft, und du trinkst."
    load("de").save(tmp_path / "de.depparse")
    assert depparse.load(tmp_path / "de.depparse").parse(text) == load("de").parse(text)
    assert pickle.loads(pickle.dumps(load("de"))).parse(text) == load("de").parse(text)
    # An earlier release saved just what the bundled file holds.
    assert store.unpack(read_archive(MULTILINGUAL, folder="de")).model.language is None


def test_odd_forms_get_lemmas_that_can_be_written():
    forms = ["-", "#", "a#b", "--a--", "ß", "İ", "x" * 5_000, "a b", "A-", "-ja", "…n", "\u00ad"]
    for code in ("de", "fi", "tr"):
        tagset = load(code).model.tagset
        for tag in {tag[0]: tag for tag in tagset.tags}.values():
            assert all(tagset.lemma(form, tag, 0).strip() for form in forms)


def test_the_tables_are_sound():
    assert set(LANGUAGES) - set(INFLECTIONS) == {"en", "ja", "ko", "la", "th", "zh"}
    for language in INFLECTIONS.values():
        for upos in ("NOUN", "VERB", "ADJ"):
            tag = upos, "_", "_"
            assert all(language.relatives("parola", tag))
            assert language.fits("parola", tag) in (True, False)
            assert language.as_in_treebank("parola", "parola", tag) == "parola"


def test_english_does_not_import_the_dictionary():
    program = "import sys, depparse; depparse.load().parse('Geese flew.'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "depparse.parser" in modules and "simplemma" not in modules


def test_a_tag_of_another_scheme_does_not_guide_a_lemma():
    sentence = depparse.Sentence.from_words(["The", "children", "were", "running"])
    for word, tag in zip(sentence, ["DT", "NNS", "VBD", "VBG"], strict=True):
        word.upos = word.xpos = tag
    [parsed] = load("en").parse([sentence])
    assert [word.lemma for word in parsed] == ["the", "child", "be", "run"]
    assert parsed[1].upos == "NNS"
