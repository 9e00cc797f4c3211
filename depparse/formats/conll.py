"""CoNLL-U, CoNLL-U Plus and CoNLL-X in and out, and Malt-TAB in."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING

from depparse.errors import InputError, LimitError, warn
from depparse.formats import conll_layouts as layouts
from depparse.formats.conll_layouts import COLUMNS, Columns, PlusSentence
from depparse.formats.files import Source, Target, open_output
from depparse.formats.inputs import find
from depparse.formats.kinds.detection import detect
from depparse.formats.kinds.opened import KINDS, Opened
from depparse.sentence import EmptyNode, MultiwordToken, Sentence, Word
from depparse.support.limits import MAX_SENTENCE_LINES

if TYPE_CHECKING:
    import conllu

# CoNLL-X files may stop after FEATS or DEPREL. Malt-TAB is FORM, tag, HEAD and perhaps DEPREL.
_WIDTHS = {"conllu": (10,), "conllx": (10, 8, 6), "malt": (4, 3), "auto": (10, 8, 6, 4, 3)}
_SPACES = re.compile(r"[ \t]+")
_RANGE = re.compile(r"([1-9][0-9]{0,8})-([1-9][0-9]{0,8})")
_MALT_HASH_WORD = re.compile(r"#\S*(\t[^\t]+\t[0-9]+(\t[^\t]+)?| +[#$A-Z]+ +[0-9]+( +\S+)?)")
_IDENTITY_COMMENT = re.compile(r"#\s*(text|sent_id)\s*=")
_EMPTY_CELLS = re.compile(r'[,;"\t ]{5,}')
_PADDING_CELLS = re.compile(r"(?:,{9}|;{9})\Z")
_QUOTED_CELL = re.compile(r'\t"[^\t]')
# CoNLL-X's last two columns have no place in CoNLL-U but MISC.
_PROJECTIVE_ARC = re.compile(r"PHead=([0-9]+)\|PDeprel=([^|]+)")


def read(
    source: Source, *, format: str = "auto", encoding: str | None = None
) -> Iterator[Sentence]:
    """Yield the sentences of a file, lazily.

    `source` is a path, a folder, ``"-"`` for standard input, or an open file. `format` is
    ``"conllu"``, ``"conllx"``, ``"malt"``, or ``"auto"`` to tell them apart by their content.
    Heads are not checked to form a tree until something needs them to.
    """
    if format not in _WIDTHS:
        raise InputError(f"unknown format {format!r}; choose from {', '.join(_WIDTHS)}")
    return _read(source, format, encoding)


def _read(source: Source, format: str, encoding: str | None) -> Iterator[Sentence]:
    is_path = isinstance(source, str | os.PathLike)
    files = [(f.source, f.in_folder) for f in find([source])] if is_path else [(source, False)]  # type: ignore[list-item]
    for file, in_folder in files:
        opened = detect(file, encoding, kind=None if format == "auto" else "conll")
        if in_folder and opened.kind not in ("conll", "empty"):
            warn(f"{opened.name}: skipped, as it is {KINDS[opened.kind][0]}, not CoNLL")
        else:
            yield from read_opened(opened, format)


def read_opened(opened: Opened, format: str = "auto") -> Iterator[Sentence]:
    """Yield a file's sentences, or say what else it is and how to get sentences from that."""
    if opened.kind not in ("conll", "empty", "text"):
        raise opened.refusal(f"CoNLL is needed here, so {opened.way_to_conll}")
    sentences = parse_lines(opened.lines, opened.name, format)
    try:
        yield from islice(sentences, 1)
    except InputError as error:
        if opened.kind != "text" or isinstance(error, LimitError):
            raise
        cause = f"{error.cause}; if this is plain text, pass it through `depparse parse` first"
        raise InputError(cause, error.source, error.line) from None
    yield from sentences


def write(sentences: Iterable[Sentence], target: Target = None, *, format: str = "conllu") -> None:
    """Write ``"conllu"`` or ``"conllx"`` to a path, an open text file or standard output.

    A path is written whole or not at all, and compressed if it ends in ``.gz``, ``.bz2`` or
    ``.xz``. Sentences that were read from CoNLL-U Plus keep their columns.
    """
    if format not in ("conllu", "conllx"):
        raise InputError(f"cannot write the format {format!r}; choose conllu or conllx")
    declarations = layouts.Declarations()
    with open_output(target) as output:
        for sentence in [sentences] if isinstance(sentences, Sentence) else sentences:
            output.write(declarations.without_repeats(format_sentence(sentence, format)))


