"""A broken encoder folder is an error that names the file."""

import json
import shutil

import pytest
from tiny_encoders import save_encoder

from depparse import ModelError

pytest.importorskip("torch")
pytest.importorskip("transformers")

from safetensors.torch import load_file, save_file

from depparse.models.neural.training.pretrained import open_model

POINTER = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 440473133\n"


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    return save_encoder(tmp_path_factory.mktemp("encoder"), "bert")


@pytest.fixture
def folder(sound, tmp_path):
    return shutil.copytree(sound, tmp_path / "copy")


def refusal(folder, cause):
    with pytest.raises(ModelError, match=cause) as raised:
        open_model(str(folder))
    return raised.value.source


def edit_weights(folder, rename):
    path = folder / "model.safetensors"
    weights = {rename(key): each.clone() for key, each in load_file(path).items() if rename(key)}
    path.unlink()
    save_file(weights, path, {"format": "pt"})
    return str(path)


def test_no_tokenizer(folder):
    for path in folder.glob("tokenizer*"):
        path.unlink()
    assert refusal(folder, "no vocabulary|cannot load") == str(folder)
    (folder / "vocab.txt").write_text(POINTER)
    assert refusal(folder, "Git LFS") == str(folder / "vocab.txt")


@pytest.mark.parametrize(
    "rename", [lambda key: f"mine.{key}", lambda key: None if "layer.1." in key else key]
)
def test_weights_that_are_missing(folder, rename):
    path = edit_weights(folder, rename)
    assert refusal(folder, "weights are missing") == path


def test_the_weights_of_a_masked_language_model_serve(folder):
    edit_weights(folder, lambda key: None if "pooler" in key else f"bert.{key}")
    assert open_model(str(folder))[0].config.model_type == "bert"


@pytest.mark.parametrize("name", ["model.safetensors", "tokenizer.json", "config.json"])
def test_a_file_that_is_a_pointer_or_cut_off(folder, name):
    path = folder / name
    path.write_bytes(path.read_bytes()[:150])
    assert refusal(folder, "cannot") == str(path)
    path.write_text(POINTER)
    assert refusal(folder, "Git LFS") == str(path)


@pytest.mark.parametrize("size", [50, 5_000])
def test_a_wrong_vocabulary_size(folder, size):
    path = folder / "config.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"vocab_size": size}))
    assert refusal(folder, "vocab_size") == str(path)


def test_a_token_past_the_embeddings(folder):
    tokenizer = open_model(str(folder))[1]
    tokenizer.add_tokens(["covid"])
    tokenizer.save_pretrained(folder)
    assert refusal(folder, "'covid' has the id") == str(folder / "tokenizer.json")
