"""``depparse review``, whose records are the least probable arcs of each block."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from depparse.corpus.command import Command, Fold, Record, Seen, conllu, table
from depparse.corpus.parsing import Parsing
from depparse.formats.conll import format_sentence
from depparse.formats.tables.keys import KeyedSentence
from depparse.formats.tables.writing import TABLE_FORMATS
from depparse.parser import Parser
from depparse.sentence import Sentence
from depparse.study import doubts

_NOTE = "# review = "
# Out of the text's order, a sentence opens no document or paragraph.
_OUTDATED = re.compile(rf"#\s*new(?:doc|par)\b|{_NOTE}")
_FIRST_WORD = re.compile(r"(?m)^(?=[0-9])|\Z")


def review_command(top: int, format: str) -> Command:
    """The command that writes the `top` arcs as "text", as a table, or as "conllu"."""
    fold: Fold = partial(_fold, top, format)
    if format in TABLE_FORMATS:
        fold = table(doubts.COLUMNS, format, combine=partial(_rows, top))
    return Command(
        "review",
        partial(_records, top, format == "conllu"),
        fold,
        remarks=doubts.remarks,
        suffix=".txt" if format == "text" else f".{format}",
        settings={"top": top, "format": format},
        parsing=_Scoring(keep_trees=False),
    )


@dataclass
class _Scored(Sentence):
    """A sentence that carries its scores from the step that has the parser to the records."""

    tree: doubts.ScoredTree | None = None


class _Scoring(Parsing):
    """Every sentence meets the model, which scores a given tree and does not replace it."""

    def trees(self, parser: Parser, sentences: list[Sentence]) -> Iterator[list[Sentence]]:
        for tree in doubts.scored(parser, sentences):
            yield [_Scored(tree.sentence.words, tree.sentence.comments, tree=tree)]


def _records(top: int, as_conllu: bool, block: Iterable[KeyedSentence]) -> Iterator[Record | Seen]:
    """Each record is a row of the table, and then its sentence in CoNLL-U if that is wanted."""
    rows: list[list[Any]] = []
    unknown: set[str] = set()
    for each in block:
        assert isinstance(each.sentence, _Scored)
        tree = each.sentence.tree
        assert tree is not None
        unknown |= tree.unknown_labels
        rows += ([*row, tree.sentence] for row in doubts.rows(each, tree))
    for *row, sentence in doubts.least_probable(top, rows):
        yield [*row, _for_an_editor(sentence) if as_conllu else None]
    yield Seen(unknown)


def _for_an_editor(sentence: Sentence) -> str:
    sentence.comments = [line for line in sentence.comments if not _OUTDATED.match(line)]
    return format_sentence(sentence)


def _fold(top: int, format: str, records: Iterator[list[Any]]) -> Iterator[str]:
    ranked = doubts.least_probable(top, records)
    return conllu(_with_notes(ranked)) if format == "conllu" else map(_entry, ranked)


def _rows(top: int, records: Iterator[list[Any]]) -> Iterator[list[Any]]:
    for record in doubts.least_probable(top, records):
        del record[len(doubts.COLUMNS)]  # the place of the sentence in CoNLL-U
        yield record


def _with_notes(ranked: list[list[Any]]) -> Iterator[str]:
    """Yield each sentence once, at the rank of its first arc, with a comment for each arc."""
    notes: dict[tuple[Any, ...], list[str]] = {}
    for record in ranked:
        document, number, *_, text = record
        notes.setdefault((document, number, text), []).append(f"{_NOTE}{_described(record)}\n")
    for (_, _, text), own in notes.items():
        comments, words = _FIRST_WORD.split(text, maxsplit=1)
        yield "".join([comments, *own, words])


def _entry(record: list[Any]) -> str:
    row = dict(zip(doubts.COLUMNS, record, strict=False))
    return f"{row['sent_id']}: {row['text']}\n  {_described(record)}\n"


def _described(record: list[Any]) -> str:
    row = dict(zip(doubts.COLUMNS, record, strict=False))

    def arc(prefix: str) -> str:
        head = f"{row[prefix + 'head_form']} ({row[prefix + 'head']})"
        return f"{row[prefix + 'deprel']} of {head}, {row[prefix + 'probability']:.2g}"

    other = "" if row["alternative_head"] is None else f"; or {arc('alternative_')}"
    return f"{row['form']} ({row['id']}): {arc('')}{other}"
