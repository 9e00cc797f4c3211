"""The user's coreference clusters, by which an argument such as "she" takes a name."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from depparse.context import context_of
from depparse.errors import InputError
from depparse.extraction.triples.names import PROPER_NAME
from depparse.extraction.triples.triple import PRONOUN
from depparse.formats.entities import Entity, as_entity
from depparse.phrases import Layout
from depparse.sentence import Sentence
from depparse.word_lists import english

#: Lists of ``(start, end)`` spans of a document. The first span of each names all its others.
Clusters: TypeAlias = Iterable[Iterable[Sequence[int] | Entity]]


class Coreferences:
    """The mentions that lie in one sentence, each with the first span of its cluster."""

    def __init__(self, clusters: Clusters, sentence: Sentence, layout: Layout) -> None:
        self._sentence, self._layout = sentence, layout
        self._document = context_of(sentence).document
        self._mentions: list[tuple[Entity, Entity]] = []
        for number, cluster in enumerate(clusters):
            spans = self._checked(cluster, number)
            start, end = layout.offsets(1)[0], layout.offsets(len(sentence))[1]
            self._mentions += [(s, spans[0]) for s in spans[1:] if s.start < end and start < s.end]
        self._mentions.sort(key=lambda pair: pair[0].end - pair[0].start)

    def __bool__(self) -> bool:
        return bool(self._mentions)

    def _checked(self, cluster: object, number: int) -> list[Entity]:
        text = self._document.text
        try:
            if not isinstance(cluster, Iterable):
                raise InputError(f"expected a list of (start, end) spans, not {cluster!r:.60}")
            spans = list(map(as_entity, cluster))
            for span in spans:
                if text is not None and span.end > len(text):
                    cause = f"is out of range: the text has {len(text):,} characters"
                    raise InputError(f"the span ({span.start}, {span.end}) {cause}")
        except InputError as error:
            raise InputError(f"coreference cluster {number}: {error.cause}") from None
        return spans

    def name_of(
        self, head: tuple[int, int], parent: tuple[int, int] | None
    ) -> tuple[str, str | None] | None:
        """Return the name and type of the shortest mention that a word heads, given its offsets."""
        for mention, name in self._mentions:
            if _holds(mention, head) and not (parent and _holds(mention, parent)):
                return self._named(name)
        return None

    def _named(self, span: Entity) -> tuple[str, str | None]:
        """Where a span such as "Chancellor Merkel" ends with an entity, that is the name."""
        types = dict(self._document.entities)
        types |= {(each.start, each.end): each.type for each in self._sentence.entities}
        for (start, end), type_ in types.items():
            if end == span.end and start >= span.start:
                between = self._text(span.start, start).split()
                if all(word[:1].isupper() or word.lower() == "the" for word in between):
                    return self._text(start, end), span.type or type_
        text = self._text(span.start, span.end)
        if text.lower() in english.PRONOUNS:
            return text, PRONOUN
        return text, span.type or (None if text.rpartition(" ")[2].islower() else PROPER_NAME)

    def _text(self, start: int, end: int) -> str:
        if self._document.text is not None:
            return " ".join(self._document.text[start:end].split())
        layout, ids = self._layout, range(1, len(self._sentence) + 1)
        if start < layout.offsets(1)[0] or end > layout.offsets(ids[-1])[1]:
            raise self._sentence.error(
                f"the name at ({start}, {end}) lies outside it, and it does not know its "
                "document's text; take it straight from parse, parse_many or from_spacy"
            )
        inside = [n for n in ids if start < layout.offsets(n)[1] and layout.offsets(n)[0] < end]
        return layout.spell(inside)


def _holds(span: Entity, word: tuple[int, int]) -> bool:
    return span.start <= word[0] and word[1] <= span.end
