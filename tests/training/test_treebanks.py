from pathlib import Path

import pytest

import depparse
from depparse import DepparseWarning, InputError
from depparse.training.treebanks import training_files


def found(folder, *names):
    for name in names:
        (folder / name).touch()
    return [[Path(path).name for path in part] for part in training_files([str(folder)])]


def test_a_release_folder(tmp_path):
    names = [f"cs_pdt-ud-{part}" for part in ("train-a.conllu", "train-b.conllu.gz", "dev.conllu")]
    others = ["cs_pdt-ud-test.conllu", "cs_pdt-ud-train.txt", "._cs_pdt-ud-train.conllu", "LICENSE"]
    assert found(tmp_path, *names, *others) == [names[:2], names[2:]]


def test_dev_stands_in_for_a_missing_train_file_but_test_never_does(tmp_path):
    with pytest.raises(InputError, match="only a test file"):
        found(tmp_path, "de_pud-ud-test.conllu")
    with pytest.warns(DepparseWarning, match="no train file"):
        assert found(tmp_path, "de_pud-ud-dev.conllu") == [["de_pud-ud-dev.conllu"], []]


def test_the_command_never_opens_the_test_file(run, sample, tmp_path):
    folder = tmp_path / "UD_Foo-Bar"
    folder.mkdir()
    depparse.write(sample[:-3], folder / "xx_bar-ud-train.conllu")
    depparse.write(sample[-3:], folder / "xx_bar-ud-dev.conllu")
    (folder / "xx_bar-ud-test.conllu").write_bytes(b"\xff not a treebank")
    result = run("train", folder, "--epochs", 1, "-o", tmp_path / "m")
    assert result.status == 0, result.err
    info = depparse.load(tmp_path / "m").info
    assert info["training"]["files"] == ["xx_bar-ud-train.conllu"]
    assert info["dev"]["files"] == ["xx_bar-ud-dev.conllu"]