def parse_lines(
    lines: Iterable[tuple[int, str]],
    name: str | None,
    format: str = "auto",
    *,
    header: tuple[int, str] | None = None,
) -> Iterator[Sentence]:
    """Yield the sentences in numbered lines. `header` is an earlier line that names the columns."""
    widths: tuple[int, ...] = _WIDTHS[format]
    plus = None
    if header is not None:
        with suppress(InputError):  # it was reported in its own place
            plus, widths = _declared(header[1])
    sentence = _blank(name, plus)
    number, lines_held, padding, quoted = 0, 0, "", False
    for number, raw in lines:
        line = raw.strip(" \t")
        numbered = line[:1].isdigit()  # as most lines are, which spares them the rarer tests
        if not numbered and (not line or line.isspace() or line == "\x1a" or _is_empty_row(line)):
            if sentence.line is not None:
                yield _finished(sentence, padding, quoted)
                sentence, lines_held, padding, quoted = _blank(name, plus), 0, "", False
            continue
        lines_held += 1
        if lines_held > MAX_SENTENCE_LINES:
            cause = f"the sentence is longer than the limit of {MAX_SENTENCE_LINES:,} lines"
            raise LimitError(cause, name, number)
        try:
            if not numbered:
                if sentence.line is None and layouts.names_columns(line):
                    plus, widths = _declared(line)
                    sentence = _blank(name, plus, sentence.comments)
                    if plus or line[0] != "#":
                        continue
                if line.startswith('"#'):
                    raw = line = layouts.sheet_comment(line)
                if line[0] == "#" and not _is_hash_word(line, widths, plus):
                    if sentence.line is not None:
                        raise InputError("a comment inside a sentence; is a blank line missing?")
                    sentence.comments.append(raw.lstrip(" \t"))
                    continue
            columns = line.split("\t")
            if sentence.line is None:
                sentence.line, padding = number, " \t" if raw[-1] in " \t" else ""
            if len(columns) not in widths or " \t" in line or "\t " in line or "" in columns:
                if cells := layouts.sheet_cells(line, widths):
                    columns, padding = cells, ",; \t"
                else:
                    columns = _loose_columns(line, widths, plus)
            elif '"' in line:
                columns = layouts.sheet_cells(line, widths) or columns
                quoted = quoted or bool(_QUOTED_CELL.search(line))
            if len(widths) > 1:
                widths = (len(columns),)
            if isinstance(sentence, PlusSentence):
                columns = sentence.standard_row(columns)
            _add_row(sentence, columns)
        except InputError as error:
            raise InputError(error.cause, name, number) from None
    if sentence.line is not None:
        yield _finished(sentence, padding, quoted)
    elif sentence.comments:
        raise InputError("the file ends in comments that no sentence follows", name, number)


def _declared(line: str) -> tuple[Columns | None, tuple[int, ...]]:
    """The columns that a line names, unless they are the standard ones, and their number."""
    columns = layouts.read_columns(line)
    return None if columns.is_standard else columns, (len(columns.names),)


def _blank(name: str | None, plus: Columns | None, comments: Iterable[str] = ()) -> Sentence:
    if plus is None:
        return Sentence([], [*comments], source=name)
    return PlusSentence([], [*comments], source=name, columns=plus)


def _is_empty_row(line: str) -> bool:
    return line[0] in ',;"' and bool(_EMPTY_CELLS.fullmatch(line))


def _is_hash_word(line: str, widths: tuple[int, ...], plus: Columns | None) -> bool:
    """Where lines do not start with an ID, one that starts with # may be a word's."""
    if plus is not None:
        return plus.places[0] != 0 and line.count("\t") + 1 == widths[0] > 1
    return widths[-1] <= 4 and bool(_MALT_HASH_WORD.fullmatch(line))


def _loose_columns(line: str, widths: tuple[int, ...], plus: Columns | None) -> list[str]:
    """Split a line that has spaces beside, or in place of, its tabs."""
    columns = [column.strip(" ") for column in line.split("\t")]
    if len(columns) in widths and "" not in columns:
        return columns
    spaced = _SPACES.split(line)
    # Where tabs give all the columns, or one too few, a space is more likely part of a word.
    if (
        len(spaced) in widths
        and len(columns) not in widths
        and (len(columns) < 3 or len(widths) == 1)
    ):
        return spaced
    if len(columns) in widths:
        empty = columns.index("")
        names = plus.names if plus else COLUMNS if len(columns) > 4 else None
        which = names[empty] if names else f"column {empty + 1}"
        raise InputError(f"{which} is empty; an unset column is written _")
    expected = "10 (CoNLL-U, CoNLL-X) or 3 to 4 (Malt-TAB)" if len(widths) > 3 else widths[0]
    raise InputError(f"expected {expected} tab-separated columns, found {len(columns)}")


def _add_row(sentence: Sentence, columns: list[str]) -> None:
    next_id = len(sentence.words) + 1
    if len(columns) <= 4:
        form, tag, *arc = columns
        columns = [str(next_id), form, "_", "_", tag, "_", *arc]
    if len(columns) < 10:
        columns += ["_"] * (10 - len(columns))
    identifier, form, lemma, upos, xpos, feats, head, deprel, deps, misc = columns
    if identifier != str(next_id):
        _add_token_or_node(sentence, columns)
        return
    if head != "_" and not (head.isascii() and head.isdigit() and len(head) < 10):
        raise InputError(f"HEAD is {head[:40]!r}, not a word number or _")
    if deps.isdigit():
        deps, misc = "_", f"PHead={deps}|PDeprel={misc}"
    parent = None if head == "_" else int(head)
    sentence.words.append(Word(next_id, form, lemma, upos, xpos, feats, parent, deprel, deps, misc))


