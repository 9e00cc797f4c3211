"""Constraints on a parse, in the manner of Maruyama's (1990) constraint dependency grammar.

Every word starts with every head and label. Each constraint strikes some out, and the decoder picks
the best tree that is left.

>>> determiners = Require("DET", head={"NOUN", "PROPN"}, side="right", deprel="det")
>>> not_under_two = Forbid(5, head=2)
"""

from collections.abc import Callable, Collection
from dataclasses import KW_ONLY, dataclass
from numbers import Integral
from typing import Literal, TypeAlias

from depparse.errors import InputError
from depparse.sentence import Word

__all__ = ["Forbid", "Require"]

#: A word id (0 is ROOT), a UPOS or XPOS tag, several of either, a test, or None for any word.
WordChoice: TypeAlias = int | str | Collection[int | str] | Callable[[Word], object] | None


@dataclass(frozen=True)
class _Pattern:
    dependent: WordChoice = None
    head: WordChoice = None
    deprel: str | Collection[str] | None = None
    _: KW_ONLY
    side: Literal["left", "right"] | None = None
    where: Callable[[Word, Word], object] | None = None

    def __post_init__(self) -> None:
        if self.side not in (None, "left", "right"):
            raise InputError(f'side must be "left" or "right", not {self.side!r}')
        for words in (self.dependent, self.head):
            if words is not None and not callable(words):
                for item in items_of(words):
                    if not isinstance(item, str) and not (isinstance(item, Integral) and item >= 0):
                        raise InputError(f"{item!r} is neither a word id nor a tag")
        if self.dependent == 0:
            raise InputError("ROOT is never a dependent: word ids count from 1")


class Require(_Pattern):
    """Every word that matches `dependent` must have a `head` and `deprel` as described.

    `dependent` and `head` are each a word id (0 is ROOT), a UPOS or XPOS tag, a collection of
    those, or a function from a `Word` to a truth value. `deprel` is a label or several. `side` is
    where the head stands, seen from the dependent. `where` is a further test of the two words,
    ``where(head, dependent)``. Whatever is left out matches anything. ROOT has no side, and is
    never passed to a function: it matches only 0, or a pattern that says nothing about the head.
    """


class Forbid(_Pattern):
    """No arc may match the whole description. The arguments are those of `Require`."""


def items_of(value: int | str | Collection[int | str]) -> Collection[int | str]:
    """The items of a collection, or else the value alone."""
    return value if isinstance(value, Collection) and not isinstance(value, str) else [value]
