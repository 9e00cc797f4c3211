"""`Doc.noun_chunks` for trees with depparse's labels, which spaCy's own iterators do not know."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from spacy.errors import Errors
from spacy.tokens import Doc, Span

from depparse.sentence import Sentence, Word

#: Yields the first token, the token after the last, and the label of each chunk.
Chunker: TypeAlias = Callable[[Doc | Span], Iterator[tuple[int, int, int]]]

#: Labels of spaCy's English and German parsers that Universal Dependencies does not have.
_SPACY_LABELS = frozenset({"dobj", "pobj", "attr", "nsubjpass", "poss", "sb", "oa", "nk"})


class NounChunks:
    """Gives the phrases of `Sentence.noun_phrases`.

    A vocabulary may be shared with spaCy's own parser, whose trees go to the `replaced` iterator.
    """

    def __init__(self, replaced: Chunker | None) -> None:
        self._replaced = replaced

    def __call__(self, tokens: Doc | Span) -> Iterator[tuple[int, int, int]]:
        doc = tokens.doc
        if not doc.has_annotation("DEP"):
            raise ValueError(Errors.E029)
        if self._replaced and any(token.dep_ in _SPACY_LABELS for token in doc):
            yield from self._replaced(tokens)
            return
        label, within = doc.vocab.strings.add("NP"), tokens[:]
        for span in doc.sents:
            places = [token.i for token in span if not token.is_space]
            if not places:
                continue
            for phrase in _sentence(doc, places).noun_phrases():
                start, end = places[phrase.words[0].id - 1], places[phrase.words[-1].id - 1] + 1
                if within.start <= start and end <= within.end:
                    yield start, end, label


def with_noun_phrases(chunker: Chunker | None) -> NounChunks:
    """Return the iterator that takes the place of `chunker`."""
    return chunker if isinstance(chunker, NounChunks) else NounChunks(chunker)


def _sentence(doc: Doc, places: list[int]) -> Sentence:
    """The tree over some tokens, as they are now: a later component may have merged some."""
    ids = {place: number for number, place in enumerate(places, 1)}
    words = []
    for place, number in ids.items():
        token = doc[place]
        head = 0 if token.head.i == place else ids.get(token.head.i, 0)
        upos, xpos = token.pos_ or "_", token.tag_ or "_"
        deprel = token.dep_ if head else "root"
        words.append(Word(number, token.text, upos=upos, xpos=xpos, head=head, deprel=deprel))
    return Sentence(words)
