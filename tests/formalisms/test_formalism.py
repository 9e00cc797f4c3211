"""What holds for every formalism: errors, limits, pickles, pictures and the command."""

import contextlib
import gzip
import pickle
import random
import re
from xml.etree import ElementTree

import pytest

from depparse import Tree, constituency, render
from depparse.errors import DepparseWarning, InputError, LimitError
from depparse.formalisms import deduction
from depparse.formalisms.opening import formalism_of

SAMPLES = {
    "dogs.fcfg": ("Kim sees a dog in a park", 2),
    "idioms.tsg": ("Kim kicked the bucket", 2),
    "adverbs.tag": ("Kim really really likes cake", 1),
    "cooks.lex": ("Kim eats the fish in the pan", 2),
}


def grammar_of(extension, text):
    return formalism_of(f"x.{extension}").from_string(text)


@pytest.mark.parametrize("name", SAMPLES)
def test_the_calls_of_a_grammar(data, tmp_path, name):
    grammar, (sentence, count) = constituency.load(data / "grammars" / name), SAMPLES[name]
    parses = grammar.best(sentence, 10)
    assert grammar.count(sentence) == len(parses) == count
    assert grammar.parse(sentence) == parses[0].tree == Tree.from_string(str(parses[0].tree))
    assert grammar.inside(sentence) == pytest.approx(sum(parse.probability for parse in parses))
    assert "Kim" in str(grammar.chart(sentence))
    with pytest.raises(constituency.NoParseError, match="lacks 'Zork'"):
        grammar.parse("Kim Zork")
    copy, tree = pickle.loads(pickle.dumps((grammar, parses[0].tree)))
    again = copy.parse(sentence)
    assert (tree, tree.meaning, tree.derivation) == (again, again.meaning, again.derivation)
    saved = tmp_path / f"{name.upper()}.gz"
    saved.write_bytes(gzip.compress(str(grammar).replace("\n", " \r\n").encode("utf-16")))
    assert constituency.load(saved).best(sentence, 10) == parses


