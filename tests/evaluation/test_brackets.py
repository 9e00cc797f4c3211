import io
import random
from dataclasses import replace

import pytest
from bracket_damage import damaged

from depparse import Tree
from depparse.errors import DepparseError, DepparseWarning, InputError
from depparse.evaluation.brackets import BracketSettings, evaluate_brackets
from depparse.evaluation.brackets_files import evaluate_files


def score(gold, test, settings=None):
    return evaluate_brackets([Tree.from_string(gold)], [Tree.from_string(test)], settings)


def test_worked_example():
    w = "(T w)"
    gold = f"(S (NP {w}{w}) (VP {w} (VP {w} (NP {w}{w}) (PP {w} (NP {w}{w})))) (NP {w}) {w})"
    test = f"(S (NP {w}{w}) (VP {w} (VP {w} (NP {w}{w}) (PP {w} (NP {w}{w}{w})))) {w})"
    scores = score(gold, test)
    assert (scores.precision, scores.recall) == pytest.approx((300 / 7, 300 / 8))
    assert scores.f1 == pytest.approx(40)
    assert scores.f_beta(2) == pytest.approx(100 * 5 * (3 / 7) * (3 / 8) / (4 * 3 / 7 + 3 / 8))


@pytest.mark.parametrize("wrapper", ["{}", "(ROOT {})", "(TOP {})"])
def test_raw_gold_matches_a_clean_parse(wrapper):
    gold = "( (S (NP-SBJ (-NONE- *)) (VP=2 (VB go) (PRT (RP on))) (. .)))"
    scores = score(gold, wrapper.format("(S (VP (VB go) (ADVP (RB on)) (. .)))"))
    assert (scores.f1, scores.exact, scores.tagging) == (100, 100, 50)


def test_apostrophe_is_scored_unless_strict():
    gold, test = "(NP (NP (NNS cows) (POS ')) (NN hay))", "(NP (NP (NNS cows) ('' ')) (NN hay))"
    assert score(gold, test).f1 == score(test, gold).f1 == 100
    assert score(gold, test, BracketSettings(strict=True)).to_dict()["skipped"] == 1


@pytest.mark.parametrize("failure", ["(())", ""])
def test_failed_parse_counts_against_recall(failure):
    gold, test = io.StringIO("(S (A a))\n" * 2), io.StringIO(f"(S (A a))\n{failure}\n")
    with pytest.warns(DepparseWarning, match=":2: no parse"):
        scores = evaluate_files(gold, test, BracketSettings())
    assert (scores.precision, scores.recall, scores.exact) == (100, 50, 50)


def test_unlabelled():
    assert score("(A (T w))", "(B (T w))", replace(BracketSettings(), labeled=False)).f1 == 100


@pytest.mark.parametrize(
    ("test", "cause"), [("(S (A a))\n" * 3, "3 trees"), ("(S (A b))", "words")]
)
def test_files_that_do_not_belong_together(test, cause):
    with pytest.raises(InputError, match=cause):
        evaluate_files(io.StringIO("(S (A a))"), io.StringIO(test), BracketSettings())


def test_crossing_against_brute_force():
    rng = random.Random(0)

    def tree():
        nodes = [Tree("T", ["w"]) for _ in range(9)]
        while len(nodes) > 1:
            at, width = rng.randrange(len(nodes)), rng.randint(1, 3)
            nodes[at : at + width] = [Tree("X", nodes[at : at + width])]
        return nodes[0]

    for _ in range(200):
        gold, test = tree(), tree()
        expected = sum(
            any(a < i < b < j or i < a < j < b for _, a, b in gold.spans())
            for _, i, j in test.spans()
        )
        assert evaluate_brackets([gold], [test]).sentences[0].crossing == expected


def test_reproduces_evalb(shared):
    folder = shared / "data/evalb"
    settings = BracketSettings.read(folder / "sample.prm")
    with pytest.warns(DepparseWarning):
        scores = evaluate_files(folder / "sample.gld", folder / "sample.tst", settings)
    lines = (folder / "sample.rsl").read_text().splitlines()
    for line, s in zip(lines[3:27], scores.sentences, strict=True):
        _, length, status, _, _, *counts, _ = map(float, line.split())
        assert (s.length, s.status) == (length, ["ok", "mismatch", "failed"][int(status)])
        assert s.skipped or counts == [
            s.matched,
            s.gold,
            s.test,
            s.crossing,
            s.words,
            s.correct_tags,
        ]
    names = ["recall", "precision", "exact_match", "average_crossing", "no_crossing"]
    names += ["two_or_fewer_crossing", "tagging_accuracy"]
    found = []
    for part in scores.to_dict(), scores.short.to_dict():
        found += [part["sentences"], part["mismatched"], part["failed"]]
        found += [part["sentences"] - part["skipped"], *(round(part[name], 2) for name in names)]
    assert found == [float(line.split("=")[1]) for line in lines[30:] if " = " in line]


def test_defaults_are_collins_settings(shared):
    collins, default = BracketSettings.read(shared / "data/evalb/COLLINS.prm"), BracketSettings()
    assert replace(collins, strict=False, delete=default.delete) == default
    assert default.delete - collins.delete == {"", "ROOT", "S1", "VROOT"}


@pytest.mark.filterwarnings("ignore::depparse.errors.DepparseWarning")
def test_fuzz_parameters():
    refused = 0
    for file in damaged(b"# note\nCUTOFF_LEN 40\nLABELED 1\nDELETE_LABEL ,\nEQ_LABEL A B\n", 300):
        try:
            assert score("(A (T w))", "(A (T w))", BracketSettings.read(file)).f1 == 100
        except DepparseError:
            refused += 1
    assert 0 < refused < 300


@pytest.mark.parametrize(
    ("gold", "parse"),
    [(r"1\/2", "1/2"), ("-LSB-", "["), ("3\xa01/2", "3_1/2"), ("café", "cafe\u0301")],
)
def test_words_are_equal_however_they_are_escaped(gold, parse):
    trees = [Tree.from_string(f"(NP (DT a) (NN {word}))") for word in (gold, parse)]
    assert evaluate_brackets(trees[:1], trees[1:]).f1 == 100


def test_ids_and_codes_are_no_words():
    gold = Tree.from_string("( (IP-MAT (NP-SBJ *con*) (CODE <P_1>) (VBD went)) (ID A,1.2))")
    assert evaluate_brackets([gold], [Tree.from_string("(IP (VBD went))")]).f1 == 100
