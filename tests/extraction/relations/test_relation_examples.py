"""The parts of the examples on which their published scores rest."""

from runpy import run_path

import pytest


@pytest.fixture
def example(data):
    return lambda name: run_path(str(data.parent / "examples" / f"{name}.py"))


def test_the_official_score_counts_direction_and_leaves_out_other(example):
    gold = ["A(e1,e2)", "A(e2,e1)", "B(e1,e2)", "Other", "Other"]
    predicted = ["A(e1,e2)", "A(e1,e2)", "B(e1,e2)", "B(e2,e1)", "Other"]
    # A has precision 1/2 and recall 1/2; B has precision 1/2 and recall 1.
    expected = 100 * (1 / 2 + 2 / 3) / 2
    assert example("semeval_relations")["official_f1"](gold, predicted) == pytest.approx(expected)


def test_every_aimed_interaction_becomes_a_pair(example, shared):
    read = example("protein_interactions")["read_aimed"]
    labels = [pair.label for pair in read(shared / "data/relations/aimed-test.xml")]
    assert (len(labels), labels.count("yes")) == (1095, 191)
