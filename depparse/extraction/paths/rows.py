"""The rows of `depparse paths`, one for each pair."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, combinations, groupby
from typing import NamedTuple

from depparse.errors import InputError
from depparse.extraction.paths.parsing import fit_to_entities
from depparse.extraction.paths.terms import TermMatcher
from depparse.extraction.paths.text import TextGraph
from depparse.extraction.relations.candidates import entities_to_pair
from depparse.formats.entities import Entity, EntityPair
from depparse.formats.tables.keys import KeyedSentence
from depparse.offsets import Alignment, offsets_of
from depparse.phrases import Layout, find_words
from depparse.sentence import MultiwordToken, Sentence, Word, check_length

#: Word numbers count from 1. Character offsets are into `text`, which starts at `text_start`.
COLUMNS = (
    "id", "first", "second", "path", "length", "ancestor", "words", "relations", "directions",
    "first_word", "second_word", "first_start", "first_end", "second_start", "second_end",
    "first_type", "second_type", "label", "file", "text", "doc", "sentence", "text_start",
)  # fmt: skip
_PENN_TAGS = {"NN": "NOUN", "NNS": "NOUN", "NNP": "PROPN", "NNPS": "PROPN"}


class _Mention(NamedTuple):
    text: str
    word: int  # the number of its head
    start: int | None = None
    end: int | None = None
    type: str | None = None


@dataclass(frozen=True)
class RowMaker:
    """Pairs marked entities, or else a sentence's `entities`, `terms`, or words with `tags`."""

    terms: TermMatcher | None = None
    tags: Collection[str] = ()
    collapsed: bool = False
    entities: bool = False

    def cut_at_terms(self, sentence: Sentence) -> Sentence:
        """Return the sentence with a word break at each edge of a term."""
        entities = self.terms.find(sentence.text) if self.terms else []
        if not entities:
            return sentence
        spans = [(entity.start, entity.end) for entity in entities]
        [cut] = fit_to_entities([sentence], sentence.text, spans)
        contractions = list(_contractions(cut.words, sentence.text))
        if alignment := _alignment(sentence):
            for word, span in zip(cut.words, offsets_of(cut), strict=True):
                word.start, word.end = alignment.span(*span)
        return replace(sentence, words=cut.words, multiword_tokens=contractions)

    def rows(self, block: Iterable[KeyedSentence]) -> Iterator[tuple[object, ...]]:
        """Yield a row of `COLUMNS` for each pair."""
        # Two marked texts in a row may be equal, so they are told apart by identity.
        for (_, pair), group in groupby(block, lambda each: (id(each.pair), each.pair)):
            if pair is None:
                yield from chain.from_iterable(map(self._sentence_rows, group))
            else:
                yield self._marked_row(pair, list(group))

    def _marked_row(self, pair: EntityPair, keyed: list[KeyedSentence]) -> tuple[object, ...]:
        """A marked text may be several sentences. Its row names the one with the first entity."""
        source, line = keyed[0].sentence.source, keyed[0].sentence.line
        if self.terms or self.tags:
            raise InputError("its pairs are marked, so --terms and --tags do not apply", source)
        try:
            graph = TextGraph([each.sentence for each in keyed], pair.text, self.collapsed)
            one, other = (_mention(graph, pair.text, end) for end in (pair.first, pair.second))
        except InputError as error:
            raise type(error)(error.cause, source, line) from None
        of_each_word = [each for each in keyed for _ in each.sentence]
        return _row(graph, of_each_word[one.word - 1], one, other, pair.text, 0)

    def _sentence_rows(self, keyed: KeyedSentence) -> Iterator[tuple[object, ...]]:
        sentence = keyed.sentence
        text = Layout(sentence).text if self.entities else sentence.text
        check_length(sentence)
        alignment = _alignment(sentence)
        sentence = sentence.copy()
        for word in sentence.words:  # the graph is to find them in the sentence's own text
            word.start = word.end = None
        graph = TextGraph([sentence], text, self.collapsed)
        mentions = self._mentions(graph, sentence, text)
        start: int | None = keyed.start
        if alignment and (spaced := alignment.spaced_text()):
            text, mentions = spaced, [_moved(each, alignment, keyed.start) for each in mentions]
        elif alignment:
            start = None
        for one, other in combinations(mentions, 2):
            yield _row(graph, keyed, one, other, text, start)

    def _mentions(self, graph: TextGraph, sentence: Sentence, text: str) -> list[_Mention]:
        if self.terms or self.entities:
            entities = self.terms.find(text) if self.terms else entities_to_pair(sentence)[1]
            try:
                return [_mention(graph, text, entity) for entity in entities]
            except InputError as error:
                raise sentence.error(f"its words do not match its text: {error.cause}") from None
        tags = {tag.upper() for tag in self.tags or ("NOUN", "PROPN")}
        return [
            _Mention(word.form, word.id, start, end)
            if start < end
            else _Mention(word.form, word.id)
            for word, (start, end) in zip(sentence, find_words([sentence], text), strict=True)
            if tags & _tags(word)
        ]


def _alignment(sentence: Sentence) -> Alignment | None:
    """The way from a sentence's text to its document, if its words have offsets."""
    offsets = offsets_of(sentence)
    spans = find_words([sentence], sentence.text) if offsets else []
    is_aligned = spans and all(start < end for start, end in spans)
    return Alignment(sentence.text, spans, offsets) if is_aligned else None


def _contractions(words: list[Word], text: str) -> Iterator[MultiwordToken]:
    """A token for each run of words that share their characters, as those of "du" do."""
    for (start, end), group in groupby(words, lambda word: (word.start, word.end)):
        first, *others = group
        if others:
            yield MultiwordToken(first.id, others[-1].id, text[start:end])


def _moved(mention: _Mention, alignment: Alignment, origin: int) -> _Mention:
    """The mention with its offsets into the text as the document spaces it."""
    if mention.start is None or mention.end is None:
        return mention
    start, end = alignment.span(mention.start, mention.end)
    return mention._replace(start=start - origin, end=end - origin)


def _tags(word: Word) -> set[str | None]:
    universal = _PENN_TAGS.get(word.xpos) if word.upos == "_" else word.upos.upper()
    return {universal, word.xpos.upper()}


def _mention(graph: TextGraph, text: str, entity: Entity) -> _Mention:
    start, end = entity.start, entity.end
    return _Mention(text[start:end], graph.head(entity), start, end, entity.type)


def _row(
    graph: TextGraph, keyed: KeyedSentence, a: _Mention, b: _Mention, text: str, start: int | None
) -> tuple[object, ...]:
    path = graph.along(graph.route(a.word, b.word))
    label = keyed.pair.label if keyed.pair else None
    return (
        keyed.name, a.text, b.text, str(path), path.length, path.ancestor.form,
        tuple([word.form for word in path.words]), path.relations, path.directions,
        a.word, b.word, a.start, a.end, b.start, b.end, a.type, b.type, label,
        keyed.sentence.source, text, keyed.document, keyed.number, start,
    )  # fmt: skip
