"""Which moves lead to a gold tree: the static oracle, and the dynamic one.

`gold` is the head array of a projective tree with one root: length n + 1, ``gold[0] == -1``.
`attaching` holds the action that attaches each word. The dynamic oracle also takes part of such a
tree, with -1 for a head or an action that is unknown, and then counts only what is known.
"""

import numpy as np
from numpy.typing import NDArray

from depparse.support.compiling import kernel
from depparse.transitions.arc_eager import (
    BELOW,
    END,
    FRONT,
    HEAD,
    LEFT_ARC,
    REDUCE,
    RIGHT_ARC,
    ROOT_ARC,
    SHIFT,
    TOP,
    State,
    apply_move,
    buffer_items,
    is_final,
    legal_moves,
    new_state,
    stack_items,
)


@kernel
def static_move(state: State, gold: NDArray[np.int64]) -> int:
    """Return the next move of the canonical derivation. Every earlier move must have been gold."""
    top, front = state[TOP, 0], state[FRONT, 0]
    if gold[top] == front:
        return LEFT_ARC
    if gold[front] == top:
        return ROOT_ARC if top == 0 else RIGHT_ARC
    # Reduce as late as possible: only when the front word has an arc with a word further down.
    word = state[BELOW, top]
    while word >= 0:
        if gold[front] == word or gold[word] == front:
            return REDUCE
        word = state[BELOW, word]
    return SHIFT


@kernel
def static_action(state: State, gold: NDArray[np.int64], attaching: NDArray[np.int64]) -> int:
    """Return `static_move` as an action, given the action that attaches each word."""
    move = static_move(state, gold)
    if move < LEFT_ARC:
        return move
    return int(attaching[state[TOP if move == LEFT_ARC else FRONT, 0]])


@kernel
def static_derivation(gold: NDArray[np.int64], attaching: NDArray[np.int64]) -> NDArray[np.int64]:
    """Return a row for each step: its action, the legal moves, 3 stack items, 3 buffer items."""
    state = new_state(len(gold) - 1)
    rows = np.empty((2 * len(gold), 8), np.int64)
    step = 0
    while not is_final(state):
        row = rows[step]
        row[0], row[1] = static_action(state, gold, attaching), legal_moves(state)
        row[2], row[3], row[4] = stack_items(state)
        row[5], row[6], row[7] = buffer_items(state)
        apply_move(state, static_move(state, gold), row[0])
        step += 1
    return rows[:step]


@kernel
def move_costs(state: State, gold: NDArray[np.int64]) -> tuple[int, int, int, int, int]:
    """Count, for each move, the gold arcs that it puts out of reach (Goldberg and Nivre 2012).

    The state may follow any mistakes. Only the costs of legal moves mean anything. An arc that
    only UNSHIFT could bring back counts as lost, so that a model does not learn to rely on it.
    """
    top, front, end = state[TOP, 0], state[FRONT, 0], state[END, 0]

    # Popping the top loses its dependents in the buffer.
    top_dependents = 0
    for word in range(front, end):
        top_dependents += gold[word] == top

    # Pushing the front word loses its dependents on the stack, and a head there.
    front_dependents = head_on_stack = 0
    word = top
    while word >= 0:
        front_dependents += gold[word] == front and state[HEAD, word] < 0
        # ROOT can take a dependent only while no word on the stack has taken that place.
        head_on_stack += gold[front] == word
        head_on_stack -= gold[front] == 0 and state[HEAD, word] == 0
        word = state[BELOW, word]

    shift = front_dependents + head_on_stack
    left = top_dependents + (front < gold[top] < end)
    if front + 1 == end and end < len(gold):
        # After UNSHIFT the top will return to the buffer too, and can still take a head below it.
        left += 0 <= gold[top] < top
    right = front_dependents
    if gold[front] != top:
        right += head_on_stack + (front < gold[front] < end)
    # A wrong word under ROOT shuts out the right one.
    root = right + (top_dependents if gold[front] != 0 else 0)
    return shift, top_dependents, left, right, root


@kernel
def action_costs(
    state: State,
    moves: NDArray[np.int64],
    gold: NDArray[np.int64],
    attaching: NDArray[np.int64],
    costs: NDArray[np.int32],
) -> int:
    """Write each action's cost in labelled arcs, -1 if it is illegal, and return the least."""
    top, front = state[TOP, 0], state[FRONT, 0]
    legal, unlabelled = legal_moves(state), move_costs(state, gold)
    least = len(gold) + 2
    for action in range(len(moves)):
        move, costs[action] = moves[action], -1
        if legal >> move & 1:
            head, dependent = (front, top) if move == LEFT_ARC else (top, front)
            is_gold_arc = move >= LEFT_ARC and gold[dependent] == head
            mislabels = is_gold_arc and 0 <= attaching[dependent] != action
            costs[action] = unlabelled[move] + mislabels
            least = min(least, costs[action])
    return least


@kernel
def harmless_actions(
    taken: NDArray[np.int64],
    moves: NDArray[np.int64],
    gold: NDArray[np.int64],
    attaching: NDArray[np.int64],
) -> NDArray[np.bool_]:
    """Follow the actions `taken`. Return ``[step, action]``: whether it would have cost least."""
    state = new_state(len(gold) - 1)
    harmless = np.empty((len(taken), len(moves)), np.bool_)
    costs = np.empty(len(moves), np.int32)
    for step in range(len(taken)):
        least = action_costs(state, moves, gold, attaching, costs)
        for action in range(len(moves)):
            harmless[step, action] = costs[action] == least
        apply_move(state, moves[taken[step]], taken[step])
    return harmless
