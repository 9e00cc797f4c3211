import copy
import itertools
import random

import pytest

from depparse.transitions import Configuration, format_trace, oracle_steps, projectivize, run

MOVES = ["SHIFT", "REDUCE", "LEFT-ARC", "RIGHT-ARC"]


def is_tree(heads):
    def reaches_root(word):
        for _ in heads:
            word = heads[word] if word > 0 else word
        return word == 0

    return heads[1:].count(0) == 1 and all(reaches_root(word) for word in range(1, len(heads)))


def projective_trees(n):
    for tail in itertools.product(range(n + 1), repeat=n):
        heads = [-1, *tail]
        spans = [sorted(arc) for arc in enumerate(heads)][1:]
        if is_tree(heads) and not any(a < c < b < d for a, b in spans for c, d in spans):
            yield heads


def after(now, move):
    following = copy.deepcopy(now)
    following.apply(move)
    return following


def endings(now):
    if now.is_final:
        yield now
    for move in now.legal:
        yield from endings(after(now, move))


def test_textbook_derivation():
    steps = oracle_steps([-1, 2, 0, 5, 5, 2], ["_", "nsubj", "root", "mark", "cop", "xcomp"])
    assert steps == [
        ("SHIFT", None),
        ("LEFT-ARC", "nsubj"),
        ("RIGHT-ARC", "root"),
        ("SHIFT", None),
        ("SHIFT", None),
        ("LEFT-ARC", "cop"),
        ("LEFT-ARC", "mark"),
        ("RIGHT-ARC", "xcomp"),
    ]


def test_left_arc_needs_a_headless_top_and_reduce_an_attached_one():
    now = Configuration(["a", "b", "c", "d"])
    assert now.legal == ["SHIFT", "RIGHT-ARC"]
    now.apply("SHIFT")
    assert now.legal == ["SHIFT", "LEFT-ARC", "RIGHT-ARC"]
    now.apply("RIGHT-ARC")
    assert now.legal == ["SHIFT", "REDUCE", "RIGHT-ARC"]
    with pytest.raises(ValueError, match="LEFT-ARC is not legal"):
        now.apply("LEFT-ARC")


@pytest.mark.parametrize(("n", "count"), [(1, 1), (2, 2), (3, 7), (4, 30), (5, 143)])
def test_derivations_give_exactly_the_projective_trees(n, count):
    ends = list(endings(Configuration(["w"] * n)))
    assert {tuple(end.heads) for end in ends} == {tuple(tree) for tree in projective_trees(n)}
    assert len({tuple(end.heads) for end in ends}) == count
    assert max(len(end.steps) for end in ends) <= 2 * n


@pytest.mark.parametrize("order", list(itertools.permutations(MOVES)), ids="/".join)
def test_any_fixed_preference_ends_in_one_tree(order):
    end = run(["w"] * 30, lambda now, move, label: -order.index(move))
    assert is_tree(end.heads)
    assert [head == 0 for head in end.heads] == [label == "root" for label in end.deprels]


def test_long_sentence_takes_at_most_two_decisions_a_word():
    rng = random.Random(0)
    end = run(["1"] * 1010, lambda now, move, label: rng.random(), labels=["a", "b"])
    assert is_tree(end.heads)
    assert len(end.steps) <= 2020


def test_empty_sentence_is_final_at_once():
    assert run([], lambda now, move, label: 0).heads == [-1]


def test_static_oracle_rebuilds_every_projective_tree():
    labels = list("_abcde")
    for heads in projective_trees(5):
        now = Configuration(["w"] * 5)
        for step in oracle_steps(heads, labels):
            assert now.costs(heads)[step[0]] == 0
            now.apply(*step)
        assert (now.heads, now.deprels, now.is_final) == (heads, labels, True)


def test_dynamic_oracle_equals_brute_force():
    trees = list(projective_trees(5))

    def best(now):
        """For each gold tree, the most arcs that can be right by the end of the input."""
        results = {}
        for move in now.legal:
            following = after(now, move)
            if following.is_final or following.front < now.front:
                heads = following.heads
                results[move] = [sum(map(int.__eq__, heads, gold)) for gold in trees]
            else:
                results[move] = best(following)
        most = [max(column) for column in zip(*results.values(), strict=True)]
        for index in range(len(now.steps) % 3, len(trees), 3):
            expected = {move: most[index] - right[index] for move, right in results.items()}
            assert now.costs(trees[index]) == expected, (trees[index], now.steps)
        return most

    assert best(Configuration(["w"] * 5)) == [6] * len(trees)


@pytest.mark.parametrize("heads", [[-1, 3, 0, 2, 2], [-1, 0, 0], [-1, 2, 1, 0], [-1, 0, 7]])
def test_oracle_refuses_what_it_cannot_build(heads):
    with pytest.raises(ValueError, match="tree"):
        oracle_steps(heads, ["_"] * len(heads))


def test_trace_shows_the_forced_steps():
    steps = [("SHIFT", None), ("RIGHT-ARC", "obj"), ("RIGHT-ARC", "root")]
    assert format_trace(["Eat", "寿司"], steps).splitlines() == [
        "stack          buffer    action",
        "ROOT           Eat 寿司  SHIFT",
        "ROOT Eat       寿司      RIGHT-ARC obj (Eat -> 寿司)",
        "ROOT Eat 寿司            REDUCE (forced)",
        "ROOT Eat                 UNSHIFT (forced)",
        "ROOT           Eat       RIGHT-ARC root (ROOT -> Eat)",
        "ROOT Eat",
    ]


def test_trace_of_a_long_sentence_stays_narrow():
    heads, labels = projectivize(range(-1, 200), ["dep"] * 201)
    lines = format_trace(["w"] * 200, oracle_steps(heads, labels)).splitlines()
    assert len(lines) == 202
    assert max(map(len, lines)) < 80