@pytest.mark.parametrize(
    ("extension", "text", "cause"),
    [
        ("fcfg", "S -> 'a'\nS[F=a -> 'b'", "expected ',' or ']'"),
        ("fcfg", "S -> 'a'\nS -> A[F=a\nA -> 'b'", "a ']' or ',' is missing"),
        ("fcfg", "S -> 'a'\nS[F=a, F=b] -> 'b'", "F is given twice"),
        ("fcfg", "S -> 'a'\nS\nS -> 'b'", "needs an arrow"),
        ("fcfg", "S -> 'a'\nS -> 'b", "a word between two quotes"),
        ("fcfg", "S -> 'a'\nS[SEM=<f(x>] -> 'b'", r"expected ',' or '\)' in the term"),
        ("fcfg", "S -> 'a'\n% include more.fcfg", "%include is not supported"),
        ("fcfg", "S -> 'a'\nS -> 'b' [0.5]", "weights are not supported"),
        ("fcfg", "S -> 'a'\nS -> ?x 'b'", "a variable for its name"),
        ("fcfg", "S -> 'a'\nS[F=(1)[G->(1)]] -> 'b'", "contains itself"),
        ("fcfg", "S -> 'a'\n%start T", "start symbol T has no rules"),
        ("fcfg", "S -> 'a'\nS" + "[F=" * 500, "nested over the limit"),
        ("tsg", "(S a)\n(S (A b)\n(A c)", "never closed"),
        ("tsg", "(S a)\n(S b))", "closes nothing"),
        ("tsg", "(S a) [1]\n(S b)", "weights to all trees or to none"),
        ("tsg", "(S a) [1]\n(S b) [-1]", "not a weight"),
        ("tsg", "(S a) [1]\n(S b) [high]", "expected a weight"),
        ("tsg", "(S a)\n(S b S*)", "belongs in a .tag file"),
        ("tsg", "(S a)\nS -> 'b'", "a tree in brackets"),
        ("tag", "(S a)\n(S S* b S*)", "has one foot"),
        ("tag", "(S a)\n(S A* b)", "must have its root's label"),
        ("tag", "(S a)\n(S@SA{x} b)", "is named x"),
        ("tag", "(S a)\n(S@XA b)", "unknown constraint"),
        ("tag", "(S a)\n(S S*@OA b)", "nothing can adjoin at the leaf"),
        ("tag", "(S a)\n(S (A↓ b))", "must be a leaf"),
        ("tag", "x: (S a)\nx: (S b)", "two trees are named x"),
        ("tag", "(S a)\nauxiliary x: (S b)", "has a foot"),
        ("tag", "(S a)\n" + "(S " * 500, "nested over the limit"),
        ("lex", ":- S\na => NP", "NP is neither a family nor a primitive"),
        ("lex", ":- S\na => (S/S", r"a slash or '\)'"),
        ("lex", ":- S\na => S {\\x.}", "expected a term"),
        ("lex", ":- S\na => S {f", "in braces"),
        ("lex", ":- S\na S", "a line is"),
        ("lex", ":- S\nNew York => S", "several words"),
        ("lex", ":- S\n%rules mine", "the only directives"),
        ("lex", ":- S\na => S" + "/S" * 500, "limit of 100 slashes"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_malformed_file_gets_its_line_and_cause(extension, text, cause):
    with pytest.raises(InputError, match=f"^line 2: .*{cause}"):
        grammar_of(extension, text)


@pytest.mark.parametrize(
    ("extension", "text", "doubt"),
    [
        ("fcfg", "S -> cows", "no rule for cows"),
        ("tag", "(S NP↓ eat)", "substituted for NP"),
        ("lex", ":- S\na => S {a}\nb => S", "line 3: this word has no"),
    ],
)
def test_a_likely_slip_gets_a_warning(extension, text, doubt):
    with pytest.warns(DepparseWarning, match=doubt):
        grammar_of(extension, text)


@pytest.mark.parametrize(
    ("extension", "text", "cause"),
    [
        ("fcfg", "S -> 'a'\nS[F=[L=?x]] -> S[F=?x, +G]\nS -> S[F=a]", "nested over"),
        ("fcfg", "S -> 'a'\nS[F=[L=?x]] -> S[F=?x]\nS[F=[R=?x]] -> S[F=?x]\nS->S[F=a]", "nested"),
        ("fcfg", "S -> 'a'\nS[F=[L=?x, R=?x]] -> S[F=?x]\nS -> S[F=a]", "feature values"),
        (
            "fcfg",
            "S -> A[F=?x, G=?x]\nS -> 'b'\nA[F=?y, G=[H=?y]] -> 'a'\nS[F=?x] -> A[F=?x, G=?x]",
            "nested",
        ),
        ("fcfg", "S[SEM=<?f(?f)>] -> A[SEM=?f]\nA[SEM=<\\X.X(X)>] -> 'a'", "never stops reducing"),
        ("lex", ":- S\na => S/S {\\X.X(X)}\na => S {\\X.X(X)}", "never stops reducing"),
        ("lex", ":- S\na => S\na => (var/var)\\var", "100 slashes"),
    ],
    ids=range(7),
)
def test_what_has_no_end_meets_a_limit(extension, text, cause):
    with pytest.raises(LimitError, match=cause):
        grammar_of(extension, text).parse("a" if extension == "fcfg" else "a " * 9)


def test_the_chart_has_a_limit(monkeypatch):
    monkeypatch.setattr(deduction, "MAX_DEDUCTION_STEPS", 10_000)
    with pytest.raises(LimitError, match="10,000 steps"):
        grammar_of("tag", "(S a)\n(S a (S S*) a)\n(S S* a)").count("a " * 40)


@pytest.mark.filterwarnings("ignore::depparse.errors.DepparseWarning")
@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_files_are_read_or_refused(data, name):
    rng, text = random.Random(0), (data / "grammars" / name).read_text("utf-8")
    pieces = [*"()[]{}<>/\\'\"?@*↓#%|,.:=+- \n\0é9", "->", "=>", "::", "var", "ε", "@OA", "(1)"]
    outcomes = set()
    for _ in range(60 if name.endswith("fcfg") else 200):
        damaged = text
        for _ in range(rng.randint(1, 3)):
            at, origin = rng.randrange(len(damaged)), rng.randrange(len(text))
            piece = rng.choice(["", rng.choice(pieces), text[origin : origin + 9]])
            damaged = damaged[:at] + piece + damaged[at + rng.randint(0, 3) :]
        try:
            grammar = formalism_of(name)(damaged, name)
        except InputError as error:
            assert error.source == name
            assert 1 <= error.line <= damaged.count("\n") + 1
            outcomes.add("refused")
            continue
        with contextlib.suppress(InputError):
            outcomes |= {bool(render.text(tree)) for tree, _ in grammar.best(SAMPLES[name][0], 2)}
    assert outcomes == {"refused", True}


def test_a_ccg_derivation_is_drawn_with_rules_under_the_words(data, run):
    path = data / "grammars/cooks.lex"
    parsed = run("grammar", "parse", "-g", path, "--text", "Kim eats the fish").out
    assert run("show", stdin=parsed).out.splitlines()[1:] == [
        "Kim    eats     the   fish",
        "NP   (S\\NP)/NP  NP/N   N",
        "                ─────────>",
        "                    NP",
        "     ────────────────────>",
        "             S\\NP",
        "─────────────────────────<",
        "            S",
    ]
    picture = ElementTree.fromstring(render.svg(constituency.load(path).parse("Kim sleeps")))
    texts = [element.text for element in picture.iter() if element.tag.endswith("text")]
    assert texts == ["Kim", "NP", "kim", "sleeps", "S\\NP", "\\x.sleep(x)", "<", "S", "sleep(kim)"]


@pytest.mark.parametrize("name", SAMPLES)
def test_the_command(data, run, name):
    (sentence, count), command = SAMPLES[name], ("grammar", "parse", "-g", data / "grammars" / name)
    counted = run(*command, "--count", stdin=f"{sentence}\nKim Kim\n")
    assert (counted.out, "no parse" in counted.err) == (f"{count}\n0\n", True)
    listed = run(*command, "--all", "--text", sentence).out
    assert len(re.findall(r"(?m)^# (meaning|derivation) = .*\n[\d.\t]*\(S", listed)) == count
    assert run(*command, "--best", 5, "--text", sentence).out == listed
    drawn = run(*command, "--draw", "--chart", "--text", sentence).out
    assert "─" in drawn
    assert run("show", stdin=drawn).status == 0


def test_jobs_give_the_same_bytes(data, run):
    command = "grammar", "parse", "-g", data / "grammars/dogs.fcfg", "--all"
    lines = "Kim sees a dog in a park\nevery dog barks\n" * 40
    assert run(*command, "--jobs", 2, stdin=lines) == run(*command, stdin=lines)


def test_other_options_work_or_are_refused_by_name(data, run):
    def parse(name, *options):
        path = data / "grammars" / name
        return run("grammar", "parse", "-g", path, "--text", SAMPLES[name][0], *options)

    assert "1\tKim\t_\t_\tNP\t_\t" in parse("dogs.fcfg", "--to", "conllu").out
    assert parse("idioms.tsg", "--derivations").out == "(clause (kim@1) (idiom@2))\n"
    assert "# shift Kim" in parse("idioms.tsg", "--algorithm", "shift-reduce", "--trace").out
    assert "S -> NP VP [1.0]" in run("grammar", "rules", data / "grammars/idioms.tsg").out
    for result, cause in [
        (parse("cooks.lex", "--derivations"), "--derivations is for"),
        (parse("adverbs.tag", "--algorithm", "earley"), "--algorithm earley is for"),
        (run("grammar", "cnf", data / "grammars/dogs.fcfg"), "a feature grammar has no"),
        (run("grammar", "em", data / "grammars/copy.tag"), "a tree adjoining grammar has no"),
    ]:
        assert (result.status, result.out) == (1, "")
        assert cause in result.err
