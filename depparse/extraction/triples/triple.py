"""A triple and its parts, as plain data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Self

from depparse.sentence import Word
from depparse.support.public import public


@public("depparse.extraction")
class TriplePart(str):
    """A subject, relation or object: a string, with the `words` that it was made from.

    `start` and `end` are the offsets that enclose those words, as for a `Phrase`. They are None
    if it has no words, as with an empty object or the "is" of an apposition.
    """

    words: tuple[Word, ...]
    start: int | None
    end: int | None

    def __new__(
        cls,
        text: str,
        words: tuple[Word, ...] = (),
        start: int | None = None,
        end: int | None = None,
    ) -> Self:
        part = super().__new__(cls, text)
        part.words, part.start, part.end = words, start, end
        return part

    @property
    def text(self) -> str:
        """The part as a plain string."""
        return str(self)


@public("depparse.extraction")
@dataclass(frozen=True, slots=True)
class Triple:
    """Who did what. `object` is empty where the clause has none, and `rule` names what found it.

    `status` is "asserted" if the sentence states it. Otherwise it is "reported", "conditional" or
    "questioned", and `context` has the words that make it so, such as "Ann denied".
    """

    subject: TriplePart
    relation: TriplePart
    object: TriplePart
    status: str
    context: str
    rule: str

    def __str__(self) -> str:
        parts = "; ".join(part for part in (self.subject, self.relation, self.object) if part)
        return f"({parts})" + (f" [{self.status}: {self.context}]" if self.context else "")
