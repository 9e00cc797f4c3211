"""From the inputs of `depparse paths` to its rows, one for each pair."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import chain, combinations, islice, tee
from typing import NamedTuple

from depparse.errors import InputError, LimitError
from depparse.extraction.paths.parsing import ParserLike, fit_to_entities, parse_pairs, resolve
from depparse.extraction.paths.table import Row
from depparse.extraction.paths.terms import TermMatcher
from depparse.extraction.paths.text import TextGraph
from depparse.formats.conll import parse_lines
from depparse.formats.entities import Entity, EntityPair, marked_cells, parse_marked
from depparse.formats.files import Source
from depparse.formats.kinds.detection import detect
from depparse.formats.kinds.opened import TABLES, Opened
from depparse.formats.kinds.shapes import MARK
from depparse.formats.tables.layout import split_rows
from depparse.formats.tables.reading import Cell, read_column
from depparse.phrases import find_words
from depparse.sentence import Sentence, Word, check_length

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
    text_column: str | None = None
    id_column: str | None = None

    def rows(
        self, source: Source, form: str, encoding: str | None, *, inline: bool = False
    ) -> Iterator[Row]:
        """Yield a file's rows lazily. `form` is the value of ``--from``."""
        if self.text_column is not None:
            opened = detect(source, encoding, kind=form if form in TABLES else None)
            yield from self._table_rows(opened, self.text_column, form)
            return
        opened = detect(source, encoding, kind=None if form == "auto" else form)
        name, kind = opened.name, opened.kind
        if kind == "marked" or (kind in ("csv", "tsv") and _is_header_alone(opened)):
            yield from self._marked_rows(parse_marked(opened.lines, name), name)
            return
        if kind in ("conll", "conllu", "empty"):
            sentences = parse_lines(opened.lines, name)
        else:
            if form == "auto" and not inline:
                opened.check_text()
            lines = (line for _, line in opened.lines if line.strip())
            pieces = lines if kind == "lines" else opened.pieces
            sentences = resolve(self.parser).tokenize(pieces, lines=kind == "lines")
        named = ((s.metadata.get("sent_id") or str(n), s) for n, s in enumerate(sentences, 1))
        yield from self._sentence_rows(named, name, retokenize=kind not in ("conll", "conllu"))

    def _table_rows(self, opened: Opened, text_column: str, form: str) -> Iterator[Row]:
        cells = read_column(opened, text_column, self.id_column)
        if form == "marked" or (form not in ("text", "lines") and MARK.search(opened.opening)):
            return self._marked_rows(marked_cells(cells, opened.name), opened.name)
        named = (pair for cell in cells for pair in self._tokenized(cell, opened.name, form))
        return self._sentence_rows(named, opened.name, retokenize=True)

    def _tokenized(self, cell: Cell, name: str, form: str) -> list[tuple[str, Sentence]]:
        try:
            sentences = resolve(self.parser).tokenize(cell.text, lines=form == "lines")
            return [(str(cell.document), sentence) for sentence in sentences]
        except InputError as error:
            raise type(error)(error.cause, name, cell.line) from None

    def _marked_rows(self, pairs: Iterator[tuple[int, EntityPair]], name: str) -> Iterator[Row]:
        while batch := list(islice(pairs, _PAIRS_AT_ONCE)):
            if self.terms or self.tags:
                raise InputError("its pairs are marked, so --terms and --tags do not apply", name)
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
        self, named: Iterator[tuple[str, Sentence]], file: str, *, retokenize: bool
    ) -> Iterator[Row]:
        first = next(named, None)
        if first is None:
            return
        originals, copies = tee(chain([first], named))
        parsed: Iterator[Sentence] = (sentence for _, sentence in copies)
        if all(word.head is None for word in first[1]):
            parsed = resolve(self.parser).stream(map(self._cut, parsed) if retokenize else parsed)
        for sentence, (name, original) in zip(parsed, originals, strict=True):
            check_length(sentence)
            text = original.text
            graph = TextGraph([sentence], text, self.collapsed)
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
        tags = {tag.upper() for tag in self.tags or ("NOUN", "PROPN")}
        return [
            _Mention(word.form, word.id, start, end)
            if start < end
            else _Mention(word.form, word.id)
            for word, (start, end) in zip(sentence, find_words([sentence], text), strict=True)
            if tags & _tags(word)
        ]


def _is_header_alone(opened: Opened) -> bool:
    rows = split_rows(opened.opening, opened.layout.separator)
    last = [cell.strip() for cell in rows[-1]] if rows else []
    return opened.layout.has_header and last == opened.layout.first_row and len(last) > 1


def _tags(word: Word) -> set[str | None]:
    universal = _PENN_TAGS.get(word.xpos) if word.upos == "_" else word.upos.upper()
    return {universal, word.xpos.upper()}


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
