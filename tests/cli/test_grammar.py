import gzip
import io

import pytest
from pytest import approx

import depparse
from depparse import Tree
from depparse.constituency import Grammar

COW = "(S (NP (Det the) (N cow)) (VP (V eats)))"
FISH = "fish people fish tanks"


@pytest.fixture
def parse(run, data):
    def parse(name, *arguments, stdin=""):
        return run("grammar", "parse", "-g", data / "grammars" / name, *arguments, stdin=stdin)

    return parse


@pytest.fixture
def learned(fixtures):
    return lambda kind: fixtures / "format-1" / f"{kind}.grammar"


@pytest.mark.parametrize("algorithm", ["cky", "earley", "shift-reduce", "recursive-descent"])
def test_one_line_a_sentence(parse, algorithm):
    result = parse("cow.cfg", "--algorithm", algorithm, stdin="the cow eats\nthe dog\neats the\n")
    assert result[:2] == (0, f"{COW}\n(())\n(())\n")
    assert "<stdin>:2: no parse: the grammar lacks 'dog'" in result.err
    assert "<stdin>:3: no parse: the grammar does not allow 'eats'" in result.err
    both = f"{FISH}\nwith\n"
    assert parse("fish.pcfg", "--algorithm", algorithm, "--count", stdin=both).out == "6\n0\n"
    inside = parse("fish.pcfg", "--algorithm", algorithm, "--inside", stdin=both)
    assert inside.out == "0.0002053884\n0\n"


def test_numbers_beyond_floats(parse):
    assert parse("empty.cfg", "--count", "--text", "fish").out == "infinite\n"
    assert "no end of parses" in parse("empty.cfg", "--all", "--text", "fish").err
    tiny = parse("cake.pcfg", "--inside", "--text", "a cake saw a cake" + " with a cake" * 160).out
    assert int(tiny.split("e")[1]) < -324


def test_best_and_all(parse):
    first, second, blank = parse("fish.pcfg", "--best", 2, "--text", FISH).out.splitlines()
    assert (first[:13], second[:13], blank) == ("0.00018522\t(S", "1.2348e-05\t(S", "")
    listed = parse("compound.cfg", "--all", "--text", "Salt Lake City mayor").out
    assert len(set(depparse.read_trees(io.StringIO(listed)))) == 5


@pytest.mark.parametrize(
    "flags", [["--chart"], ["--trace"], ["--trace", "--algorithm", "shift-reduce"]]
)
def test_charts_and_traces_are_comments_above_the_tree(parse, flags):
    out = parse("cow.cfg", *flags, "--text", "the cow eats").out
    assert out.count("\n# ") > 5
    assert list(depparse.read_trees(io.StringIO(out))) == [Tree.from_string(COW)]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--count", "--inside"], "choose one"),
        (["--trace", "--algorithm", "earley"], "--trace needs"),
        (["--count", "--to", "conllu"], "cannot be written as CoNLL"),
        (["--text", "the " * 501], "<text>:1: 501 words are over the limit"),
        (["missing.txt"], "missing.txt: cannot read"),
    ],
)
def test_refusals(parse, arguments, cause):
    result = parse("cow.cfg", *arguments)
    assert (result.status, result.out) == (1, "")
    assert cause in result.err


def test_folders_gzip_jobs_and_resume(parse, tmp_path):
    (folder := tmp_path / "in").mkdir()
    text = "".join(f"people fish {'tanks ' * (n % 5)}\n" for n in range(200))
    (folder / "a.txt").write_text(text)
    (folder / "b.txt.gz").write_bytes(gzip.compress(text.encode()))
    one = parse("fish.pcfg", folder).out
    assert one.count("\n") == 400
    assert parse("fish.pcfg", folder, "--jobs", 2).out == one
    assert parse("fish.pcfg", folder, "-o", tmp_path / "out").status == 0
    assert "".join(p.read_text() for p in sorted((tmp_path / "out").glob("*.trees"))) == one
    assert "2 skipped" in parse("fish.pcfg", folder, "-o", tmp_path / "out", "--resume").err
    assert "2 written" in parse("rods.pcfg", folder, "-o", tmp_path / "out", "--resume").err


def test_no_command_replaces_its_input(run, data, tmp_path):
    rules, trees = tmp_path / "g.cfg", tmp_path / "t.txt"
    rules.write_text("S -> 'a'\n")
    trees.write_text("(S a)\n")
    for command in [
        ["parse", "-g", rules, "--text", "a", "-o", rules],
        ["cnf", rules, "-o", rules],
        ["em", rules, trees, "-o", trees],
        ["learn", trees, "--kind", "plain", "-o", trees],
    ]:
        assert "would replace this input" in run("grammar", *command).err
    assert (rules.read_text(), trees.read_text()) == ("S -> 'a'\n", "(S a)\n")


def test_a_long_sentence_between_short_ones(run, learned):
    short = "The child ate the cake .\n"
    text = short + (short.strip() + " ") * 69 + "The child ate the cake\n" + short
    result = run("grammar", "parse", "-g", learned("markov"), "--from", "tokens", stdin=text)
    assert [len(Tree.from_string(line).words()) for line in result.out.splitlines()] == [6, 419, 6]
    assert result.status == 0
    assert "<stdin>:2: 419 words are over the limit of 150" in result.err


def test_to_conllu_uses_the_head_rules(run, learned):
    arguments = ["-g", learned("lexicalized"), "--from", "tokens", "--to", "conllu"]
    out = run("grammar", "parse", *arguments, "--text", "The child ate the cake .").out
    (sentence,) = depparse.read(io.StringIO(out))
    assert [(word.head, word.deprel) for word in sentence] == [
        (2, "NMOD"), (3, "SBJ"), (0, "ROOT"), (5, "NMOD"), (3, "OBJ"), (3, "P"),
    ]  # fmt: skip


def test_a_learned_grammar_takes_running_text_and_conll(run, learned, data, sample):
    command = ["grammar", "parse", "-g", learned("markov")]
    out = run(*command, "--text", "The child ate the cake. She slept.").out
    assert [Tree.from_string(line).words()[-1] for line in out.splitlines()] == [".", "."]
    assert run(*command, data / "sample.conllu").out.count("\n") == len(sample)


def test_learn_then_count_and_print(run, data, tmp_path):
    path, trees = tmp_path / "plain.grammar", data / "sample.mrg"
    assert (
        "dev F1"
        in run("grammar", "learn", trees, "--dev", trees, "--kind", "plain", "-o", path).err
    )
    rules = Grammar.from_string(run("grammar", "rules", path).out)
    arguments = ["--from", "tokens", "--inside", "--text", "The child ate a scone ."]
    out = run("grammar", "parse", "-g", path, *arguments).out
    assert float(out) == approx(rules.inside(arguments[-1]), rel=1e-9, abs=0)
    assert float(out) > 0


def test_cnf_and_em(run, data):
    rules, text = data / "grammars" / "fish.pcfg", data / "grammars" / "fish.txt"
    normal = Grammar.from_string(run("grammar", "cnf", rules).out)
    assert normal.inside(FISH) == approx(0.0002053884)
    result = run("grammar", "em", rules, text, "--iterations", 3)
    fitted, lines = Grammar.from_string(result.out), text.read_text().splitlines()
    likelihood = sum(fitted.inside(line, log=True) for line in lines)
    assert f"round 3: log likelihood {likelihood:.4f}" in result.err
    assert run("grammar", "em", "-g", rules, "--iterations", 3, stdin=text.read_text()) == result
