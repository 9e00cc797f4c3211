"""What a command supplies to a run, and the folds that write the common formats."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import partial
from itertools import chain, groupby, islice
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from depparse.corpus.parsing import Parsing
from depparse.errors import warn
from depparse.formats.conll_layouts import Declarations
from depparse.formats.tables.keys import KeyedSentence
from depparse.formats.tables.writing import table_lines
from depparse.sentence import Sentence

if TYPE_CHECKING:
    from depparse.support.types import PathLike  # its module imports numpy, and --help must not

#: A piece of text, or a row of cells that can be pickled.
Record: TypeAlias = str | Sequence[Any]
#: Takes all the records of one output, in order, and yields that output's text.
Fold: TypeAlias = Callable[[Iterator[Any]], Iterable[str]]
_Combine: TypeAlias = Callable[[Iterator[Any]], Iterable[Sequence[object]]]


class Seen(frozenset[Any]):
    """What a command saw in a block. It stands among the records, but goes to `Command.remarks`."""


class OwnParser(NamedTuple):
    """A parser that a command's `records` runs itself, such as a grammar."""

    file: PathLike  # which no output may replace
    digest: Callable[[], str]  # of its bytes


@dataclass(frozen=True)
class Command:
    """One command's part of the road. It is pickled for workers, so it holds no lambda."""

    name: str
    #: Turns a block's sentences into records, in any worker. Where blocks end must not matter.
    records: Callable[[Iterator[KeyedSentence]], Iterable[Record | Seen]]
    #: Runs in the main process. By default, the records are text and are written as they are.
    fold: Fold = iter
    _: KW_ONLY
    #: Gives warnings about the whole input, from all that was `Seen`, once all of it has been read.
    remarks: Callable[[set[Any]], Iterable[str]] | None = None
    #: The ending of each shard's name.
    suffix: str = ".txt"
    #: The values, as JSON, of its options that change the output. ``--resume`` compares them.
    settings: Mapping[str, object] = field(default_factory=dict)
    #: Its other files. ``--resume`` compares their bytes, and no output may replace one.
    reads: Sequence[PathLike | None] = ()
    #: How sentences get their trees. By default, a given tree is kept and the rest are parsed.
    parsing: Parsing | OwnParser = field(default_factory=Parsing)
    #: Changes the words of each sentence that the tokenizer has made, before it is parsed.
    prepare: Callable[[Sentence], Sentence] | None = None

    #: The kinds of file that it reads besides plain text and tables.
    kinds: Sequence[str] = ("conll", "conll2003", "brackets")
    #: Whether ``--from conllu`` takes CoNLL-X and Malt-TAB too.
    reads_any_conll: bool = False
    #: The form of what turns out to be plain text, and of a table's cells.
    plain_form: str = "text"
    #: Whether the words of bracketed trees keep escapes such as ``-LCB-``.
    keeps_escapes: bool = False
    #: More columns of the user's table, whose values each sentence then brings as its `cells`.
    columns: Sequence[str] = ()
    #: Whether a document with no sentence comes to `records` as one sentence of no words.
    sees_empty_documents: bool = False
    #: About how many words a block holds: within one batch of the parser, and well under a second.
    block_words: int = 6_500
    #: Whether its records depend on quotations that span sentences, so that no block may cut one.
    follows_quotations: bool = False
    #: Whether ``-o NAME``, with no extension, makes a folder when there are several inputs.
    prefers_shards: bool = False
    #: Whether its text holds colour codes, which a terminal is to obey.
    styled: bool = False


@dataclass(frozen=True)
class _Table:
    columns: Sequence[str]
    format: str
    if_empty: str | None
    combine: _Combine

    def __call__(self, records: Iterator[Any]) -> Iterator[str]:
        rows = iter(self.combine(records))
        first = list(islice(rows, 1))
        yield from table_lines(self.columns, self.format, chain(first, rows))
        if self.if_empty and not first:
            warn(self.if_empty)


def table(
    columns: Sequence[str], format: str, *, if_empty: str | None = None, combine: _Combine = iter
) -> Fold:
    """A fold that writes rows as "csv", "tsv" or "jsonl". With no row, it warns of `if_empty`.

    `combine` makes the rows from the records. With ``-m auto`` each record ends with its language,
    and so must each row.
    """
    return _Table(columns, format, if_empty, combine)


def with_language(command: Command) -> Command:
    """Give a command's `table`, if it writes one, a last column for each document's language."""
    if not isinstance(command.fold, _Table):
        return command
    name = "language"
    while name in command.fold.columns:  # as a node of a pattern may be called
        name += "_"
    fold = replace(command.fold, columns=(*command.fold.columns, name))
    return replace(command, records=partial(_rows_with_language, command.records), fold=fold)


def _rows_with_language(
    records: Callable[[Iterator[KeyedSentence]], Iterable[Record | Seen]],
    block: Iterator[KeyedSentence],
) -> Iterator[Record | Seen]:
    for language, sentences in groupby(block, attrgetter("language")):
        for record in records(sentences):
            yield record if isinstance(record, Seen) else [*record, language]


def conllu(sentences: Iterable[str]) -> Iterator[str]:
    """A fold for formatted sentences. It names the columns of CoNLL-U Plus where they change."""
    return map(Declarations().without_repeats, sentences)
