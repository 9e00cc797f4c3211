import io
import itertools
import logging
import random

import pytest
from unseen import unseen_scores

import depparse
from depparse import DepparseWarning, Sentence, Word
from depparse.models import linear
from depparse.pipeline.decoding import DECODERS
from depparse.training.vetting import vetted, warn_of_findings

FIELDS = ("lemma", "upos", "xpos", "feats", "head", "deprel")
pytestmark = pytest.mark.filterwarnings("ignore:.*(repeat an earlier|sent_id|more of the kind)")


def without(sentences, *fields, share=1.0):
    chance, copies = random.Random(len(fields)), [sentence.copy() for sentence in sentences]
    for word, field in itertools.product(itertools.chain(*copies), fields):
        if chance.random() < share:
            setattr(word, field, None if field == "head" else "_")
    return copies


def patchy(sample):
    """No sentence is finished, but between them the copies give every value."""
    return [
        *without(sample, "upos", "lemma", "deprel"),
        *without(sample, "xpos", "feats", "head"),
        *without(sample, "upos", "xpos", "head", "deprel", share=0.3),
        *without(sample[:5], *FIELDS),
    ]


def check_learned(parser, sample, least):
    for decoder in DECODERS:
        parsed = parser.parse(sample, retag=True, decoder=decoder)
        for word in itertools.chain(*parsed):
            assert "_" not in (word.lemma, word.upos, word.xpos, word.deprel)
        scores = depparse.evaluate(sample, parsed)
        for metric in ("UPOS", "XPOS", "UFeats", "Lemmas", "LAS"):
            assert scores[metric].f1 > least, (decoder, metric)


@pytest.mark.parametrize("classifier", ["perceptron", "svm"])
def test_a_linear_model_learns_from_whatever_is_given(sample, classifier):
    treebank = patchy(sample)
    before = list(map(str, treebank))
    model = linear.train(treebank, treebank, seed=0, classifier=classifier)
    check_learned(depparse.Parser(model, None, {}), sample, 85)
    assert list(map(str, treebank)) == before


def test_a_neural_model_learns_from_whatever_is_given(sample):
    pytest.importorskip("torch")
    from depparse.models import neural

    model = neural.train(patchy(sample), patchy(sample), seed=0, epochs=12, width=64)
    check_learned(depparse.Parser(model, None, {}), sample, 75)


def test_sentences_without_annotation_change_no_weight(sample):
    alone = linear.train(sample, None, seed=0).store()[1]
    mixed = linear.train([*sample[:9], *without(sample, *FIELDS), *sample[9:]], None, seed=0)
    for name, member in mixed.store()[1].items():
        if name.endswith(".npy"):
            assert member.tolist() == alone[name].tolist(), name


def test_one_unset_head_stops_nothing_and_the_log_counts_what_is_given(run, sample, tmp_path):
    words = sum(map(len, sample))
    sample[0][2].head = None
    depparse.write(sample, tmp_path / "treebank")
    result = run("train", tmp_path / "treebank", "-o", tmp_path / "model")
    assert result.status == 0 and f"HEAD {words - 1} (99%), DEPREL {words} (100%)" in result.err
    parser = depparse.load(tmp_path / "model")
    assert parser.info["training"]["given"]["HEAD"] == words - 1
    assert unseen_scores(parser).las == 100


@pytest.mark.filterwarnings("ignore:.*shared with")
def test_dev_is_scored_and_calibrated_on_what_it_gives(sample, caplog):
    dev = without(without(sample, "xpos"), "upos", "head", "deprel", share=0.5)
    with caplog.at_level(logging.INFO, "depparse"):
        parser = depparse.train(sample, dev)
    scores = parser.info["dev"]
    assert scores["tags"] == {"UPOS": 100, "UFeats": 100, "Lemmas": 100}
    assert scores["decoders"][parser.decoder]["LAS"] > 95
    assert scores["scored_with"] == "gold words, predicted tags" in caplog.text
    words = list(itertools.chain(*parser.parse(sample, confidence=True)))
    assert sum(float(word.misc.rpartition("=")[2]) for word in words) > 0.9 * len(words)


@pytest.mark.parametrize(("lemma", "share"), [("--", 1), ("<unknown>", 1), ("?", 0.3)])
def test_a_placeholder_lemma_is_unset_with_a_warning(sample, lemma, share):
    expected = without(sample, "lemma", share=share)
    given = [sentence.copy() for sentence in expected]
    for word in itertools.chain(*given):
        word.lemma = lemma if word.lemma == "_" else word.lemma
    with pytest.warns(DepparseWarning, match=r"sample.conllu:\d+: .* placeholder"):
        found = vetted(given, "training")
    for word, right in zip(itertools.chain(*found), itertools.chain(*expected), strict=True):
        assert word.lemma == right.lemma or right.lemma == lemma
    assert any(word.lemma == lemma for word in itertools.chain(*given))


@pytest.mark.filterwarnings("error")
def test_a_sound_treebank_gets_no_warning(sample):
    warn_of_findings(vetted(sample[:20], "training"), vetted(sample[20:], "dev"))


def test_slips_and_shared_sentences_get_warnings(run, sample, tmp_path):
    next(word for word in sample[0] if word.deprel == "nsubj").deprel = "nsbuj"
    next(word for word in sample[1] if word.upos == "NOUN").upos = "NUON"
    depparse.write(sample[:25], tmp_path / "a")
    depparse.write(sample[22:], tmp_path / "b")
    err = run(
        "train", tmp_path / "a", "--dev", tmp_path / "b", "--epochs", 1, "-o", tmp_path / "m"
    ).err
    lines = (tmp_path / "a").read_text().splitlines()
    for typed, meant in (("nsbuj", "nsubj"), ("NUON", "NOUN")):
        line = next(number for number, text in enumerate(lines, 1) if typed in text)
        assert any(f"a:{line}:" in each and f"is it '{meant}'" in each for each in err.splitlines())
    long_enough = sum(len(sentence) > 2 for sentence in sample[22:25])
    assert f"{long_enough} of the 8 dev sentences are shared with the training data" in err


def test_punctuation_stays_a_leaf_only_if_it_is_one_in_the_treebank(sample):
    model = linear.train(sample * 4, None, seed=0, epochs=1)
    file = io.BytesIO()
    depparse.Parser(model, None, {}).save(file)
    parser, chance = depparse.load(file), random.Random(0)
    forms = [word.form for word in itertools.chain(*sample)] + ["."] * 150
    jumbled = [chance.choices(forms, k=chance.randint(1, 9)) for _ in range(200)]
    for decoder in DECODERS:
        for sentence in parser.parse(jumbled, decoder=decoder):
            heads = sentence.heads()
            marks = [word.id for word in sentence if word.upos == "PUNCT"]
            assert heads.count(0) == 1
            assert len(marks) == len(sentence) or set(marks).isdisjoint(heads), decoder

    comma = Sentence([
        Word(1, "a", upos="NOUN", head=2, deprel="conj"),
        Word(2, ",", upos="PUNCT", head=0, deprel="root"),
        Word(3, "b", upos="NOUN", head=2, deprel="conj"),
    ])  # fmt: skip
    assert parser.parse([comma], keep_heads=True)[0].heads() == [-1, 2, 0, 2]
    model = linear.train((sample + [comma] * 3) * 4, None, seed=0, epochs=3)
    assert depparse.Parser(model, None, {}).parse([comma])[0].heads() == [-1, 2, 0, 2]
