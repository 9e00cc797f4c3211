"""Discourse representation structures as plain data."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

NOT, IMPLIES, OR, PROPOSITION = "not", "implies", "or", "proposition"
EQUALS = "="
#: True of a proposition exactly when its box is.
HOLDS = "holds"


class Atom(NamedTuple):
    """A predicate of one or two referents. `word` is the id of the word that it comes from."""

    predicate: str
    arguments: tuple[str, ...]
    word: int
    #: Whether the predicate is one of the fixed ones, such as ``agent``, and not a lemma.
    fixed: bool = False


class Complex(NamedTuple):
    """A condition made of boxes. A proposition also has the referent that stands for it."""

    operator: str
    boxes: tuple[Box, ...]
    word: int
    arguments: tuple[str, ...] = ()


@dataclass
class Box:
    """Some referents, and the conditions that they meet."""

    referents: list[str] = field(default_factory=list)
    conditions: list[Atom | Complex] = field(default_factory=list)

    def boxes(self) -> Iterator[Box]:
        """Yield this box and all those inside it."""
        yield self
        for condition in self.conditions:
            if isinstance(condition, Complex):
                for box in condition.boxes:
                    yield from box.boxes()

    def free(self) -> set[str]:
        """The referents that are used inside this box, and introduced outside it."""
        boxes = list(self.boxes())
        used = {name for box in boxes for each in box.conditions for name in each.arguments}
        return used.difference(*(box.referents for box in boxes))
