import json
import sys

import pytest
from unseen import unseen_scores

import depparse
from depparse import InputError, LimitError, MissingExtraError, ModelError, Sentence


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


def test_a_cycle_is_refused_with_its_line_and_nothing_is_written(run, sample, tmp_path):
    sample[0][2].head, sample[0][3].head = 3, None
    depparse.write(sample, tmp_path / "bad")
    result = run("train", tmp_path / "bad", "-o", tmp_path / "model")
    assert result.status == 1 and "bad:6: sentence sample-1: the heads form a cycle" in result.err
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
        ({"folds": 1}, "folds must be a whole number, 2 or more"),
        ({"folds": 31}, "31 folds need as many parsed sentences, but there are 30"),
        ({"dev": [Sentence.from_words(["a"])]}, "no HEAD, and nor has any other word of the dev"),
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


def test_a_licence_and_a_description_are_shown(run, data, tmp_path):
    options = "--license", "CC0", "--description", "Fables", "--epochs", 1
    assert run("train", data / "sample.conllu", *options, "-o", tmp_path / "m").status == 0
    assert "\nlicense: CC0\ndescription: Fables\n" in run("info", tmp_path / "m").out


@pytest.fixture
def stored(fixtures):
    return depparse.load(fixtures / "format-1" / "linear.depparse")


@pytest.mark.parametrize(("own", "shown"), [(None, "CC BY 4.0 ("), ("MIT", "MIT, and CC BY 4.0 (")])
def test_an_inherited_licence_is_shown(run, stored, tmp_path, own, shown):
    stored.info |= {"license": own, "training": {"init": {"license": "CC BY 4.0"}}}
    stored.save(tmp_path / "m")
    assert f"\nlicense: {shown}inherited" in run("info", tmp_path / "m").out


@pytest.mark.parametrize(
    ("key", "value"),
    [
        *((key, "v1") for key in ("model", "kind", "tokenizer", "format", "format_version")),
        ("calibration", "none"),
        ("calibration", {"mst": {"temperature": 0}}),
        ("decoder", "best"),
        ("hybrid_margin", "wide"),
        ("notes", {"a", "b"}),
        ("notes", [{2024: "a"}]),
        ("notes", "\ud800"),
    ],
)
def test_info_that_would_not_come_back_is_refused_on_saving(stored, tmp_path, key, value):
    stored.info[key] = value
    with pytest.raises(ModelError, match=rf"cannot save info\['{key}'\]"):
        stored.save(tmp_path / "m")
    assert not list(tmp_path.iterdir())


def test_info_refuses_what_is_no_model(run, data):
    result = run("info", data / "sample.conllu")
    assert result.status == 1 and "not a depparse model" in result.err
