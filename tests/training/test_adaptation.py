"""`train --adapt`: what the model learns, what it keeps, and what is refused."""

import zipfile

import pytest

import depparse
from depparse.bundled.languages import LANGUAGES
from depparse.bundled.rehearsal import REHEARSAL, rehearsal_text
from depparse.models.label_rules import without_broken_rules
from depparse.models.lexicon import Lexicon
from depparse.training import adaptation


def test_english_learns_a_convention_and_keeps_what_it_knew(sample, run, tmp_path):
    for sentence in sample:
        for word in sentence:
            word.deprel = "article" if word.deprel == "det" else word.deprel
    depparse.write(sample, tmp_path / "corrected.conllu")
    # The rehearsed text has no determiner, which would keep its old label.
    (tmp_path / "text.txt").write_text("Birds sing. We left early, and it rained.")
    status, _, err = run(
        "train", tmp_path / "corrected.conllu", "--adapt", "en", "--epochs", 25,
        "--unlabelled", tmp_path / "text.txt", "-o", tmp_path / "new.depparse",
    )  # fmt: skip
    assert status == 0, err
    old, new = depparse.load(), depparse.load(tmp_path / "new.depparse")
    report = new.info["adaptation"]
    assert report["sentences"] + report["held_out_sentences"] == len(sample)
    assert report["LAS_after"] > report["LAS_before"]
    assert f"{report['LAS_before']:.2f} before, {report['LAS_after']:.2f} after" in err

    text = "Dr. Lee didn't see the geese. They weren't swimming."
    before, after = ([w for s in parser.parse(text) for w in s] for parser in (old, new))
    assert [(w.form, w.lemma, w.upos) for w in after] == [(w.form, w.lemma, w.upos) for w in before]
    assert [word.deprel for word in after if word.form == "the"] == ["article"]
    assert set(old.model.relations.names) < set(new.model.relations.names)
    assert set(old.model.tagset.tags) <= set(new.model.tagset.tags)
    assert set(old.model.inputs.known) <= set(new.model.inputs.known)
    assert new.model.inputs.store().get("elisions") == old.model.inputs.store().get("elisions")
    assert (new.info["license"], new.decoder) == (old.info["license"], old.decoder)
    assert not (tmp_path / "new.depparse.checkpoint").exists()


@pytest.mark.parametrize("stored", ["format-1/neural.depparse", "format-2/neural.depparse"])
def test_a_stored_model_rehearses_on_the_text_of_its_sentences_language(
    stored, fixtures, sample, tmp_path
):
    new = depparse.train(sample[5:], sample[:5], adapt=fixtures / stored, epochs=1)
    assert (
        new.info["adaptation"]["sentences"] == new.info["training"]["sentences"] == len(sample) - 5
    )
    assert new.info["training"]["model_labelled_words"] >= new.info["training"]["words"]
    new.save(tmp_path / "new.depparse")
    for decoder in ("mst", "arc-eager"):
        parse = depparse.load(tmp_path / "new.depparse").parse("The cat sat.", decoder=decoder)
        assert parse == new.parse("The cat sat.", decoder=decoder)


def test_the_old_model_fills_what_the_annotator_left_unset():
    parser = depparse.load()
    [whole] = parser.parse("The dogs barked.")
    given = whole.copy()
    for word in given:
        word.lemma = word.xpos = word.feats = "_"
    given[0].deprel, given[1].head = "amod", None
    [filled] = adaptation._filled(parser, [given])
    whole[0].deprel = "amod"
    assert filled.words == whole.words


def test_no_corrected_sentence_is_rehearsed_or_both_learned_and_held_out(sample):
    gold, held_out = adaptation._split(sample * 2, seed=0)
    assert held_out
    assert not {each.text for each in gold} & {each.text for each in held_out}
    parser = depparse.load()
    text = parser.tokenize(f"{sample[0].text} Birds sing.")
    assert [s.text for s in adaptation._rehearsal(parser, text, sample, 100)] == ["Birds sing ."]


def test_corrected_lemmas_and_labels_prevail(sample):
    old = Lexicon({"data\tNOUN": "datum", "mice\tNOUN": "mouse"})
    corrected = depparse.Sentence([depparse.Word(1, "data", "data", "NOUN")])
    assert old.extended([corrected]).listed == {"data\tNOUN": "data", "mice\tNOUN": "mouse"}
    rules = {"unique": [["punct", "nsubj"], ["obj"]], "sides": {"left": ["det", "obj"]}, "tags": {}}
    kept = without_broken_rules(rules, sample[:4])
    assert (kept["unique"], kept["sides"]) == ([["obj"]], {"left": ["obj"]})


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--adapt", "la"], "none is bundled for Latin. Give --unlabelled"),
        (["--adapt", "en", "--init", "en"], "--adapt cannot go with --init"),
        (["--adapt", "en", "--resume"], "--adapt cannot go with --resume"),
        (["--adapt", "en", "--kind", "linear"], "is for neural models"),
        (["--adapt", "format-2/linear.depparse"], "not a linear one"),
    ],
)
def test_what_is_refused(flags, said, run, data, fixtures, tmp_path, monkeypatch):
    monkeypatch.chdir(fixtures)
    status, _, err = run("train", data / "sample.conllu", *flags, "-o", tmp_path / "new.depparse")
    assert (status, list(tmp_path.iterdir())) == (1, [])
    assert said in err


def test_the_bundled_text_is_in_its_language():
    with zipfile.ZipFile(REHEARSAL) as archive:
        codes = {name.removesuffix(".txt") for name in archive.namelist()} & LANGUAGES.keys()
    without = {"ar", "he", "hi", "hr", "la", "lt", "lv", "pl", "ro", "sk", "sl", "th"}
    assert LANGUAGES.keys() - codes == without  # as the docs say
    assert [code for code in codes if depparse.detect_language(rehearsal_text(code)) != code] == []
