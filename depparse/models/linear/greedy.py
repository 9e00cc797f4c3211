"""Greedy arc-eager parsing with linear weights, and their training with the dynamic oracle.

Most decisions are easy. So the perceptron learns to decide both from all features and from the
first few alone, and the parser looks at the rest only when those few leave a close call.
"""

import logging
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.formats.archive import Archive, Member
from depparse.models.interface import Derivation
from depparse.models.linear.classifier import Schedule, best_and_lead
from depparse.models.linear.state_features import (
    PLACES,
    QUICK_TEMPLATES,
    TEMPLATES,
    state_keys,
    take_action,
)
from depparse.models.linear.templates import Templates
from depparse.models.linear.weights import (
    CLOCK,
    History,
    Perceptron,
    Table,
    Weights,
    add_scores,
    drop_features,
    update,
)
from depparse.models.linear.words import WordTable
from depparse.models.schema import Field, read
from depparse.support.compiling import kernel
from depparse.support.types import Bools
from depparse.transitions.actions import Actions
from depparse.transitions.arc_eager import (
    END,
    FRONT,
    HEAD,
    LABEL,
    LEFT_ARC,
    RIGHT_ARC,
    ROOT_ARC,
    SHIFT,
    TOP,
    State,
    is_final,
    legal_moves,
    new_state,
)
from depparse.transitions.oracles import action_costs
from depparse.transitions.pseudo_projective import LIFTED

_log = logging.getLogger("depparse")

SCHEDULE = Schedule(epochs=15, margin=60, dropout=0.2, most_weights=1_000_000)
_CLOSE = 150  # with a smaller lead from the quick features, all features are used
_QUICK_MARGIN = 15  # the margin for those features alone
_FOLLOW_ORACLE = 0.1  # after the first epoch, the share of sentences in which no mistake is kept


class Example(NamedTuple):
    """A training sentence: its table under each tagging, and its projective tree.

    `heads` and `attaching` have -1 for what is unknown.
    """

    versions: Sequence[WordTable]
    heads: NDArray[np.int64]
    attaching: NDArray[np.int64]


class GreedyParser:
    """Takes the best legal action until the tree is complete.

    An action that leads by `close` on the first `quick` templates is taken without the others.
    """

    def __init__(
        self,
        actions: Actions,
        templates: Templates,
        weights: Weights,
        quick: int = 0,
        close: int = 1,
    ) -> None:
        self._quick = quick
        self._close = close
        self._actions = actions
        self._templates = templates
        self._weights = weights

    def parse(self, words: WordTable, leaves: Bools) -> Derivation:
        """Parse one tagged sentence, in which the `leaves` get no dependents."""
        state, taken = _parse(
            self._weights.table,
            words.copy(),
            leaves,
            self._templates.codes,
            self._actions.moves,
            self._quick,
            self._close,
        )
        return derivation(self._actions, state, taken)

    @classmethod
    def train(
        cls,
        examples: Sequence[Example],
        actions: Actions,
        epochs: int,
        rng: np.random.Generator,
    ) -> "GreedyParser":
        """Train an averaged perceptron on the states that its own mistakes lead to."""
        templates, learner = Templates(TEMPLATES, PLACES), Perceptron(len(actions))
        quick = len(Templates(QUICK_TEMPLATES, PLACES))
        for epoch in range(epochs):
            right = total = 0
            for index in rng.permutation(len(examples)).tolist():
                versions, heads, attaching = examples[index]
                words = versions[(index + epoch) % len(versions)].copy()
                explore = epoch > 0 and rng.random() >= _FOLLOW_ORACLE
                learner.reserve(2 * len(heads) * len(templates))
                good, steps = _learn(
                    learner.table, learner.history, words, templates.codes, quick, actions.moves,
                    heads, attaching, explore, SCHEDULE.margin, SCHEDULE.dropout,
                )  # fmt: skip
                right, total = right + good, total + steps
            accuracy = 100 * right / total
            _log.info("actions, epoch %d of %d: %.1f%% right", epoch + 1, epochs, accuracy)
        return cls(actions, templates, learner.average(SCHEDULE.most_weights), quick, _CLOSE)

    def store(self) -> dict[str, Member]:
        """Return the archive members."""
        return {
            "actions/actions.json": self._actions.store(),
            "actions/templates.json": self._templates.text,
            "actions/cascade.json": [self._quick, self._close],
            **self._weights.store("actions"),
        }

    @classmethod
    def load(cls, archive: Archive, labels: Sequence[str]) -> "GreedyParser":
        """Read what `store` gave, for a model with these labels."""
        actions = Actions.load(archive.json("actions/actions.json"))
        read(list[Field], actions.labels, "actions")
        used = {label.partition(LIFTED)[0] for label in actions.labels[LEFT_ARC:]}
        archive.check(used <= set(labels), "its actions have unknown labels")
        templates = Templates(archive.json("actions/templates.json"), PLACES)
        quick, close = read(tuple[int, int], archive.json("actions/cascade.json"), "cascade")
        archive.check(0 <= quick <= len(templates) and 0 < close < 2**31, "it has a bad cascade")
        return cls(actions, templates, Weights.load(archive, "actions", len(actions)), quick, close)


