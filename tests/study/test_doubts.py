"""`review`, on planted errors and on raw text."""

import io
import json

import pytest

import depparse
from depparse.study import review

TEXT = "The dog chased a cat. She saw the man with the telescope on the hill. We left early."


@pytest.fixture
def parsed():
    return depparse.load().parse(TEXT)


def test_planted_errors_come_first_with_their_remedies(parsed, run, tmp_path):
    parsed[0][1].deprel = "advmod"
    parsed[2][0].head = 3
    rows = review(parsed, top=5)
    found = {
        (r["sentence"], r["id"], r["alternative_head"], r["alternative_deprel"]) for r in rows[:2]
    }
    assert found == {(1, 2, 3, "nsubj"), (3, 1, 2, "nsubj")}
    assert all(row["probability"] < 0.05 < 0.9 < row["alternative_probability"] for row in rows[:2])
    depparse.write(parsed, tmp_path / "a.conllu")
    out = run("review", tmp_path / "a.conllu", "--top", 5, "--to", "jsonl").out
    assert list(map(json.loads, out.splitlines())) == review(tmp_path / "a.conllu", top=5)


def test_raw_text_gives_the_models_own_doubts(parsed, run):
    out = run("review", "--text", TEXT, "--to", "jsonl").out
    rows = list(map(json.loads, out.splitlines()))
    assert rows == review(parsed)
    assert len(rows) == sum(map(len, parsed))
    assert rows[0]["form"] in ("telescope", "hill")
    assert [row["probability"] for row in rows] == sorted(row["probability"] for row in rows)
    for row in rows:
        assert row["probability"] + row["alternative_probability"] < 1.001
        assert (row["head"], row["deprel"]) != (row["alternative_head"], row["alternative_deprel"])


def test_the_sentences_for_an_editor_keep_their_trees(parsed, run, tmp_path):
    parsed[2][0].deprel = parsed[2][2].deprel = "det"
    depparse.write(parsed, tmp_path / "a.conllu")
    out = run("review", tmp_path / "a.conllu", "--top", 2, "--to", "conllu").out
    [sentence] = depparse.read(io.StringIO(out))
    assert sentence.words == parsed[2].words
    assert sum(line.startswith("# review = ") for line in sentence.comments) == 2


def test_the_ranking_spans_blocks(parsed, run, tmp_path):
    wrong = parsed[0].copy()
    wrong[1].deprel, wrong.comments = "advmod", []
    depparse.write([*[parsed[2]] * 1000, wrong], tmp_path / "a.conllu")
    row = json.loads(run("review", tmp_path / "a.conllu", "--top", 1, "--to", "jsonl").out)
    assert (row["sentence"], row["sent_id"], row["id"]) == (1001, "1001", 2)


def test_unfinished_trees_and_unknown_labels(parsed):
    parsed[0][1].deprel, parsed[0][4].deprel = "nsbj", "obj:own"
    parsed[2][0].head, parsed[2][0].deprel = None, "_"
    with pytest.warns(depparse.DepparseWarning, match="probability of 0: nsbj$"):
        rows = review(parsed)
    by_form = {row["form"]: row for row in rows}
    assert (rows[0]["deprel"], rows[0]["probability"]) == ("nsbj", 0)
    assert by_form["cat"]["probability"] > 0.9
    assert by_form["We"]["deprel"] == "nsubj"
    assert parsed[2][0].head is None


def test_one_word_has_no_alternative(run):
    assert run("review", "--text", "Hello").out == "1: Hello\n  Hello (1): root of ROOT (0), 1\n"


def test_a_linear_model_reviews_too(sample, fixtures):
    model = fixtures / "format-2" / "linear.depparse"
    sample[0][0].deprel = "punct"
    [row] = review(sample[0], model, top=1)
    assert (row["deprel"], row["alternative_deprel"]) == ("punct", "nsubj")
