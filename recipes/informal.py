"""Edited text, retyped as people write in reviews and messages, with its trees kept right.

Nearly all the text that the teacher labels has been through an editor, and much of users' has not.
"""

import random
from collections.abc import Iterable, Iterator

from depparse import Sentence
from recipes.editing import renumbered

_SHARE = 0.15
# The chance of each habit, in a sentence that is retyped.
_NO_CAPITALS, _ALL_CAPITALS, _NO_FULL_STOP, _NO_COMMAS = 0.45, 0.04, 0.5, 0.3


def varied(trees: Iterable[Sentence]) -> Iterator[Sentence]:
    """Yield every tree, some of them retyped."""
    chance = random.Random(0)
    for tree in trees:
        if chance.random() < _SHARE:
            _recase(tree, chance.random())
            unwanted = (
                {len(tree)} if tree[-1].form == "." and chance.random() < _NO_FULL_STOP else set()
            )
            if chance.random() < _NO_COMMAS:
                unwanted |= {word.id for word in tree if word.form == ","}
            unwanted -= {word.head for word in tree} | {tree.root.id}
            yield renumbered([word for word in tree if word.id not in unwanted])
        else:
            yield tree


def _recase(tree: Sentence, draw: float) -> None:
    for word in tree:
        if draw < _NO_CAPITALS:
            word.form = word.form.lower()
        elif draw < _NO_CAPITALS + _ALL_CAPITALS:
            word.form = word.form.upper()
