"""Trees that are not in the Penn Treebank's own style."""

import io

import pytest

import depparse
from depparse import DepparseWarning, Tree
from depparse.heads import lexicalize, load_rules, to_dependencies

pytestmark = pytest.mark.filterwarnings("error::depparse.DepparseWarning")


def arcs(sentence):
    return " ".join(f"{w.head}:{w.deprel}" for w in sentence)


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        ("(S (NP (PRP She)) (VP (AUX has) (NP (DT a) (NN van))))", "2:SBJ 0:ROOT 4:NMOD 2:OBJ"),
        (
            "(SQ (AUX Is) (NP (PRP it)) (VP (AUXG being) (ADJP (JJ odd))))",
            "0:ROOT 1:SBJ 1:VC 3:VMOD",
        ),
        ("(root (s (np-sbj (prp She)) (vp (vbd left) (np (-none- *))) (. .)))", "2:SBJ 0:ROOT 2:P"),
        ("(S (NP she) (VP eats (NP fish)) .)", "2:SBJ 0:ROOT 2:OBJ 2:P"),
        ("(VP (VP eats) (PP with (NP a fork)))", "0:ROOT 1:VMOD 4:NMOD 2:PMOD"),
        ("(NP (NP fish) and (NP chips))", "0:ROOT 1:NMOD 1:NMOD"),
        ("(S (NP she) (V eats) (NP fish))", "2:SBJ 0:ROOT 2:VMOD"),
        ("(Nominal (Adj big) (N flight))", "2:NMOD 0:ROOT"),
        ("(S (NP (PRON I)) (VP (VERB see) (NP (PROPN Kim))) (PUNCT !))", "2:SBJ 0:ROOT 2:OBJ 2:P"),
        ("(S (NP[NUM=sg] Kim) (VP[NUM=sg] (V[+TRANS] sees) (NP^VP me)))", "2:SBJ 0:ROOT 2:OBJ"),
    ],
)
def test_heads_and_labels(tree, expected):
    sentence = to_dependencies(Tree.from_string(tree))
    assert arcs(sentence) == expected
    assert lexicalize(Tree.from_string(tree)).label.endswith(f"[{sentence.root.form}]")


@pytest.mark.parametrize(
    ("grammar", "text", "heads"),
    [
        ("cake.pcfg", "the child ate the cake with the fork", "2 3 0 5 3 3 8 6"),
        ("compound.cfg", "Lake City", "2 0"),
        ("cow.cfg", "the cow eats", "2 3 0"),
        ("fish.pcfg", "fish people fish tanks", "2 3 0 3"),
        ("rods.pcfg", "people fish tanks with rods", "2 0 2 2 4"),
        ("weights.pcfg", "she eats cake with a fork", "2 0 2 2 6 4"),
        ("idioms.tsg", "Kim kicked the ball", "2 0 4 2"),
        ("adverbs.tag", "Sandy thinks Kim really likes fresh cake", "2 0 5 5 2 7 5"),
        ("dogs.fcfg", "every dog that Kim sees barks in a park", "2 6 2 5 2 0 6 9 7"),
        ("cooks.lex", "Kim eats slowly the fish", "2 0 2 5 2"),
        ("cooks.lex", "Kim cooks and eats the fish that Sandy cooks", "2 0 2 3 6 2 6 9 7"),
        ("cooks.lex", "Kim sleeps in the pan", "2 0 2 5 3"),
    ],
)
def test_the_shipped_grammars(run, data, grammar, text, heads):
    result = run(
        "grammar", "parse", "-g", data / "grammars" / grammar, "--text", text, "--to", "conllu"
    )
    assert "head rule" not in result.err
    sentence = next(depparse.read(io.StringIO(result.out)))
    assert [str(word.head) for word in sentence] == heads.split()
    assert {word.upos for word in sentence if word.form in ("with", "in")} <= {"ADP"}


def test_unknown_labels_are_named_and_counted(run):
    trees = "(FOO (NN a) (NN b))\n" * 2 + "(VP (VERBO come) (NP (NN pan)))\n(BAR (NN alone))"
    result = run("convert", stdin=trees)
    assert result.err.count("\n") == 1
    assert "FOO (2), VERBO (1);" in result.err and "--rules" in result.err
    with pytest.warns(DepparseWarning, match=r"FOO \(1\)"):
        to_dependencies(Tree.from_string("(FOO (NN a) (NN b))"))


def test_own_rules_need_not_name_what_is_never_a_head():
    rules = load_rules(io.StringIO("SV left VERBO\n"))
    assert to_dependencies(Tree.from_string("(SV (CL lo) (VERBO come))"), rules).root.form == "come"
    with pytest.warns(DepparseWarning, match=r"CL \(1\), VINF \(1\)"):
        to_dependencies(Tree.from_string("(SV (CL lo) (VINF comer))"), rules)


@pytest.mark.parametrize(
    "line", ["S left VP, SBAR", "s LEFT vp,sbar", "S left VP , SBAR", "SQ, S left VP; SBAR"]
)
def test_case_and_commas_do_not_matter_in_rules(line):
    rules = load_rules(io.StringIO(line))
    assert rules.head("S", ["NP", ",", "SBAR", "VP"]) == 3
    assert rules.head("s", ["np", ",", "sbar"]) == 2


def test_a_comma_is_still_a_label():
    rules = load_rules(io.StringIO("%punctuation $, $.\nPRN left , NP\nA left x\na right x\n"))
    assert rules.head("PRN", ["NP", ","]) == rules.head("S", ["$,", "NP"]) == 1
    assert (rules.head("A", ["x", "x"]), rules.head("a", ["x", "x"])) == (0, 1)


@pytest.mark.parametrize(
    ("tree", "words"),
    [
        ("( (IP-MAT (NP-SBJ *con*) (CODE <P_13>) (VBD went) (. .)) (ID MILLER,12.4))", "went|."),
        ("( (CP-QUE (WNP-1 0) (C 0) (NP *T*-1) (VB *) (NUM 0)))", "0"),
        ("( (S (-DFL- \\[) (NP (PRP I)) (-DFL- E_S)))", "I"),
        ("( (CODE (SYM SpeakerA1) (. .)))", ""),
        ("(E (ID x) (OP *) (E (N 0)) (CODE y) (ID z))", "x|*|0|y|z"),
        ("(S (NP (PRP (Kami))) (VP (VB (membeli))))", "Kami|membeli"),
        ("(S (NP-SBJ (*)) (VP (VB (lihat)) (NP (NN (kera kecil)))) (Z (.)))", "lihat|kera kecil|."),
        ("(S (NP (Pron (Kami))) (VP (V (membeli))))", "Kami|membeli"),
        ("(S (NP (Det)) (VP (V eats) (NP (NP))))", "eats"),
        ("(NP (CD 3\xa01/2) (NNS\xa0cups) (X\xa0a\xa0b))", "3\xa01/2|cups|a|b"),
    ],
)
def test_words_are_read_whole_and_nothing_else_is(tree, words):
    assert "|".join(Tree.from_string(tree).without_traces().words()) == words


def test_a_word_is_not_dropped_in_silence(run):
    assert "<stdin>:1: (dog) holds nothing" in run("convert", stdin="(NP (DT the) (dog))").err
