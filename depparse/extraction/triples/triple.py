"""A triple and its parts, as plain data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from depparse.context import Document
from depparse.extraction.triples.names import Name
from depparse.sentence import Word
from depparse.support.public import public

#: The types of arguments that name no thing, and so make no node of a graph.
PRONOUN, CLAUSE = "PRON", "CLAUSE"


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


class Argument(NamedTuple):
    """One participant of a fact, with its `head` word and the offsets of its words.

    `role` is "nsubj", "obj", "iobj", a preposition, or another relation's name. `type` is that of
    its entity, or else "PROPN" for a name, "PRON" for a pronoun, "CLAUSE", or None.
    """

    role: str
    text: str
    head: Word
    type: str | None
    start: int
    end: int


class Fact(NamedTuple):
    """A triple's structure, with what a graph needs to know of its sentence."""

    predicate: str = ""
    arguments: tuple[Argument, ...] = ()
    negated: bool = False
    modal: bool = False
    confidence: float | None = None
    document: Document = Document()
    sentence: int | None = None
    names: tuple[Name, ...] = ()


@public("depparse.extraction")
@dataclass(frozen=True)
class Triple:
    """Who did what. `object` is empty where the clause has none, and `rule` names what found it.

    `status` is "asserted" if the sentence states it. Otherwise it is "reported", "conditional" or
    "questioned", and `context` has the words that make it so, such as "Ann denied".

    The properties give the fact's structure. They take no part in equality, and are empty in a
    triple that was not made by `triples`.
    """

    subject: TriplePart
    relation: TriplePart
    object: TriplePart
    status: str
    context: str
    rule: str

    # It is no field, so that a triple still unpacks into the six above.
    _fact = Fact()

    @property
    def predicate(self) -> str:
        """The lemma with its particle, as "shut down"; or "be sold", or "plan to buy"."""
        return self._fact.predicate

    @property
    def arguments(self) -> tuple[Argument, ...]:
        """The subject, then the rest. Each has `role`, `text`, `head`, `type`, `start`, `end`."""
        return self._fact.arguments

    @property
    def negated(self) -> bool:
        """Whether the predicate, its subject or its object is negated."""
        return self._fact.negated

    @property
    def modal(self) -> bool:
        """Whether it is only possible, necessary or wished, as with "may" and "must"."""
        return self._fact.modal

    @property
    def confidence(self) -> float | None:
        """The product of the probabilities of its arcs, or None if the words have none."""
        return self._fact.confidence

    def __setstate__(self, state: dict[str, Any] | list[Any]) -> None:
        # Earlier releases stored a list of the fields.
        is_named = isinstance(state, dict)
        vars(self).update(state if is_named else zip(self.__match_args__, state, strict=True))

    def __str__(self) -> str:
        parts = "; ".join(part for part in (self.subject, self.relation, self.object) if part)
        return f"({parts})" + (f" [{self.status}: {self.context}]" if self.context else "")