def derivation(actions: Actions, state: State, taken: NDArray[np.int64]) -> Derivation:
    """Read the tree off a final state."""
    heads, deprels = actions.decode(state[HEAD, :-1], state[LABEL, :-1])
    return Derivation(heads, deprels, lambda: actions.steps(taken.tolist()))


@kernel
def allowed_moves(state: State, leaves: Bools) -> int:
    """Return the `legal_moves` after which a tree can be finished with nothing under a leaf.

    ``leaves[word]`` says which words those are. Some word must not be one.
    """
    top, front = state[TOP, 0], state[FRONT, 0]
    allowed = legal_moves(state)
    if leaves[top]:
        allowed &= ~(1 << RIGHT_ARC)
    if leaves[front]:
        allowed &= ~(1 << LEFT_ARC | 1 << ROOT_ARC)
        # A leaf may wait on the stack only for a word that can take it.
        following = front + 1
        while following < state[END, 0] and leaves[following]:
            following += 1
        if following == state[END, 0]:
            allowed &= ~(1 << SHIFT)
    return allowed


@kernel
def _parse(
    table: Table,
    words: WordTable,
    leaves: Bools,
    codes: NDArray[np.uint8],
    moves: NDArray[np.int64],
    quick: int,
    close: int,
) -> tuple[State, NDArray[np.int64]]:
    state = new_state(len(words) - 2)
    keys, scores = np.empty(len(codes), np.int32), np.empty(table[2], np.int32)
    allowed = np.empty(len(moves), np.int64)
    taken, steps = np.empty(2 * len(words), np.int64), 0
    while not is_final(state):
        legal, best = allowed_moves(state, leaves), 0
        scores.fill(0)
        for first, last in ((np.int64(0), quick), (quick, len(keys))):
            state_keys(state, words, codes, first, keys[first:last])
            add_scores(table, keys[first:last], scores)
            for action in range(len(moves)):
                allowed[action] = scores[action] if legal >> moves[action] & 1 else -(2**40)
            best, lead = best_and_lead(allowed, len(moves))
            if lead >= close:
                break
        taken[steps] = best
        take_action(state, words, moves[best], taken[steps])
        steps += 1
    return state, taken[:steps]


@kernel
def _learn(
    table: Table,
    history: History,
    words: WordTable,
    codes: NDArray[np.uint8],
    quick: int,
    moves: NDArray[np.int64],
    gold: NDArray[np.int64],
    attaching: NDArray[np.int64],
    explore: bool,
    margin: int,
    dropout: float,
) -> tuple[int, int]:
    """Parse one sentence, learning at each step (Goldberg and Nivre 2012, algorithm 3)."""
    state = new_state(len(words) - 2)
    keys, scores = np.empty(len(codes), np.int32), np.empty(table[2], np.int32)
    costs = np.empty(len(moves), np.int32)
    right = steps = 0
    while not is_final(state):
        state_keys(state, words, codes, np.int64(0), keys)
        drop_features(keys, keys, history[1][CLOCK], dropout)
        least = action_costs(state, moves, gold, attaching, costs)
        scores.fill(0)
        for first, last in ((np.int64(0), quick), (quick, len(keys))):
            add_scores(table, keys[first:last], scores)
            # The best action that loses nothing more, and the best legal one that does.
            good = bad = -1
            for action in range(len(moves)):
                if costs[action] == least:
                    good = action if good < 0 or scores[action] > scores[good] else good
                elif costs[action] >= 0:
                    bad = action if bad < 0 or scores[action] > scores[bad] else bad
            lead = margin if bad < 0 else scores[good] - scores[bad]
            if lead < (margin if first else _QUICK_MARGIN):
                for action in (good, bad):
                    update(table, history, keys[:last], action, action == good)
        history[1][CLOCK] += 1
        right, steps = right + (lead > 0), steps + 1

        chosen = bad if explore and lead < 0 else good
        take_action(state, words, moves[chosen], chosen)
    return right, steps
