"""Reading inputs as blocks of whole sentences, with as little analysis as that needs."""

import re
import unicodedata
from collections.abc import Container, Iterable, Iterator
from dataclasses import replace
from itertools import groupby, islice

from depparse.corpus.job import RAW_FORMS, Block, Job, Part
from depparse.errors import DepparseError
from depparse.formats.conll_layouts import names_columns
from depparse.formats.files import is_idle, split_lines
from depparse.formats.inputs import Input
from depparse.formats.kinds.detection import detect
from depparse.formats.kinds.opened import TABLES, Opened
from depparse.formats.kinds.shapes import CHUNK_TAG
from depparse.formats.tables.reading import Cell, raw_lines, read_column
from depparse.support.limits import MAX_SENTENCE_LINES
from depparse.tree import as_written, scan

_CHARACTERS_A_WORD = 6
_NEWDOC = re.compile(r'\s*+"?#\s*+newdoc id\s*+=\s*+(.*?)["\s]*+$')


def blocks(
    job: Job, inputs: Iterable[Input], abandoned: Container[int] = (), *, shared: bool = False
) -> Iterator[Block]:
    """Yield the blocks of all inputs in order. An input is left once its index is `abandoned`.

    `shared` says that several inputs go to one output, where their documents need names.
    """
    for index, each in enumerate(inputs):
        block = Block(index, each.name)
        words = 0
        try:
            for size in _fill(job, block.parts, each, shared):
                words += size
                if words >= job.block_words or (each.source == "-" and is_idle("-")):
                    yield replace(block, parts=block.parts[:])
                    block.parts[:] = [block.parts[-1].continued()]
                    words = 0
                    if index in abandoned:
                        break
        except DepparseError as error:
            block.error = error
        block.last = True
        yield block


def _fill(job: Job, parts: list[Part], each: Input, shared: bool) -> Iterator[int]:
    """Add to `parts` the least that can be analysed alone, and yield its words, again and again."""
    form, name = job.form, each.name
    if job.text_column is not None:
        opened = detect(each.source, job.encoding, kind=form if form in TABLES else None)
        form = form if form in RAW_FORMS else job.plain
        for cell in read_column(opened, job.text_column, job.id_column):
            if cell.text.strip():
                document = cell.document
                if shared and isinstance(document, int):
                    document = f"{each.document}:{document}"
                parts.append(Part(form, _document_name(document), named=True))
                yield from _cell(job, parts, cell, name)
        return
    opened = detect(each.source, job.encoding, kind=None if form == "auto" else form)
    kind = opened.kind
    if each.is_inline and form == "auto" and kind not in ("conll", "empty"):
        kind = job.plain
    elif form == "auto" and kind not in ("conll", "conll2003", "brackets", "empty"):
        kind = job.plain
        opened.check_text(kind)
    document = _document_name(each.document)
    if kind in ("conll", "conllu", "conllx", "empty"):
        parts.append(Part(form, document))
        yield from _conll(parts, opened)
        return
    parts.append(Part(kind if kind in ("text", "lines") else "tokens", document, named=shared))
    pieces = (piece.replace("\x1a", " ") for piece in opened.pieces)  # DOS's end-of-file mark
    if kind == "text":
        for passage in job.tokenizer(name).passages(pieces, name):
            parts[-1].passages.append(passage)
            yield len(passage.text) // _CHARACTERS_A_WORD + 1
    elif kind in ("lines", "tokens"):
        yield from _lines(parts, ((n, line + "\n") for n, line in split_lines(pieces, name)))
    else:
        yield from _lines(parts, _words(opened, job.escaped))


def _document_name(document: str | int) -> str | int:
    if isinstance(document, int):
        return document
    if not document.isprintable():
        spaced = " ".join(document.split())
        document = "".join(each if each.isprintable() else "?" for each in spaced)
    return unicodedata.normalize("NFC", document)


def _cell(job: Job, parts: list[Part], cell: Cell, name: str) -> Iterator[int]:
    if parts[-1].form == "text":
        for passage in job.tokenizer(name).passages([cell.text], name):
            parts[-1].passages.append(passage._replace(line=passage.line + cell.line - 1))
            yield len(passage.text) // _CHARACTERS_A_WORD + 1
    else:
        lines = raw_lines([cell.text], name)
        yield from _lines(parts, ((number + cell.line - 1, line) for number, line in lines))


def _lines(parts: list[Part], lines: Iterable[tuple[int, str]]) -> Iterator[int]:
    """Take a sentence from each line. The lines have their ends, so that offsets can be counted."""
    offset = 0
    for number, line in lines:
        if line.replace("\ufeff", "").strip():
            parts[-1].lines.append((number, line.rstrip("\r\n")))
            parts[-1].offsets.append(offset)
            yield len(line) // _CHARACTERS_A_WORD + 1
        offset += len(line)


def _words(opened: Opened, escaped: bool) -> Iterator[tuple[int, str]]:
    """The words of each tree, or of each sentence of CoNLL-2003, as a line of tokens."""
    if opened.kind == "brackets":
        for number, tree in scan(opened.lines, opened.name):
            leaves = tree.without_traces().words()
            yield number, " ".join(leaves if escaped else map(as_written, leaves)) + "\n"
        return
    numbered = None  # until a sentence of several words shows it
    for filled, group in groupby(opened.lines, lambda line: bool(line[1].strip())):
        if filled:
            rows = [(n, line.split()) for n, line in islice(group, MAX_SENTENCE_LINES)]
            cells = [row for _, row in rows if row[0] != "#" or CHUNK_TAG.fullmatch(row[-1])]
            if numbered is None and len(cells) > 1:
                numbered = _are_numbered(cells)
            place = int(numbered is not False and _are_numbered(cells))
            words = (row[place] for row in cells if row[0] != "-DOCSTART-")
            yield rows[0][0], " ".join(words) + "\n"


def _are_numbered(rows: list[list[str]]) -> bool:
    """Whether a column of ids, from 0 or 1, stands before the words."""
    ids = [row[0] for row in rows if len(row) > 2]
    return any(ids == [str(n + first) for n in range(len(rows))] for first in (0, 1))


def _conll(parts: list[Part], opened: Opened) -> Iterator[int]:
    for lines in _conll_sentences(opened.lines):
        header = None
        for numbered in lines:
            line = numbered[1]
            if line[:1].isdigit():
                break
            if found := _NEWDOC.match(line):
                part = parts[-1].continued()
                parts.append(replace(part, document=_document_name(found[1]), opens=True))
            elif names_columns(line):
                header = numbered
        parts[-1].lines += lines
        parts[-1].next_header = header or parts[-1].next_header
        yield len(lines)


def _conll_sentences(lines: Iterable[tuple[int, str]]) -> Iterator[list[tuple[int, str]]]:
    """Each sentence's lines. One past the limit is cut short, for the reader to refuse."""
    held: list[tuple[int, str]] = []
    has_words = False
    for numbered in lines:
        line = numbered[1].lstrip()
        if line and (line[0] not in ',;"' or line.strip(',;"\t ')):
            held.append(numbered)
            has_words = has_words or not line.startswith(("#", '"#'))
            if len(held) > MAX_SENTENCE_LINES + 1:
                break
        elif has_words:
            yield [*held, numbered]
            held, has_words = [], False
        elif held and held[-1][1].strip():
            held.append(numbered)
    if held:
        yield held