def _add_token_or_node(sentence: Sentence, columns: list[str]) -> None:
    identifier, last_id = columns[0], len(sentence.words)
    tokens, nodes = sentence.multiword_tokens, sentence.empty_nodes
    if span := _RANGE.fullmatch(identifier):
        first, last = int(span[1]), int(span[2])
        if first != last_id + 1:
            raise InputError(f"the range {identifier} must come just before word {first}")
        if last < first:
            raise InputError(f"the range {identifier} runs backwards")
        if tokens and tokens[-1].last >= first:
            raise InputError(f"the range {identifier} overlaps the one before it")
        tokens.append(MultiwordToken(first, last, columns[1], columns[9], tuple(columns[2:9])))
        return
    index = nodes[-1].index + 1 if nodes and nodes[-1].after == last_id else 1
    if identifier != f"{last_id}.{index}":
        hint = "; is a blank line missing?" if identifier == "1" else ""
        expected = f"{last_id}.{index}" if "." in identifier else last_id + 1
        raise InputError(f"ID is {identifier[:40]!r} where {expected} was expected{hint}")
    if tokens and tokens[-1].first > last_id:
        raise InputError(f"the empty node {identifier} comes between a range and its first word")
    nodes.append(EmptyNode(last_id, index, tuple(columns[1:])))


def _finished(sentence: Sentence, padding: str, quoted: bool) -> Sentence:
    if not sentence.words:
        raise InputError("the sentence has no words", sentence.source, sentence.line)
    tokens = sentence.multiword_tokens
    if tokens and tokens[-1].last > len(sentence):
        cause = f"the range {tokens[-1].first}-{tokens[-1].last} runs past the last word"
        error = sentence.error(cause, tokens[-1].first)
        raise InputError(error.cause, error.source, (error.line or 2) - 1)
    # A free comment may validly end in a space, which is kept unless the words' lines do so too.
    sentence.comments = [
        comment.rstrip(" \t")
        if padding or comment.endswith("\t\t") or _IDENTITY_COMMENT.match(comment)
        else comment
        for comment in sentence.comments
    ]
    if "," in padding:
        sentence.comments = [_PADDING_CELLS.sub("", comment) for comment in sentence.comments]
    if quoted:
        layouts.unquote_cells(sentence)
    return sentence


def format_sentence(sentence: Sentence, format: str = "conllu") -> str:
    """Return a sentence's lines, and the blank line after them."""
    if format == "conllx":
        comments, rows = [], [_conllx_row(word) for word in sentence.words]
    else:
        comments = sentence.comments
        rows = [
            f"{w.id}\t{w.form}\t{w.lemma}\t{w.upos}\t{w.xpos}\t{w.feats}\t"
            f"{'_' if w.head is None else w.head}\t{w.deprel}\t{w.deps}\t{w.misc}"
            for w in sentence.words
        ]
        if sentence.multiword_tokens or sentence.empty_nodes:
            rows = _with_tokens_and_nodes(rows, sentence)
    if not rows:
        raise sentence.error("cannot be written, as it has no words")
    body = "\n".join(rows)
    block = "\n".join([*comments, body, "\n"])
    if (
        body.count("\t") != 9 * len(rows)
        or block.count("\n") != len(comments) + len(rows) + 1
        or "\r" in block
        or "\t\t" in body
    ):
        raise sentence.error("cannot be written: a column is empty, or holds a tab or line break")
    if isinstance(sentence, PlusSentence) and format != "conllx":
        return "\n".join([*sentence.own_lines([*comments, *rows]), "\n"])
    return block


def _with_tokens_and_nodes(word_rows: list[str], sentence: Sentence) -> list[str]:
    before: dict[int, list[str]] = {}
    for node in sentence.empty_nodes:
        row = "\t".join([f"{node.after}.{node.index}", *node.columns])
        before.setdefault(node.after + 1, []).append(row)
    for token in sentence.multiword_tokens:
        row = "\t".join([f"{token.first}-{token.last}", token.form, *token.columns, token.misc])
        before.setdefault(token.first, []).append(row)
    rows = list(word_rows)
    for word_id in sorted(before, reverse=True):
        rows[word_id - 1 : word_id - 1] = before[word_id]
    return rows


def _conllx_row(word: Word) -> str:
    projective = _PROJECTIVE_ARC.fullmatch(word.misc)
    head = "_" if word.head is None else str(word.head)
    columns = (str(word.id), word.form, word.lemma, word.upos, word.xpos, word.feats, head)
    return "\t".join((*columns, word.deprel, *(projective.groups() if projective else "__")))


def from_tokenlist(tokens: conllu.TokenList) -> Sentence:
    """Convert a `conllu.TokenList`, whose tokens may lack some columns."""
    from conllu.serializer import serialize_field

    lines = [
        f"# {key} = {value}" if value else f"# {key}" for key, value in tokens.metadata.items()
    ]
    for token in tokens:
        lines.append("\t".join(serialize_field(token.get(name.lower())) for name in COLUMNS))
    for sentence in parse_lines(enumerate(lines, 1), "<TokenList>", "conllu"):
        return sentence
    raise InputError("the TokenList has no words")
