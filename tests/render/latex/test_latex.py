import re
import shutil
import subprocess

import pytest
from handmade import with_heads

import depparse
from depparse import DepparseWarning, Tree
from depparse.render import pictures

AWKWARD = [
    "[x]",
    "*",
    "R&D",
    r"\relax",
    "50%",
    "#1",
    "$",
    "a_b",
    "{",
    "}",
    "--",
    "<b>",
    "a=b,c",
    "]",
]


def awkward_trees():
    sentence = with_heads(range(len(AWKWARD)))
    for word, text in zip(sentence, AWKWARD, strict=True):
        word.form = word.deprel = word.upos = text
    return [sentence, Tree("S", [Tree(text, [text]) for text in AWKWARD])]


def test_a_sentence_has_an_edge_for_each_word(sample):
    source = pictures.tex(sample[1])
    edges = re.findall(r"\\depedge\[.*?\]\{(\d+)\}\{(\d+)\}\{(.*)\}", source)
    assert edges == [(str(w.head), str(w.id), w.deprel) for w in sample[1] if w.head]
    assert re.findall(r"\\deproot\[.*?\](.*)", source) == ["{4}{root}"]
    assert "forest" not in source


def test_a_tree_keeps_its_brackets():
    source = pictures.tex(Tree.from_string("( (S (NP (D a) (N cow)) eats))"))
    assert "[{S} [{NP} [{D} [{a}]] [{N} [{cow}]]] [{eats}]] \\end" in " ".join(source.split())


def test_other_scripts_get_a_warning():
    with pytest.warns(DepparseWarning, match="cannot print 寿; compile with XeLaTeX"):
        assert "[{寿}]" in pictures.tex(Tree("N", ["寿"]))


def has_latex():
    if not all(map(shutil.which, ["pdflatex", "kpsewhich", "pdftotext"])):
        return False
    needed = ["standalone.cls", "tikz-dependency.sty", "forest.sty", "lmodern.sty"]
    return subprocess.run(["kpsewhich", *needed], capture_output=True, check=False).returncode == 0


@pytest.mark.filterwarnings("ignore:pdfLaTeX cannot print")
def test_latex_prints_the_words_as_they_are(tmp_path, data):
    if not has_latex():
        pytest.skip("needs pdfLaTeX with standalone, tikz-dependency and forest, and pdftotext")
    trees = [*awkward_trees(), next(depparse.read_trees(data / "sample.mrg")), Tree("N", ["é寿"])]
    (tmp_path / "trees.tex").write_text(pictures.tex(trees), encoding="utf-8")
    for command in (
        ["pdflatex", "-no-shell-escape", "-halt-on-error", "-interaction=batchmode", "trees.tex"],
        ["pdftotext", "-raw", "trees.pdf"],
    ):
        subprocess.run(command, cwd=tmp_path, capture_output=True, check=True, timeout=180)
    pages = (tmp_path / "trees.txt").read_text("utf-8").replace(" ", "").split("\f")[:-1]
    assert len(pages) == 4
    for page in pages[:2]:
        assert [text for text in AWKWARD if page.count(text) < 2] == []
    assert "é[U+5BFF]" in pages[3]
