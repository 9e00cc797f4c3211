"""A stored span parser, which needs no PyTorch."""

import contextlib
import io
import json
import pickle
import random
import subprocess
import sys
import tracemalloc
import zipfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from stored_damage import damage

import depparse
from depparse import DepparseError, DepparseWarning, ModelError
from depparse.constituency import load
from depparse.formats.archive import read_archive, write_archive

SENTENCE = "The child ate the cake ."
TREE = "(ROOT (S (NP (DT The) (NN child)) (VP (VBD ate) (NP (DT the) (NN cake))) (. .)))"


@pytest.fixture(scope="module")
def path(fixtures):
    return fixtures / "format-2" / "neural.grammar"


@pytest.fixture(scope="module")
def parser(path):
    return load(path)


def members_of(path):
    archive = read_archive(path)
    readers = {"npy": archive.array, "json": archive.json, "onnx": archive.data}
    with zipfile.ZipFile(path) as file:
        return {name: readers[name.rpartition(".")[2]](name) for name in file.namelist()}


def test_a_file_of_format_2_parses_without_pytorch_or_numba(path):
    program = (
        "import sys; from depparse import constituency as c;"
        "print(c.load(sys.argv[1]).parse(sys.argv[2]));"
        "assert not {'torch', 'transformers', 'numba'} & set(sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", program, path, SENTENCE], text=True)
    assert output.strip() == TREE


def test_saved_pickled_and_threaded_parsers_agree(parser, tmp_path):
    parser.save(tmp_path / "a")
    expected = parser.best(SENTENCE, 3)
    assert 1 > expected[0].probability > expected[1].probability > expected[2].probability > 0
    assert sum(parse.probability for parse in expected) < 1
    for copy in load(tmp_path / "a"), pickle.loads(pickle.dumps(parser)):
        assert (copy.kind, copy.info) == ("neural", parser.info)
        with ThreadPoolExecutor(3) as pool:
            assert list(pool.map(copy.best, [SENTENCE] * 3, [3] * 3)) == [expected] * 3


def test_500_words_get_one_tree_in_little_memory(parser):
    words = (SENTENCE.split() * 100)[:500]
    parser.parse(words[:100])  # compiles
    tracemalloc.start()
    try:
        ((tree, score),) = parser.best(words)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert tree.words() == words and -np.inf < score < 0
    assert peak < 40e6


def test_a_sentence_past_the_limit_is_parsed_in_pieces(parser, monkeypatch):
    monkeypatch.setattr(parser._model, "max_length", 10)
    with pytest.warns(DepparseWarning, match="12 words are over the limit"):
        assert [piece.label for piece in parser.parse(f"{SENTENCE} {SENTENCE}")[0]] == ["S", "S"]


@pytest.mark.parametrize("words", [["("], ["\u200b", "x" * 5000, "a b", "日本語", "\ud800"]])
def test_odd_words_come_back_as_they_were(parser, words):
    assert [tree.words() for tree, _ in parser.best(words, 2)] == [words] * 2


def test_the_commands(run, path, tmp_path):
    (tmp_path / "text").write_text(f"{SENTENCE}\n" * 120)
    parse = "grammar", "parse", "-g", path, "--from", "tokens"
    assert run(*parse, tmp_path / "text", "--jobs", 2).out == f"{TREE}\n" * 120
    listed = run(*parse, "--text", SENTENCE, "--best", 2, "--to", "conllu").out
    first, second = depparse.read(io.StringIO(listed))
    assert first.heads() == [-1, 2, 3, 0, 5, 3, 3]
    assert 1 > float(first.metadata["probability"]) > float(second.metadata["probability"])
    assert json.loads(run("info", path, "--json").out)["model"]["encoder"] == "bilstm"
    for flags in ["--count"], ["--inside"], ["--all"], ["--chart"], ["--algorithm", "earley"]:
        result = run(*parse, "--text", SENTENCE, *flags)
        assert result.status and "a neural grammar only gives its best trees" in result.err


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("labels.npy", lambda weights: weights[:-1]),
        ("labels.npy", lambda weights: weights * np.nan),
        ("label_bias.npy", lambda bias: bias[1:]),
        ("heads.onnx", lambda graph: graph[:-100]),
        ("vocabulary.json", lambda stored: stored | {"tags": stored["tags"][1:]}),
        ("vocabulary.json", lambda stored: stored | {"labels": stored["labels"][::-1]}),
    ],
)
def test_parts_that_do_not_fit_are_refused(path, tmp_path, name, change):
    members = members_of(path)
    members[name] = change(members[name])
    write_archive(tmp_path / "g", members.pop("manifest.json"), members)
    with pytest.raises(ModelError, match="g: the model is damaged"):
        load(tmp_path / "g")


def test_damaged_files_give_a_tree_or_our_error(path, tmp_path):
    chance, outcomes = random.Random(0), 0
    for _ in range(30):
        members = members_of(path)
        name = chance.choice([name for name in members if not name.endswith("onnx")])
        members[name] = damage(members[name], chance)
        manifest = members.pop("manifest.json")
        write_archive(tmp_path / "g", manifest if isinstance(manifest, dict) else {}, members)
        with contextlib.suppress(DepparseError):
            for tree, _ in load(tmp_path / "g").best(SENTENCE, 2):
                assert tree.words() == SENTENCE.split()
            outcomes += 1
    assert 0 < outcomes < 30
