import itertools
import random

import numpy as np
import pytest
from enumerated_trees import all_trees

from depparse.transitions import deprojectivize
from depparse.transitions.actions import Actions
from depparse.transitions.arc_eager import (
    FRONT,
    HEAD,
    LABEL,
    apply_move,
    is_final,
    legal_moves,
    new_state,
)
from depparse.transitions.oracles import action_costs, harmless_actions, static_derivation
from depparse.transitions.partial import PartialTree, complete, projectivize_known

ACTIONS = Actions(["a", "b"], ["a", "b"], ["root"])


def trees(size, projective):
    return all_trees(size, single_root=True, projective=projective).tolist()


def partial_trees(size, count, *, projective):
    chance = random.Random(size)
    for tree in chance.choices(trees(size, projective), k=count):
        labels = [chance.choice(["a", "b", None]) if head else "root" for head in tree[1:]]
        heads = [head if chance.random() < 0.6 else -1 for head in tree[1:]]
        yield PartialTree([-1, *heads], ["_", *labels])


def agreeing(heads, candidates):
    return [
        tree for tree in candidates if all(h in (-1, t) for h, t in zip(heads, tree, strict=True))
    ]


@pytest.mark.parametrize("size", [2, 3, 4, 5])
def test_the_costs_of_known_arcs_equal_brute_force(size):
    known = list(partial_trees(size, 40, projective=True))
    golds = np.array([tree.heads for tree in known])
    attaching = np.array([ACTIONS.encode(tree) for tree in known])
    costs = np.empty(len(ACTIONS), np.int32)

    def best(state):
        """For each tree, the most known arcs that can be right by the end of the input."""
        results = {}
        for action in np.flatnonzero(legal_moves(state) >> ACTIONS.moves & 1):
            following = state.copy()
            apply_move(following, ACTIONS.moves[action], action)
            if is_final(following) or following[FRONT, 0] < state[FRONT, 0] + (action == 0):
                labelled = (attaching < 0) | (attaching == following[LABEL, :-1])
                results[action] = ((golds >= 0) & (golds == following[HEAD, :-1]) & labelled).sum(1)
            else:
                results[action] = best(following)
        most = np.max(list(results.values()), axis=0)
        for number in range(len(known)):
            action_costs(state, ACTIONS.moves, golds[number], attaching[number], costs)
            expected = [most[number] - results[a][number] if a in results else -1 for a in range(7)]
            assert costs.tolist() == expected, (known[number], state)
        return most

    assert best(new_state(size)).tolist() == (golds >= 0).sum(axis=1).tolist()


def test_every_way_to_an_agreeing_tree_is_harmless():
    candidates = trees(5, projective=True)
    for known in partial_trees(5, 60, projective=True):
        gold, attaching = np.array(known.heads), ACTIONS.encode(known)
        for tree in map(np.array, candidates):
            actions = np.where(attaching < 0, ACTIONS.first_attaching(tree), attaching)
            if agreeing(known.heads, [tree]):
                taken = static_derivation(tree, actions)[:, 0].copy()
                harmless = harmless_actions(taken, ACTIONS.moves, gold, attaching)
                assert harmless[np.arange(len(taken)), taken].all()


def test_arcs_are_lifted_just_when_no_projective_tree_has_them_all():
    candidates = trees(5, projective=True)
    for known in partial_trees(5, 600, projective=False):
        lifted = projectivize_known(known)
        assert agreeing(lifted.heads, candidates)
        assert (lifted.heads == known.heads) == bool(agreeing(known.heads, candidates))


def test_a_lifted_arc_is_lowered_again_and_needs_both_labels():
    heads, labels = projectivize_known(PartialTree([-1, 3, 0, 2, -1], list("_abcd")))
    assert deprojectivize([*heads[:4], 2], labels) == ([-1, 3, 0, 2, 2], list("_abcd"))
    assert projectivize_known(PartialTree([-1, 3, 0, 2], ["_", "a", "b", None])).labels[1] is None
    assert projectivize_known(PartialTree([-1, 0, 0, -1], list("_abc"))).heads == [-1] * 4


def test_completion_finds_the_best_agreeing_tree():
    chance = np.random.default_rng(0)
    for projective in (True, False):
        candidates = trees(4, projective)
        for known, _ in itertools.product(partial_trees(4, 30, projective=projective), range(2)):
            scores = chance.normal(size=(5, 5))
            totals = {
                tuple(t): scores[t[1:], range(1, 5)].sum()
                for t in agreeing(known.heads, candidates)
            }
            found = complete(known.heads, scores, projective=projective)
            assert tuple(found) == max(totals, key=totals.get)
