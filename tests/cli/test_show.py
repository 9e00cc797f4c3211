import gzip
import random
from xml.etree import ElementTree

import pytest

from depparse import render


def test_the_terminal_gets_a_caption_and_a_tree(run, data, sample):
    shown = run("show", data / "sample.conllu", "-s", "2")
    assert shown == (0, f"2 (sample-2): {sample[1].text}\n{render.text(sample[1])}\n", "")


def test_choosing_sentences(run, data):
    out = run("show", data / "sample.conllu", "-s", "1,3-4", "-s", "sample-6").out
    assert [block.split()[0] for block in out.split("\n\n")] == ["1", "3", "4", "6"]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("*x* a banner\n\n( (S (N cows)\n (V eat)))", "╭─┴──╮"),
        ("(\n\t(S\t(N\tcows)\t(V\teat)))", "╭─┴──╮"),
        ("(\t-LRB-\t2\tP\ncows\tNNS\t0\tROOT\n", "╭─> ("),
        ("#\t#\t2\ncows\tNNS\t0\n", "╭─> #"),
        (gzip.compress("(S (N cows) (V eat))".encode("utf-16"), mtime=0), "╭─┴──╮"),
    ],
)
def test_the_kind_of_file_is_recognised(run, given, expected):
    assert expected in run("show", stdin=given).out


@pytest.mark.parametrize("name", ["sample.conllu", "sample.mrg"])
def test_the_name_of_the_output_chooses_the_medium(run, data, tmp_path, name):
    assert run("show", data / name, "-o", tmp_path / "t.svg").status == 0
    assert ElementTree.parse(tmp_path / "t.svg").getroot().tag.endswith("svg")
    run("show", data / name, "-o", tmp_path / "t.HTML")
    page = (tmp_path / "t.HTML").read_text(encoding="utf-8")
    assert page.startswith("<!DOCTYPE html>")
    assert page == run("show", data / name, "--to", "html").out


@pytest.mark.parametrize(
    ("arguments", "stdin", "cause"),
    [
        ([], "", "no sentences"),
        ([], "Just some plain text here.\n", "depparse parse"),
        ([], "(S (N cows)\n", "<stdin>:1: this tree is never closed"),
        (["--to", "html"], "a\tX\t2\nb\tX\t1\n", "cycle"),
        (["-s", "2"], "(S a)", "the last is 1"),
        (["-s", "0"], "(S a)", "count from 1"),
        (["-o", "tree.png"], "(S a)", "choose .svg"),
        (["-m", "model"], "(S a)", "goes with --text"),
        (["--decoder", "mst"], "(S a)", "goes with --text"),
        (["-g", "my.cfg"], "(S a)", "goes with --to steps"),
        (["--to", "steps", "--decoder", "cky"], "(S a)", "needs a grammar"),
        (["--to", "steps", "--decoder", "best"], "(S a)", "there is no decoder"),
    ],
)
def test_refusals(run, arguments, stdin, cause):
    result = run("show", *arguments, stdin=stdin)
    assert result.status
    assert cause in result.err


def test_the_input_is_not_overwritten(run, tmp_path):
    path = tmp_path / "trees.txt"
    path.write_text("(S a)")
    assert run("show", path, "-o", path).status == 1
    assert path.read_text() == "(S a)"


@pytest.mark.parametrize("name", ["sample.conllu", "sample.mrg"])
def test_damaged_files_give_a_picture_or_a_message(run, data, name):
    rng = random.Random(0)
    clean = b"".join((data / name).read_bytes().splitlines(keepends=True)[:9])
    for _ in range(60):
        damaged = bytearray(clean)
        for _ in range(2):
            damaged[rng.randrange(len(damaged))] = rng.choice(b"()\t\n 0129_#\0\xff")
        result = run("show", "--to", rng.choice(["text", "svg"]), stdin=bytes(damaged))
        assert result.err if result.status else result.out


@pytest.mark.parametrize(
    ("name", "opening"), [("sample.conllu", "dependency"), ("sample.mrg", "forest")]
)
def test_latex(run, data, tmp_path, name, opening):
    assert run("show", data / name, "-s", "2", "-o", tmp_path / "tree.tex").status == 0
    source = (tmp_path / "tree.tex").read_text(encoding="utf-8")
    assert f"\\begin{{{opening}}}" in source
    assert source == run("show", data / name, "-s", "2", "--to", "tex").out


@pytest.mark.parametrize(
    ("decoder", "line"),
    [
        ("mst", "Each word takes its best head"),
        ("eisner", "Attach eat -&gt; She"),
        ("hybrid", "No arcs cross"),
        ("arc-eager", "SHIFT: push She"),
    ],
)
def test_steps_of_a_decoder(run, data, decoder, line):
    page = run("show", data / "sample.conllu", "-s", "2", "--to", "steps", "--decoder", decoder).out
    assert line in page
    assert page.count('class="stepper"') == 1


def test_steps_of_cky(run, data):
    arguments = "show", "--to", "steps", "-g", data / "grammars/rods.pcfg", "--text"
    page = run(*arguments, "people fish tanks with rods\npeople swim").out
    assert "The whole sentence has S 0.0008232" in page
    assert "There is no parse: the grammar lacks &#x27;swim&#x27;" in page
    assert run(*arguments, "fish " * 61)[:2] == (1, "")
