import io

import pytest

import depparse


@pytest.mark.parametrize("to", ["conllu", "conllx"])
def test_output_reads_back(run, data, to):
    result = run("convert", data / "sample.mrg", "--to", to)
    sentences = list(depparse.read(io.StringIO(result.out)))
    assert len(sentences) == 40
    assert sentences[0].heads() == [-1, 2, 3, 0, 5, 3, 3, 8, 6, 3]


def test_own_rules(run, tmp_path):
    (tmp_path / "my.rules").write_text("NP left DT\n")
    result = run("convert", "--rules", tmp_path / "my.rules", stdin="(NP (DT a) (NN cow))")
    assert next(depparse.read(io.StringIO(result.out))).heads() == [-1, 0, 1]


def test_folder(run, tmp_path):
    (tmp_path / "00").mkdir()
    (tmp_path / "00/a.mrg").write_text("(NP (NN hay))")
    (tmp_path / "README").write_text("Not trees.")
    assert run("convert", tmp_path).out.startswith("# sent_id = 1\n# text = hay\n1\thay\t")


def test_tree_without_words_is_reported(run):
    result = run("convert", stdin="(NP (NN hay))\n(())\n")
    assert result.status == 0
    assert "<stdin>:2: the tree has no words" in result.err


def test_bad_input_leaves_no_output(run, tmp_path):
    result = run("convert", "-o", tmp_path / "out", stdin="(NP (NN hay))\n(NP")
    assert result.status != 0
    assert "<stdin>:2:" in result.err
    assert not list(tmp_path.iterdir())


def test_output_never_replaces_an_input(run, tmp_path):
    (tmp_path / "a.mrg").write_text("(NP (NN hay))")
    for given in tmp_path / "a.mrg", tmp_path:
        assert "would replace this input" in run("convert", given, "-o", tmp_path / "a.mrg").err
    assert (tmp_path / "a.mrg").read_text() == "(NP (NN hay))"


def test_the_treebanks_escapes_are_undone(run):
    tree = r"(NP (-LRB- -LCB-) (CD 1\/2) (SYM \*\*) (-RRB- -RSB-) (-RRB- -RRB-))"
    [sentence] = depparse.read(io.StringIO(run("convert", stdin=tree).out))
    assert sentence.comments == ["# sent_id = 1", "# text = { 1/2 ** ] )"]
