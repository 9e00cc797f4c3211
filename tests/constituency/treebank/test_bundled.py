import io

import depparse
from depparse.constituency import load
from depparse.constituency.treebank.tree_parser import BUNDLED
from depparse.evaluation import evaluate_brackets


def test_it_is_small_and_says_where_it_comes_from():
    info = load().info
    assert BUNDLED.stat().st_size <= 5_000_000
    assert info["training"]["files"] == ["gum-train.ptb"]
    assert "parser output" in info["note"]


def test_parses_trees_that_it_never_saw(data):
    gold = [tree.without_traces() for tree in depparse.read_trees(data / "sample.mrg")]
    parser = load()
    assert evaluate_brackets(gold, (parser.parse(tree.words()) for tree in gold)).f1 > 85


def test_raw_text_to_brackets_and_to_dependencies(run):
    text = "The dog didn't bark. It slept."
    assert run("grammar", "parse", "--text", text).out.splitlines() == [
        "(ROOT (S (NP (DT The) (NN dog)) (VP (VBD did) (RB n't) (VP (VB bark))) (. .)))",
        "(ROOT (S (NP (PRP It)) (VP (VBD slept)) (. .)))",
    ]
    result = run("grammar", "parse", "--text", text, "--to", "conllu")
    first, _ = depparse.read(io.StringIO(result.out))
    assert first.heads() == [-1, 2, 3, 0, 3, 3, 3]
    assert first.text == "The dog didn't bark."
