"""Trees whose words have been added, removed or moved."""

from collections.abc import Sequence
from dataclasses import replace

from depparse import Sentence, Word


def renumbered(words: Sequence[Word]) -> Sentence:
    """Return a tree of copies of the words, in the order given.

    The words may have any ids but 0, as long as no two are alike and each head is among them.
    """
    numbers: dict[int | None, int] = {0: 0} | {word.id: n for n, word in enumerate(words, 1)}
    return Sentence([replace(w, id=numbers[w.id], head=numbers[w.head]) for w in words])


def uncapitalized(word: Word) -> Word:
    """Return the word as it is written when it does not open a sentence."""
    keeps_capital = word.upos == "PROPN" or word.form == "I"
    return replace(word, form=word.form if keeps_capital else word.form.lower())
