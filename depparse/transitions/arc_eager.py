"""The arc-eager transition system (Nivre 2003), as functions that a model's kernel can call.

======================  ================================  ==============================
move                    needs                             does
======================  ================================  ==============================
SHIFT                   a second word in the buffer       pushes the front word
REDUCE                  a top whose head is a word        pops the top
LEFT-ARC                a top word without a head         front -> top; pops the top
RIGHT-ARC               nothing                           top -> front; pushes the front
======================  ================================  ==============================

The textbook system can end with several roots, or with words left unattached. Two rules make
every run end in one tree, whatever picks the moves:

* The word under ROOT is never reduced, so ROOT is on top for one RIGHT-ARC only.
* If the buffer empties while a word on the stack has no head, that word goes back into the
  buffer (UNSHIFT; Nivre and Fernandez-Gonzalez 2014). Alone there, it cannot be shifted again.

Each word costs at most two decisions, and each decision takes amortised constant time.

A state is one integer array, ``state[field, word]``. ROOT is word 0, and -1 stands for no word.
The last column is never written, so ``state[HEAD, -1]`` is -1 again and look-ups can be chained.
"""

import numpy as np
from numpy.typing import NDArray

from depparse.support.deferred import jitable

State = NDArray[np.int32]

# ROOT_ARC is RIGHT-ARC with ROOT on top. It has a code of its own because it has labels of its own.
SHIFT, REDUCE, LEFT_ARC, RIGHT_ARC, ROOT_ARC = range(5)
MOVE_NAMES = ("SHIFT", "REDUCE", "LEFT-ARC", "RIGHT-ARC", "RIGHT-ARC")

# Fields of a word: its arc, the word under it on the stack, its outermost and second outermost
# dependent on each side, and how many dependents it has on each side.
HEAD, LABEL, BELOW, LEFT, LEFT_2, RIGHT, RIGHT_2, LEFT_COUNT, RIGHT_COUNT = range(9)
# Fields of the whole state, in column 0. The buffer is range(front, end).
TOP, FRONT, END = range(9, 12)


@jitable
def new_state(length: int) -> State:
    """Return the start state for `length` words: ROOT on the stack, all words in the buffer."""
    state = np.empty((END + 1, length + 2), np.int32)
    for field in range(END + 1):
        for word in range(length + 2):
            state[field, word] = 0 if field >= LEFT_COUNT else -1
    state[FRONT, 0] = 1
    state[END, 0] = length + 1
    return state


@jitable
def is_final(state: State) -> bool:
    """Tell whether the tree is complete."""
    return bool(state[FRONT, 0] >= state[END, 0])


@jitable
def stack_items(state: State) -> tuple[int, int, int]:
    """Return the top three items of the stack, topmost first; -1 where there is none."""
    top = state[TOP, 0]
    second = state[BELOW, top]
    return int(top), int(second), int(state[BELOW, second])


@jitable
def buffer_items(state: State) -> tuple[int, int, int]:
    """Return the first three words of the buffer; -1 where there is none."""
    front, end = state[FRONT, 0], state[END, 0]
    return (
        front + 0 if front < end else -1,
        front + 1 if front + 1 < end else -1,
        front + 2 if front + 2 < end else -1,
    )


@jitable
def legal_moves(state: State) -> int:
    """Return the legal moves of a state that is not final: bit ``1 << move`` is set for each."""
    top = state[TOP, 0]
    legal = 1 << (ROOT_ARC if top == 0 else RIGHT_ARC)
    if state[FRONT, 0] + 1 < state[END, 0]:
        legal |= 1 << SHIFT
    if state[HEAD, top] > 0:
        legal |= 1 << REDUCE
    if top > 0 and state[HEAD, top] < 0:
        legal |= 1 << LEFT_ARC
    return legal


@jitable
def apply_move(state: State, move: int, label: int) -> None:
    """Make a legal move in place, and then UNSHIFT if that is forced. `label` is only stored."""
    top, front = state[TOP, 0], state[FRONT, 0]
    if move == LEFT_ARC:
        state[HEAD, top], state[LABEL, top] = front, label
        state[LEFT_2, front], state[LEFT, front] = state[LEFT, front], top
        state[LEFT_COUNT, front] += 1
    elif move >= RIGHT_ARC:
        state[HEAD, front], state[LABEL, front] = top, label
        state[RIGHT_2, top], state[RIGHT, top] = state[RIGHT, top], front
        state[RIGHT_COUNT, top] += 1

    if move in (REDUCE, LEFT_ARC):
        state[TOP, 0] = state[BELOW, top]
        return
    state[BELOW, front], state[TOP, 0], state[FRONT, 0] = top, front, front + 1

    if front + 1 == state[END, 0]:
        word = front
        while state[HEAD, word] > 0:
            word = state[BELOW, word]
        if state[HEAD, word] < 0:
            state[TOP, 0], state[FRONT, 0], state[END, 0] = state[BELOW, word], word, word + 1
