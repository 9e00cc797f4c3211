import json
import sys

import pytest
from unseen import unseen_scores

import depparse
from depparse import InputError, LimitError, MissingExtraError, Sentence


def test_train_parse_eval_and_info(run, data, tmp_path):
    treebank, model, output = data / "sample.conllu", tmp_path / "model", tmp_path / "out.conllu"
    trained = run("train", treebank, "--dev", treebank, "-o", model)
    assert (trained.status, trained.out) == (0, "") and "dev, eisner: UAS" in trained.err
    assert run("parse", "-m", model, "--retag", treebank, "-o", output).status == 0
    las = json.loads(run("eval", treebank, output, "--json").out)["LAS"]["f1"]

    info = json.loads(run("info", model, "--json").out)
    scores = {name: each["LAS"] for name, each in info["dev"]["decoders"].items()}
    assert las > 90 and round(las, 2) == scores[info["decoder"]] == max(scores.values())
    assert unseen_scores(depparse.load(model)).las == 100
    assert info["training"]["files"] == ["sample.conllu"] and info["calibration"]
    assert run("info", "-m", model).out.startswith("kind: linear\nformat version: 2\n")


def test_a_treebank_without_text_gives_a_model_that_needs_tokens(run, sample, tmp_path):
    depparse.write(sample, tmp_path / "treebank", format="conllx")
    assert run("train", tmp_path / "treebank", "-o", tmp_path / "model").status == 0
    assert "needs tokens" in run("info", tmp_path / "model").out
    result = run("parse", "-m", tmp_path / "model", "--text", "So do I.")
    assert result.status == 1 and "needs tokens" in result.err


def test_an_unset_head_is_refused_with_its_line_and_nothing_is_written(run, sample, tmp_path):
    sample[0][2].head = None
    depparse.write(sample, tmp_path / "bad")
    result = run("train", tmp_path / "bad", "-o", tmp_path / "model")
    assert result.status == 1 and "bad:6: sentence sample-1: word 3 has no HEAD" in result.err
    assert not (tmp_path / "model").exists()


def test_the_output_is_checked_before_training(run, sample, tmp_path):
    depparse.write(sample, path := tmp_path / "treebank")
    assert "would replace this input" in run("train", path, "-o", path).err
    assert "folder does not exist" in run("train", path, "-o", tmp_path / "no" / "model").err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"kind": "deep"}, "choose from linear, neural"),
        ({"kind": "linear", "encoder": "x"}, "'encoder' is for neural"),
        ({"kind": "neural", "classifier": "svm"}, "'classifier' is for linear"),
        ({"unlabelled": [["a"]]}, "needs a teacher"),
        ({"kind": "neural", "resume": True}, "needs the checkpoint"),
        ({"seed": -1}, "seed"),
        ({"epochs": 0}, "epochs"),
        ({"dev": []}, "dev data holds no sentences"),
        ({"dev": "dev.conllu"}, "depparse.read"),
    ],
)
def test_wrong_options_are_explained(sample, options, message):
    with pytest.raises(InputError, match=message):
        depparse.train(sample, **options)


def test_an_overlong_sentence_is_refused():
    with pytest.raises(LimitError, match="2,001 words"):
        depparse.train([Sentence.from_words(["a"] * 2001)])


def test_a_missing_extra_gives_the_install_command(sample, monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)
    with pytest.raises(MissingExtraError, match=r"pip install \"\.\[neural\]\""):
        depparse.train(sample, kind="neural")


def test_info_refuses_what_is_no_model(run, data):
    result = run("info", data / "sample.conllu")
    assert result.status == 1 and "not a depparse model" in result.err
