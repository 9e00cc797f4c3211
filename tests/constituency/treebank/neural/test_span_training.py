import pytest
import unseen
from tiny_encoders import save_encoder

import depparse
from depparse import DepparseWarning, InputError, Tree, read_trees
from depparse.constituency import learn, load
from depparse.evaluation import evaluate_brackets

torch = pytest.importorskip("torch")
torch.set_num_threads(1)

from depparse.constituency.treebank.neural import training  # noqa: E402
from depparse.models.neural.training import exporters, fitting  # noqa: E402
from depparse.models.neural.training.warm import recovery  # noqa: E402


@pytest.fixture(autouse=True)
def narrow(monkeypatch):
    monkeypatch.setattr(training, "_LSTM_WIDTH", 48)


@pytest.fixture(scope="module")
def trees(data):
    return [tree.without_traces() for tree in read_trees(data / "sample.mrg")]


def test_the_command_learns_from_gold_and_silver_trees(run, data, tmp_path):
    sample, silver, output = data / "sample.mrg", tmp_path / "silver.mrg", tmp_path / "g"
    silver.write_text("(S (NP (NNS Zebras)) (VP (VBP graze)))\n" * 2)
    result = run(
        "grammar", "learn", sample, "--kind", "neural", "--epochs", 30, "--dev", sample,
        "--silver", silver, "-o", output,
    )  # fmt: skip
    assert result.status == 0, result.err
    parser = load(output)
    assert parser.info["dev"]["f1"] > 80
    assert parser.parse(unseen.TREE.words()) == unseen.TREE
    assert parser.info["training"]["model_labelled_words"] == 4
    assert "wzebras" in parser._model.store()[1]["vocabulary.json"]["inputs"]["features"]
    assert sorted(tmp_path.iterdir()) == [output, silver]


def test_a_resumed_run_ends_as_an_unbroken_one(trees, tmp_path, monkeypatch):
    options = {"kind": "neural", "epochs": 2}
    unbroken = learn(trees[:9], **options)
    save = fitting.Checkpoint.save

    def save_and_stop(*arguments):
        save(*arguments)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(fitting.Checkpoint, "save", save_and_stop)
        learn(trees[:9], checkpoint=tmp_path / "state", **options)
    resumed = learn(trees[:9], checkpoint=tmp_path / "state", resume=True, **options)
    assert resumed.best("Cows eat", 3) == unbroken.best("Cows eat", 3)
    assert resumed.info == unbroken.info


def test_a_pretrained_encoder_is_tuned(trees, tmp_path, monkeypatch):
    pytest.importorskip("transformers")
    monkeypatch.setattr(exporters, "_capture", exporters._trace)  # quicker, and tested elsewhere
    folder = save_encoder(tmp_path / "tiny", "bert")
    parser = learn(trees[:4], kind="neural", encoder=folder, epochs=150)
    assert evaluate_brackets(trees[:4], (parser.parse(t.words()) for t in trees[:4])).f1 > 60
    assert evaluate_brackets([unseen.TREE], [parser.parse(unseen.TREE.words())]).f1 > 40
    assert parser._model.store()[0]["encoder"] == "tiny"
    words = ["unbelievable"] * 60  # several windows
    assert parser.parse(words).words() == words


def test_a_dependency_parser_lends_its_encoder(run, data, fixtures, trees, tmp_path):
    stored = fixtures / "format-1" / "neural.depparse"
    learning = "grammar", "learn", data / "sample.mrg", "--kind", "neural", "--init"
    assert run(*learning, stored, "--epochs", 1, "-o", tmp_path / "g").status == 0
    new, old = (
        parser.store()[1] for parser in (load(tmp_path / "g")._model, depparse.load(stored).model)
    )
    for graph, name in (
        ("encoder.onnx", "mix.weight"),
        ("heads.onnx", "layers.layers.1.lstm.weight_hh_l0"),
    ):
        pair = (recovery.graph_weights(members[graph])[name] for members in (new, old))
        learned, given = (weight[..., :8].flatten(0, -2)[:8].flatten() for weight in pair)
        assert torch.cosine_similarity(learned, given, dim=0) > 0.8
    linear = run(*learning, fixtures / "format-1" / "linear.depparse", "-o", tmp_path / "h")
    assert linear.status and "a neural dependency parser" in linear.err
    with pytest.raises(InputError, match="its own encoder"):
        learn(trees, kind="neural", init=depparse.load(stored), encoder="a")


def test_bare_words_and_a_tree_that_is_too_long(monkeypatch):
    monkeypatch.setattr(training, "MAX_SPAN_WORDS", 3)
    tree = Tree.from_string("(ROOT (S (@ 1) + (N 2)))")
    with pytest.warns(DepparseWarning, match="skipped 1 trees of over 3 words"):
        parser = learn([tree] * 9 + [Tree("S", list("abcd"))], kind="neural", epochs=25)
    assert parser.parse("1 + 2") == tree


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"kind": "neural", "epochs": 0}, "at least 1"),
        ({"kind": "neural", "encoder": "a", "embeddings": "b"}, "not both"),
        ({"kind": "neural", "resume": True}, "without a checkpoint"),
        ({"kind": "neural", "cycles": 2}, "no option 'cycles'"),
        ({"kind": "neural", "init": "en"}, "such as depparse.load"),
        ({"encoder": "a"}, "the neural kind has"),
    ],
)
def test_bad_requests(trees, options, cause):
    with pytest.raises(InputError, match=cause):
        learn(trees, **options)
