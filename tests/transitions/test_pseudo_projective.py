import random

import numpy as np
import pytest

from depparse.errors import ModelError
from depparse.transitions import deprojectivize, projectivize
from depparse.transitions.actions import Actions


def random_tree(rng, n):
    order = rng.sample(range(1, n + 1), n)
    heads = [-1] + [0] * n
    for index, word in enumerate(order[1:], 1):
        heads[word] = rng.choice(order[:index])
    return heads


def crosses(heads):
    spans = [sorted(arc) for arc in enumerate(heads)][1:]
    return any(a < c < b < d for a, b in spans for c, d in spans)


def test_crossing_arc_is_lifted_and_restored():
    tree = [-1, 3, 0, 2, 2], ["_", "case", "root", "obl", "punct"]
    lifted = projectivize(*tree)
    assert lifted == ([-1, 2, 0, 2, 2], ["_", "case↑obl", "root", "obl", "punct"])
    assert deprojectivize(*lifted) == tree


def test_only_crossing_trees_change_and_a_single_lift_is_undone():
    rng = random.Random(0)
    restored = 0
    for _ in range(500):
        heads = random_tree(rng, rng.randint(1, 9))
        labels = [f"l{word}" for word in range(len(heads))]
        lifted, marked = projectivize(heads, labels)
        assert not crosses(lifted)
        assert (lifted != heads) == crosses(heads)
        if sum("↑" in label for label in marked) == 1:
            assert deprojectivize(lifted, marked) == (heads, labels)
            restored += 1
    assert restored > 50


def test_any_marks_leave_a_tree_with_the_same_root():
    rng = random.Random(1)
    for _ in range(300):
        heads = random_tree(rng, rng.randint(1, 12))
        marked = [rng.choice(["a", "b", "a↑a", "a↑b", "b↑a", "b↑c"]) for _ in heads]
        lowered, labels = deprojectivize(heads, marked)
        assert set(labels) <= {"a", "b"}
        assert [head == 0 for head in lowered] == [head == 0 for head in heads]
        projectivize(lowered, labels)  # raises unless they form a tree


def test_largest_root_adopts_the_others():
    assert projectivize([-1, 0, 3, 0, 0], ["_", "ROOT", "SUB", "ROOT", "PUNC"]) == (
        [-1, 3, 3, 0, 3],
        ["_", "dep", "SUB", "ROOT", "PUNC"],
    )


@pytest.mark.parametrize(("max_lifted", "head"), [(1, 3), (0, 2)])
def test_actions_keep_a_limited_number_of_lifted_labels(max_lifted, head):
    labels = ["_", "case", "root", "obl", "punct"]
    tree = projectivize([-1, 3, 0, 2, 2], labels)
    actions = Actions.load(Actions.learn([tree], max_lifted=max_lifted).store())
    heads, deprels = actions.decode(np.array(tree[0]), actions.encode(tree))
    assert (heads.tolist(), deprels) == ([-1, head, 0, 2, 2], labels)


@pytest.mark.parametrize("stored", [None, [], [[], [], "root"], [[1], [], []]])
def test_damaged_actions_are_refused(stored):
    with pytest.raises(ModelError):
        Actions.load(stored)
