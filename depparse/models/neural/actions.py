"""The neural action classifier's view of a state, and the greedy loop that it drives.

The encoder has already projected each word for each of four places: the top two of the stack and
the first two of the buffer. So a step adds four rows and the arc evidence, and applies one layer.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.errors import ModelError
from depparse.models.interface import Derivation
from depparse.support.deferred import Deferred, afford_interpreting
from depparse.support.types import Floats
from depparse.transitions.actions import Actions
from depparse.transitions.arc_eager import (
    HEAD,
    LABEL,
    apply_move,
    buffer_items,
    is_final,
    legal_moves,
    new_state,
    stack_items,
)

_Reals = NDArray[np.float32]
_Longs = NDArray[np.int64]


class ActionLayers(NamedTuple):
    """The classifier's weights, in the order in which `_greedy_parse` takes them."""

    absent: Floats
    evidence: Floats
    weights: Floats
    bias: Floats


def arc_evidence(probability: _Reals, top: int, front: int, evidence: _Reals) -> None:
    """Write what ``probability[head, dependent]`` says for and against each move."""
    evidence[:] = 0
    if front < 0:
        return
    evidence[0] = probability[front, top]
    evidence[1] = probability[top, front]
    for later in range(front + 1, len(probability)):
        evidence[2] += probability[top, later]  # the top still expects dependents
        evidence[3] += probability[later, front]  # the front's head is still to come
        evidence[4] += probability[later, top]  # so is the top's


def _batch_evidence(probability: _Reals, states: _Longs, evidence: _Reals) -> None:
    """The same for rows of (sentence, top, front)."""
    for row in range(len(states)):
        arc_evidence(probability[states[row, 0]], states[row, 1], states[row, 2], evidence[row])


def _greedy_parse(
    places: _Reals,
    probability: _Reals,
    absent: _Reals,
    evidence_weights: _Reals,
    weights: _Reals,
    bias: _Reals,
    moves: _Longs,
) -> tuple[NDArray[np.int32], NDArray[np.int32], _Longs]:
    """Return each word's head and attaching action, and the actions taken.

    ``places[word, place]`` is a word's projection, and ``absent[place]`` stands in for no word.
    ``weights[unit, action]`` is summed in one order, so the interpreter gives the same bits.
    """
    size = len(places)
    state = new_state(size - 1)
    taken = np.empty(2 * size, np.int64)
    hidden = np.empty(places.shape[2], np.float32)
    evidence = np.empty(len(evidence_weights), np.float32)
    words = np.empty(len(absent), np.int64)
    scores = np.empty(len(moves), np.float32)
    steps = 0
    while not is_final(state):
        top, below, _ = stack_items(state)
        front, following, _ = buffer_items(state)
        arc_evidence(probability, top, front, evidence)
        hidden[:] = 0
        words[0], words[1], words[2], words[3] = top, front, below, following
        for place, word in enumerate(words):
            projection = places[word, place] if word >= 0 else absent[place]
            for unit in range(len(hidden)):
                hidden[unit] += projection[unit]
        for item in range(len(evidence)):
            for unit in range(len(hidden)):
                hidden[unit] += evidence[item] * evidence_weights[item, unit]
        for action in range(len(scores)):
            scores[action] = bias[action]
        for unit in range(len(hidden)):
            strength, row = hidden[unit], weights[unit]
            if strength > 0:  # ReLU
                for action in range(len(scores)):
                    scores[action] += strength * row[action]

        legal, best = legal_moves(state), -1
        for action in range(len(scores)):
            if legal >> moves[action] & 1 and (best < 0 or scores[action] > scores[best]):
                best = action
        apply_move(state, moves[best], best)
        taken[steps] = best
        steps += 1
    return state[HEAD, :size].copy(), state[LABEL, :size].copy(), taken[:steps]


batch_evidence = Deferred(_batch_evidence, arc_evidence)
greedy_parse = Deferred(_greedy_parse, arc_evidence)


def parse_greedily(
    places: Floats, arcs: Floats, layers: ActionLayers, actions: Actions
) -> Derivation:
    """Parse one sentence, given its words' projections and its arcs' log-probabilities."""
    size = len(arcs)
    if arcs.shape != (size, size) or places.shape != (size, *layers.absent.shape):
        raise ModelError("the model is damaged: its outputs do not fit the sentence")
    interpreted = afford_interpreting(size * layers.weights.size // 3)
    parse = greedy_parse.interpreted if interpreted else greedy_parse.compiled
    heads, attaching, taken = parse(places, np.exp(arcs), *layers, actions.moves)
    return Derivation(*actions.decode(heads, attaching), lambda: actions.steps(taken))
