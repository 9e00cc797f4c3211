"""CoNLL-U and CoNLL-X in and out, and Malt-TAB in."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from depparse.errors import InputError, LimitError
from depparse.formats.files import Source, Target, open_output, read_lines, source_name
from depparse.sentence import EmptyNode, MultiwordToken, Sentence, Word
from depparse.support.limits import MAX_SENTENCE_LINES

if TYPE_CHECKING:
    import conllu

_COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
# CoNLL-X files may stop after FEATS or DEPREL. Malt-TAB is FORM, tag, HEAD and perhaps DEPREL.
_WIDTHS = {"conllu": (10,), "conllx": (10, 8, 6), "malt": (4, 3), "auto": (10, 8, 6, 4, 3)}
_SPACES = re.compile(r"[ \t]+")
_RANGE = re.compile(r"([1-9][0-9]{0,8})-([1-9][0-9]{0,8})")
_MALT_HASH_WORD = re.compile(r"#\S*(\t[^\t]+\t[0-9]+(\t[^\t]+)?| +[#$A-Z]+ +[0-9]+( +\S+)?)")
_IDENTITY_COMMENT = re.compile(r"#\s*(text|sent_id)\s*=")
# CoNLL-X's last two columns have no place in CoNLL-U but MISC.
_PROJECTIVE_ARC = re.compile(r"PHead=([0-9]+)\|PDeprel=([^|]+)")


def read(
    source: Source, *, format: str = "auto", encoding: str | None = None
) -> Iterator[Sentence]:
    """Yield the sentences of a file, lazily.

    `source` is a path, ``"-"`` for standard input, or an open file. `format` is ``"conllu"``,
    ``"conllx"``, ``"malt"``, or ``"auto"`` to tell them apart by the first word's columns.
    Heads are not checked to form a tree until something needs them to.
    """
    if format not in _WIDTHS:
        raise InputError(f"unknown format {format!r}; choose from {', '.join(_WIDTHS)}")
    return parse_lines(read_lines(source, encoding), source_name(source), format)


def write(sentences: Iterable[Sentence], target: Target = None, *, format: str = "conllu") -> None:
    """Write ``"conllu"`` or ``"conllx"`` to a path, an open text file or standard output.

    A path is written whole or not at all, and compressed if it ends in ``.gz``.
    """
    if format not in ("conllu", "conllx"):
        raise InputError(f"cannot write the format {format!r}; choose conllu or conllx")
    with open_output(target) as output:
        for sentence in [sentences] if isinstance(sentences, Sentence) else sentences:
            output.write(format_sentence(sentence, format))


def parse_lines(
    lines: Iterable[tuple[int, str]], name: str | None, format: str = "auto"
) -> Iterator[Sentence]:
    """Yield the sentences in numbered lines."""
    widths: tuple[int, ...] = _WIDTHS[format]
    sentence = Sentence([], source=name)
    number, lines_held, padded = 0, 0, False
    for number, raw in lines:
        line = raw.strip(" \t")
        if not line or line.isspace() or line == "\x1a":
            if sentence.line is not None:
                yield _finished(sentence, padded)
                sentence, lines_held, padded = Sentence([], source=name), 0, False
            continue
        lines_held += 1
        if lines_held > MAX_SENTENCE_LINES:
            cause = f"the sentence is longer than the limit of {MAX_SENTENCE_LINES:,} lines"
            raise LimitError(cause, name, number)
        try:
            if line[0] == "#" and not (widths[-1] <= 4 and _MALT_HASH_WORD.fullmatch(line)):
                if sentence.line is not None:
                    raise InputError("a comment inside a sentence; is a blank line missing?")
                sentence.comments.append(raw.lstrip(" \t"))
                continue
            columns = line.split("\t")
            if len(columns) not in widths or " \t" in line or "\t " in line or "" in columns:
                columns = _loose_columns(line, widths)
            if len(widths) > 1:
                widths = (len(columns),)
            if sentence.line is None:
                sentence.line, padded = number, raw[-1] in " \t"
            _add_row(sentence, columns)
        except InputError as error:
            raise InputError(error.cause, name, number) from None
    if sentence.line is not None:
        yield _finished(sentence, padded)
    elif sentence.comments:
        raise InputError("the file ends in comments that no sentence follows", name, number)


def _loose_columns(line: str, widths: tuple[int, ...]) -> list[str]:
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
        which = _COLUMNS[empty] if len(columns) > 4 else f"column {empty + 1}"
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


def _finished(sentence: Sentence, padded: bool) -> Sentence:
    if not sentence.words:
        raise InputError("the sentence has no words", sentence.source, sentence.line)
    tokens = sentence.multiword_tokens
    if tokens and tokens[-1].last > len(sentence):
        cause = f"the range {tokens[-1].first}-{tokens[-1].last} runs past the last word"
        error = sentence.error(cause, tokens[-1].first)
        raise InputError(error.cause, error.source, (error.line or 2) - 1)
    # A free comment may validly end in a space, which is kept unless the words' lines do so too.
    sentence.comments = [
        comment.rstrip(" \t") if padded or _IDENTITY_COMMENT.match(comment) else comment
        for comment in sentence.comments
    ]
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
        lines.append("\t".join(serialize_field(token.get(name.lower())) for name in _COLUMNS))
    for sentence in parse_lines(enumerate(lines, 1), "<TokenList>", "conllu"):
        return sentence
    raise InputError("the TokenList has no words")
