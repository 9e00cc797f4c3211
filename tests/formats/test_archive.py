import io
import json
import zipfile

import numpy as np
import pytest

from depparse import ModelError
from depparse.formats import archive as module
from depparse.formats.archive import read_archive, write_archive

MEMBERS = {"a.npy": np.arange(6).reshape(2, 3), "b.json": {"é": [1]}, "c.bin": b"raw"}


def packed():
    buffer = io.BytesIO()
    write_archive(buffer, {"kind": "test"}, MEMBERS)
    return buffer.getvalue()


def zipped(version=1, **members):
    manifest = {"format": "depparse", "format_version": version, "kind": "test"}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as file:
        for name, data in {"manifest.json": json.dumps(manifest), **members}.items():
            file.writestr(name, data)
    return buffer.getvalue()


def test_members_come_back_and_equal_contents_give_equal_bytes():
    archive = read_archive(io.BytesIO(packed()))
    assert archive.array("a.npy", shape=(2, None)).tolist() == [[0, 1, 2], [3, 4, 5]]
    assert (archive.json("b.json"), archive.data("c.bin")) == ({"é": [1]}, b"raw")
    assert packed() == packed()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (packed()[:-30], "cut off"),
        (b"", "not a zip file"),
        (b"\x80\x04pickle", "not a zip file"),
        (zipped(**{"manifest.json": "{}"}), "another program's"),
        (zipped(version=99), "format version 99.*upgrade"),
    ],
    ids=["cut off", "empty", "pickle", "foreign", "newer"],
)
def test_other_files_are_refused_by_name(tmp_path, content, message):
    (tmp_path / "model").write_bytes(content)
    with pytest.raises(ModelError, match=f"model: .*{message}"):
        read_archive(tmp_path / "model")


def test_a_pickled_array_is_never_opened():
    buffer = io.BytesIO()
    np.save(buffer, np.array([{}], object), allow_pickle=True)
    with pytest.raises(ModelError, match="not an array of numbers"):
        read_archive(io.BytesIO(zipped(**{"a.npy": buffer.getvalue()}))).array("a.npy")


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(module, "MAX_MODEL_BYTES", 100)
    with pytest.raises(ModelError, match="limit"):
        read_archive(io.BytesIO(packed()))
