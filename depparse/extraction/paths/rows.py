"""From the inputs of `depparse paths` to its rows, one for each pair."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, combinations, islice, tee
from typing import NamedTuple

from depparse.errors import InputError, LimitError
from depparse.extraction.paths.content import check_length
from depparse.extraction.paths.offsets import find_words
from depparse.extraction.paths.parsing import ParserLike, fit_to_entities, parse_pairs, resolve
from depparse.extraction.paths.table import Row
from depparse.extraction.paths.terms import TermMatcher
from depparse.extraction.paths.text import TextGraph
from depparse.extraction.sources import sniff
from depparse.formats.conll import parse_lines
from depparse.formats.entities import Entity, parse_marked
from depparse.formats.files import Source, source_name, split_lines
from depparse.sentence import Sentence

_PAIRS_AT_ONCE = 128
_PENN_TAGS = {"NN": "NOUN", "NNS": "NOUN", "NNP": "PROPN", "NNPS": "PROPN"}


class _Mention(NamedTuple):
    text: str
    word: int  # the number of its head
    start: int | None = None
    end: int | None = None
    type: str | None = None


@dataclass(frozen=True)
class RowMaker:
    """Pairs marked entities, or else the `terms` in a sentence, or else its words with `tags`."""

    parser: ParserLike = None
    terms: TermMatcher | None = None
    tags: Collection[str] = ()
    collapsed: bool = False

    def rows(self, source: Source, kind: str, encoding: str | None) -> Iterator[Row]:
        """Yield a file's rows lazily. `kind` is auto, conllu, marked, text or lines."""
        name = source_name(source)
        found, pieces = sniff(source, encoding)
        kind = found if kind == "auto" else kind
        if kind == "brackets":
            cause = "it holds bracketed trees: run depparse convert first, or give --from text"
            raise InputError(cause, name)
        if kind == "marked":
            if self.terms or self.tags:
                raise InputError("its pairs are marked, so --terms and --tags do not apply", name)
            rows = self._marked_rows(split_lines(pieces, name), name)
        else:
            if kind == "conllu":
                sentences = parse_lines(split_lines(pieces, name), name)
            else:
                if kind == "lines":
                    pieces = (line for _, line in split_lines(pieces, name) if line.strip())
                sentences = resolve(self.parser).tokenize(pieces, lines=kind == "lines")
            rows = self._sentence_rows(sentences, name, retokenize=kind != "conllu")
        yield from rows

    def _marked_rows(self, lines: Iterable[tuple[int, str]], name: str) -> Iterator[Row]:
        pairs = parse_marked(lines, name)
        while batch := list(islice(pairs, _PAIRS_AT_ONCE)):
            try:
                parsed = parse_pairs([pair for _, pair in batch], self.parser)
            except LimitError:  # each is parsed alone below, where the fault gets its line
                parsed = [pair for _, pair in batch]
            for (line, _), pair in zip(batch, parsed, strict=True):
                try:
                    sentences = pair.sentences or parse_pairs([pair], self.parser)[0].sentences
                    graph = TextGraph(sentences, pair.text, self.collapsed)
                    ends = [_mention(graph, pair.text, end) for end in (pair.first, pair.second)]
                except InputError as error:
                    raise type(error)(error.cause, name, line) from None
                yield _row(graph, name, pair.id, ends[0], ends[1], pair.label)

    def _sentence_rows(
        self, sentences: Iterator[Sentence], file: str, *, retokenize: bool
    ) -> Iterator[Row]:
        first = next(sentences, None)
        if first is None:
            return
        originals, parsed = tee(chain([first], sentences))
        if all(word.head is None for word in first):
            parsed = resolve(self.parser).stream(map(self._cut, parsed) if retokenize else parsed)
        for number, (original, sentence) in enumerate(zip(originals, parsed, strict=True), 1):
            check_length(sentence)
            text = original.text
            graph = TextGraph([sentence], text, self.collapsed)
            name = original.metadata.get("sent_id") or str(number)
            for one, other in combinations(self._mentions(graph, sentence, text), 2):
                yield _row(graph, file, name, one, other, None)

    def _cut(self, sentence: Sentence) -> Sentence:
        entities = self.terms.find(sentence.text) if self.terms else []
        spans = [(entity.start, entity.end) for entity in entities]
        return fit_to_entities([sentence], sentence.text, spans)[0] if spans else sentence

    def _mentions(self, graph: TextGraph, sentence: Sentence, text: str) -> list[_Mention]:
        if self.terms:
            try:
                return [_mention(graph, text, entity) for entity in self.terms.find(text)]
            except InputError as error:
                raise sentence.error(f"its words do not match its text: {error.cause}") from None
        tags = set(self.tags or ("NOUN", "PROPN"))
        return [
            _Mention(word.form, word.id, start, end)
            if start < end
            else _Mention(word.form, word.id)
            for word, (start, end) in zip(sentence, find_words([sentence], text), strict=True)
            if tags & {word.upos, word.xpos, word.upos == "_" and _PENN_TAGS.get(word.xpos)}
        ]


def _mention(graph: TextGraph, text: str, entity: Entity) -> _Mention:
    start, end = entity.start, entity.end
    return _Mention(text[start:end], graph.head(entity), start, end, entity.type)


def _row(
    graph: TextGraph, file: str, name: str | None, a: _Mention, b: _Mention, label: str | None
) -> Row:
    path = graph.along(graph.route(a.word, b.word))
    return Row(
        name, a.text, b.text, str(path), path.length, path.ancestor.form,
        tuple([word.form for word in path.words]), path.relations, path.directions,
        a.word, b.word, a.start, a.end, b.start, b.end, a.type, b.type, label, file, graph.text,
    )  # fmt: skip
