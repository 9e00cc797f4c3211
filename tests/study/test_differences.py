"""`diff`, against planted changes and against `evaluate`."""

import random

import pytest

import depparse
from depparse import Sentence, Word
from depparse.study import diff


def chain(*forms):
    """Each word hangs from the one before it."""
    return Sentence([Word(n, f, head=n - 1, deprel="dep") for n, f in enumerate(forms, 1)])


@pytest.fixture
def files(sample, tmp_path):
    depparse.write(sample, tmp_path / "a.conllu")
    for sentence in sample:
        for word in sentence:
            word.deprel = word.deprel.replace("obj", "<obl>")
    depparse.write(sample, tmp_path / "b.conllu")
    return tmp_path / "a.conllu", tmp_path / "b.conllu"


def test_it_finds_just_the_planted_changes(sample):
    chance, changed, planted = random.Random(0), [each.copy() for each in sample], []
    for sentence in changed:
        word = chance.choice(sentence.words)
        field = chance.choice(
            ["lemma", "upos", "xpos", "feats", "deprel", *["head"] * bool(word.head)]
        )
        setattr(word, field, 0 if field == "head" else "new")
        planted.append((sentence.metadata["sent_id"], word.id, field))
    assert [(r["sent_id"], r["id"], r["differs"]) for r in diff(sample, changed)] == planted
    assert {row["differs"] for row in diff(sample, changed, fields="upos")} == {"upos"}
    assert diff(sample, sample) == []


def test_other_words_and_sentences_are_aligned_as_evaluate_aligns_them():
    a = [chain("We", "met", "e-mail", "fans"), chain("It", "rained")]
    b = [chain("We", "met", "e", "-", "mail", "fans", "It", "rained")]
    rows = diff(a, b)
    assert [(row["sentence"], row["id"], row["b_id"], row["differs"]) for row in rows] == [
        (1, 3, None, "tokenization"),
        (1, None, 3, "tokenization"),
        (1, None, 4, "tokenization"),
        (1, None, 5, "tokenization"),
        (1, 4, 6, "head"),
        (2, 1, 7, "head"),
    ]
    assert depparse.evaluate(a, b)["LAS"].correct == 6 - sum(row["id"] is not None for row in rows)


def test_the_order_of_features_is_no_difference():
    a, b = chain("x"), chain("x")
    a[0].feats, b[0].feats = "A=1|B=2", "B=2|A=1"
    assert diff(a, b) == []


def test_different_texts_get_an_error_that_shows_the_first_place(run, tmp_path):
    depparse.write([chain("A", "cat", "sat")], tmp_path / "a.conllu")
    depparse.write([chain("A", "dog", "sat")], tmp_path / "b.conllu")
    status, out, err = run("diff", tmp_path / "a.conllu", tmp_path / "b.conllu")
    assert (status, out) == (1, "")
    assert all(part in err for part in ("b.conllu:2", "'dog sat'", "'cat sat'", "a.conllu:2"))


def test_the_outputs(run, files, tmp_path):
    rows = diff(*files)
    assert len(run("diff", *files, "--to", "tsv").out.splitlines()) == 1 + len(rows)
    objects = sum(row["a_deprel"] == "obj" for row in rows)
    lines = [line.split() for line in run("diff", *files).out.splitlines()]
    assert ["deprel", "obj", "<obl>", str(objects)] in lines
    assert run("diff", *files, "-o", tmp_path / "page.html").status == 0
    page = (tmp_path / "page.html").read_text("utf-8")
    assert page.count('<div class="panel">') == 2 * len({row["sent_id"] for row in rows})
    assert "<obl>" not in page
    assert "agree on all" in run("diff", files[0], files[0]).out


def test_bad_arguments(run, files):
    assert "choose from lemma" in run("diff", *files, "--fields", "label").err
    assert run("diff", *files, "--to", "tsv", "-o", files[1]).status == 1
