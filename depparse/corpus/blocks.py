"""Reading inputs as blocks of whole sentences, with as little analysis as that needs."""

import re
import select
from collections.abc import Container, Iterable, Iterator
from itertools import chain

from depparse.corpus.inputs import Input, stdin_descriptor
from depparse.corpus.job import RAW_FORMS, Block, Job
from depparse.errors import DepparseError
from depparse.formats.files import read_pieces, split_lines
from depparse.support.limits import MAX_SENTENCE_LINES

_CHARACTERS_A_WORD = 6
_LOOKED_AT = 65_536  # characters in which `detect` must find a line that is not a comment
_CONLL_NAME = re.compile(r"\.conll[ux]?(\.gz)?$", re.IGNORECASE)
_FIRST_LINE = re.compile(r"^[ \t]*+([^#\s].*)\n", re.MULTILINE)
_CONLL_COMMENT = re.compile(r"^# ?(sent_id|text|global\.columns) ?=", re.MULTILINE)
_ID = r"[0-9]++(?:[-.][0-9]++)?"
_CONLL_ROW = re.compile(
    rf"{_ID} *+(?:\t[^\t]*+){{4,}}"  # tabs
    r"|(?:1|0\.1)(?:[ \t]++\S++){5}[ \t]++(?:[0-9]++|_)[ \t]++\S++(?:[ \t]++\S*[_:|=]\S*+){2}"
    r"|1-[0-9]++[ \t]++\S++[ \t]++_[ \t]++_[ \t].*"
    r"|[^\t]++\t[^\s]++\t[0-9]++(?:\t\S++)?"  # Malt-TAB
)


def blocks(job: Job, inputs: Iterable[Input], abandoned: Container[int] = ()) -> Iterator[Block]:
    """Yield the blocks of all inputs in order. An input is left once its index is `abandoned`."""
    for index, each in enumerate(inputs):
        block = Block(index, each.name)
        words = 0
        try:
            pieces = read_pieces(each.source, job.encoding)
            form, pieces = detect(each.name, pieces) if job.form == "auto" else (job.form, pieces)
            block.form = form
            for size in _fill(job, block, pieces):
                words += size
                if words >= job.block_words or (each.source == "-" and _stdin_is_idle()):
                    yield Block(index, each.name, form, block.lines[:], block.passages[:])
                    block.lines.clear()
                    block.passages.clear()
                    words = 0
                    if index in abandoned:
                        break
        except DepparseError as error:
            block.error = error
        block.last = True
        yield block


def detect(name: str, pieces: Iterator[str]) -> tuple[str, Iterator[str]]:
    """Tell CoNLL ("auto" to its reader) from "text", and put back the pieces that were read."""
    if _CONLL_NAME.search(name):
        return "auto", pieces
    start = ""
    for piece in pieces:
        start += piece
        if len(start) > _LOOKED_AT or ("\n" in piece and _FIRST_LINE.search(start)):
            break
    else:
        if not start.strip():  # nothing, which needs no tokenizer
            return "auto", iter([start])
    head = start[:_LOOKED_AT] + "\n"
    first = _FIRST_LINE.search(head)
    comments = head[: first.start()] if first else head
    is_conll = _CONLL_COMMENT.search(comments) or (
        first and _CONLL_ROW.fullmatch(first[1].rstrip()[:2000])
    )
    return "auto" if is_conll else "text", chain([start], pieces)


def _fill(job: Job, block: Block, pieces: Iterator[str]) -> Iterator[int]:
    """Add to `block` the least that can be analysed alone, and yield its words, again and again."""
    if block.form in RAW_FORMS:
        pieces = (piece.replace("\x1a", " ") for piece in pieces)  # DOS's end-of-file mark
    if block.form == "text":
        for passage in job.tokenizer(block.source).passages(pieces, block.source):
            block.passages.append(passage)
            yield len(passage.text) // _CHARACTERS_A_WORD + 1
    elif block.form in ("lines", "tokens"):
        for number, line in split_lines(pieces, block.source):
            if line.replace("\ufeff", "").strip():
                block.lines.append((number, line))
                yield len(line) // _CHARACTERS_A_WORD + 1
    else:
        for lines in _conll_sentences(split_lines(pieces, block.source)):
            block.lines += lines
            yield len(lines)


def _conll_sentences(lines: Iterable[tuple[int, str]]) -> Iterator[list[tuple[int, str]]]:
    """Each sentence's lines. One past the limit is cut short, for the reader to refuse."""
    held: list[tuple[int, str]] = []
    has_words = False
    for numbered in lines:
        line = numbered[1].lstrip()
        if line:
            held.append(numbered)
            has_words = has_words or line[0] != "#"
            if len(held) > MAX_SENTENCE_LINES + 1:
                break
        elif has_words:
            yield [*held, numbered]
            held, has_words = [], False
        elif held and held[-1][1].strip():
            held.append(numbered)
    if held:
        yield held


def _stdin_is_idle() -> bool:
    """Whether the next read may wait, in which case what has come so far is answered first."""
    descriptor = stdin_descriptor()
    try:
        return descriptor is not None and not select.select([descriptor], [], [], 0)[0]
    except OSError:  # Windows selects only on sockets
        return False
