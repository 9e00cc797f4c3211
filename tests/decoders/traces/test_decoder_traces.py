import numpy as np
import pytest
from enumerated_trees import matrices

from depparse import InputError
from depparse.decoders import chu_liu_edmonds, eisner, hybrid
from depparse.decoders.traces.chu_liu_edmonds import mst_steps
from depparse.decoders.traces.eisner import eisner_steps
from depparse.decoders.traces.hybrid import hybrid_steps
from depparse.decoders.traces.steps import Wording, trace_lines

WORDS = ["John", "saw", "Mary"]
SCORES = np.array([[0, 9, 10, 9], [0, 0, 20, 3], [0, 30, 0, 30], [0, 11, 0, 0]], float)
HEADS = np.array([-1, 2, 0, 2])


def arcs_of(heads):
    return {(head, word) for word, head in enumerate(heads.tolist()) if word}


@pytest.mark.parametrize(
    ("steps_of", "kernel"), [(mst_steps, chu_liu_edmonds), (eisner_steps, eisner)]
)
def test_the_steps_end_in_the_kernels_tree_even_where_trees_tie(steps_of, kernel):
    traced = 0
    for scores in [*matrices(400, longest=10), np.zeros((7, 7)), SCORES * 1e-9, SCORES * 1e12]:
        try:
            heads = kernel(scores)
        except InputError:
            continue
        assert set(steps_of(["w"] * (len(scores) - 1), scores, heads)[-1].arcs) == arcs_of(heads)
        traced += 1
    assert traced > 250


@pytest.mark.parametrize("steps_of", [mst_steps, eisner_steps])
def test_the_tree_that_breaks_ties_decides_nothing_else(steps_of):
    assert set(steps_of(WORDS, SCORES, np.array([-1, 0, 1, 2]))[-1].arcs) == arcs_of(HEADS)


def test_hybrid_steps_end_in_the_kernels_tree():
    rng, verdicts = np.random.default_rng(0), set()
    for size in rng.integers(2, 9, 200):
        scores, heads = rng.integers(-3, 3, (size, size)).astype(float), np.empty(size, np.int64)
        assert hybrid.search.interpreted(scores, 1.0, heads)
        last = hybrid_steps(["w"] * (size - 1), scores, heads, 1.0)[-1]
        assert set(last.arcs) == arcs_of(heads)
        verdicts.add(last.text.split()[-1])
    assert verdicts == {"too.", "stays.", "wins."}


def test_the_textbooks_cycle():
    lines = list(trace_lines("mst", mst_steps(WORDS, SCORES, HEADS)))
    assert "mst 1:   John -> saw scores 20" in lines
    assert (
        "mst 2: There is a cycle: John -> saw -> John. Contract it to one node, {John, saw}."
        in lines
    )
    assert "mst 3:   ROOT -> saw scores 10, and is worth -10" in lines
    assert lines[-2].endswith("ousting John -> saw.")
    assert lines[-1].endswith("score is 70.")


def test_every_cycle_that_is_contracted_is_expanded():
    rng = np.random.default_rng(1)
    scores = rng.normal(size=(14, 14))
    scores += scores.T
    texts = [step.text for step in mst_steps(["w"] * 13, scores, chu_liu_edmonds(scores))]
    assert sum("Contract" in text for text in texts) == sum("Expand" in text for text in texts) > 3


def test_each_of_eisners_spans_joins_two_earlier_ones():
    scores = np.random.default_rng(0).normal(size=(12, 12))
    made = set()
    for step in eisner_steps(["w"] * 11, scores, eisner(scores))[1:-1]:
        *parts, joined = step.spans
        assert all(part in made or part.head == part.end for part in parts)
        made.add(joined)
    assert (len(made), joined) == (22, (0, 11, True))


def test_words_that_repeat_are_told_apart():
    assert Wording(["a", "ROOT", "b", "a"]).names == ["ROOT", "a-1", "ROOT-2", "b", "a-4"]
