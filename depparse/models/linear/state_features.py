"""What the action classifier sees of a parser state.

The templates are those of Zhang and Nivre (2011), with more for morphology, for function words
that depend on content words, and for the words ahead.

Places: s0 and s1 are the top of the stack, and b0 to b3 the buffer. h is a word's head, l and r
its outermost dependents, and l2 and r2 the next ones in. p and n are its neighbours in the text.
"""

import numpy as np
from numpy.typing import NDArray

from depparse.models.linear.roles import CONJUNCTION, MARKER
from depparse.models.linear.templates import hash_features
from depparse.models.linear.weights import Integer, Keys
from depparse.models.linear.words import COLUMNS, WordTable
from depparse.support.compiling import kernel
from depparse.transitions.arc_eager import (
    BELOW,
    END,
    FRONT,
    HEAD,
    LEFT,
    LEFT_2,
    LEFT_ARC,
    RIGHT,
    RIGHT_2,
    TOP,
    State,
    apply_move,
)

PLACES = [
    "s0", "s1", "s2", "b0", "b1", "b2", "b3", "s0h", "s0hh",
    "s0l", "s0l2", "s0r", "s0r2", "b0l", "b0l2", "s0p", "s0n", "b0p",
]  # fmt: skip
# These settle most decisions alone. The first is the bias: no arc has a direction yet.
QUICK_TEMPLATES = """
    b0.direction
    s0.word s0.tag, b0.word b0.tag, b1.word b1.tag, s0.tag b0.tag, s0.lemma b0.tag, s0.tag b0.lemma
    s0.lemma s0.upos b0.lemma b0.upos, s0.tag b0.tag b1.tag, b0.tag b1.tag b2.tag
    s0.upos b0.upos b0.distance, s0.upos b0.upos b0.left_labels, s0.upos s0.left_labels b0.upos
    s0.upos s0.right_labels b0.upos, s0h.upos s0.label s0.upos b0.upos b0l.label
    s0.label s0.upos b0.tag, s1.tag s0.tag b0.tag, s0.tag b0.marker b0.upos
    s0.marker s0.upos b0.upos, s0.lemma b0.marker, s0.upos s0.gender b0.upos b0.gender
    s0.label b0.word b1.upos, s0.upos b0.tag b0.next_verb, s0.upos b0.upos b0.closer
    s0.upos b0.upos b0.left_labels b0.verbs_ahead
"""
_OTHER_TEMPLATES = """
    s0.lemma, s0.tag, b0.lemma, b0.tag, b1.word, b1.tag, b2.word, b2.tag, s0.word s0.tag b0.upos
    s0.upos b0.word b0.tag, s0.upos b0.upos, b0.tag b1.tag, s0h.tag s0.tag b0.tag
    s0.tag s0l.tag b0.tag, s0.tag s0r.tag b0.tag, s0.tag b0.tag b0l.tag, s0.lemma b0.distance
    s0.tag b0.distance, b0.lemma b0.distance, b0.tag b0.distance, s0.lemma s0.right_count
    s0.tag s0.right_count, s0.lemma s0.left_count, s0.tag s0.left_count, b0.lemma b0.left_count
    b0.tag b0.left_count, s0h.lemma, s0h.tag, s0.label, s0l.word, s0l.tag, s0l.label, s0r.word
    s0r.tag, s0r.label, b0l.word, b0l.tag, b0l.label, s0hh.tag, s0h.label, s0l2.word, s0l2.label
    s0r2.label, b0l2.word, b0l2.tag, b0l2.label, s0.upos s0l.label s0l2.label
    s0.upos s0r.label s0r2.label, s0.upos s0h.upos s0hh.upos, b0.upos b0l.label b0l2.label
    s0.lemma s0.right_labels, s0.tag s0.right_labels, s0.lemma s0.left_labels, s0.tag s0.left_labels
    b0.lemma b0.left_labels, b0.tag b0.left_labels

    s0.morph, b0.morph, b1.morph, s0.morph b0.upos, s0.upos b0.morph, s0.morph b0.morph
    s0.tag s0.person b0.upos b0.person, s0.suffix2 b0.upos, s0.upos b0.suffix2, s0.suffix3
    b0.suffix3, s0.capital s0.upos b0.capital b0.upos, s0.known b0.upos, s0.upos b0.known, b1.known

    s0.upos b0.marker b0.lemma, s0.marker b0.marker b0.upos, s0h.lemma b0.marker s0.upos
    s0.label b0.upos b0l.label, s0.tag b0.tag b0l.word, s0.lemma b0.upos b0l.label
    s1.lemma s0.upos b0.upos, s2.upos s1.upos s0.upos b0.upos, s1.upos s1.label s0.label b0.upos
    s1.word s0.word

    b0.word b1.word, b0.word b1.tag, s0.upos b0.upos b1.word, b0.upos b1.upos b2.upos b3.upos
    s0.upos b0.upos b1.upos b2.upos, s0p.upos s0.upos b0p.upos b0.upos
    s0.upos s0n.upos b0.upos b1.upos, s0p.word s0.upos, s0.upos b0.upos b0p.word
    s0.upos s0n.word b0.upos, b0.word b0.next_verb, s0.upos s0.left_labels b0.verbs_ahead
    s0.upos b0.word b0.verbs_ahead, s0.upos b0.upos b0.last, b0.upos b0.gender b0.next_noun
"""
TEMPLATES = QUICK_TEMPLATES + _OTHER_TEMPLATES

_WORD, _ROLE, _LABEL, _MARKER, _DISTANCE = (
    COLUMNS[name] for name in ("word", "role", "label", "marker", "distance")
)
_LEFT_COUNT, _LEFT_LABELS = COLUMNS["left_count"], COLUMNS["left_labels"]


@kernel
def state_keys(
    state: State, words: WordTable, codes: NDArray[np.uint8], first: Integer, keys: Keys
) -> None:
    """Fill `keys` with features of a state that is not final, from template `first` on."""
    s0, b0, end = state[TOP, 0], state[FRONT, 0], state[END, 0]
    places = np.empty(18, np.int64)  # in the order of PLACES
    places[0], places[1], places[2] = s0, state[BELOW, s0], state[BELOW, state[BELOW, s0]]
    for ahead in range(4):
        places[3 + ahead] = b0 + ahead if b0 + ahead < end else -1
    places[7], places[8] = state[HEAD, s0], state[HEAD, state[HEAD, s0]]
    places[9], places[10] = state[LEFT, s0], state[LEFT_2, s0]
    places[11], places[12] = state[RIGHT, s0], state[RIGHT_2, s0]
    places[13], places[14] = state[LEFT, b0], state[LEFT_2, b0]
    places[15], places[16], places[17] = s0 - 1, s0 + 1, b0 - 1
    gap = b0 - s0
    words[b0, _DISTANCE] = gap if gap < 5 else 5 if gap < 10 else 10
    hash_features(words, places, codes, first, keys)


@kernel
def take_action(state: State, words: WordTable, move: int, action: int) -> None:
    """Make a move, and record its arc in the columns of `words`."""
    if move >= LEFT_ARC:
        head, dependent, side = state[FRONT, 0], state[TOP, 0], 0
        if move > LEFT_ARC:
            head, dependent, side = dependent, head, 1
        words[dependent, _LABEL] = action
        words[head, _LEFT_COUNT + side] += 1
        words[head, _LEFT_LABELS + side] |= 1 << action % 31
        if CONJUNCTION <= words[dependent, _ROLE] <= MARKER and words[head, _MARKER] == 0:
            words[head, _MARKER] = words[dependent, _WORD]
    apply_move(state, move, action)
