"""``depparse search --count-by`` and ``depparse stats``, whose folds add up their records."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from depparse.corpus.command import Command, Record, Seen, table
from depparse.extraction.patterns.vocabulary import absences
from depparse.formats.tables.keys import KeyedSentence
from depparse.formats.tables.writing import table_lines
from depparse.study import measures
from depparse.study.counts import Counting


def count_command(counting: Counting, format: str) -> Command:
    """The command that writes a row for each combination of the keys."""
    return Command(
        "search",
        partial(_tallies, counting),
        partial(_table, counting.columns, format, counting.rows),
        remarks=partial(absences, counting.terms),
        suffix=f".{format}",
        settings={
            "pattern": counting.pattern.text,
            "format": format,
            "enhanced": counting.enhanced,
            "count_by": [key.name for key in counting.keys],
            "association": counting.association,
        },
        columns=counting.table_columns,
    )


def stats_command(format: str) -> Command:
    """The command that writes a row for each document."""
    return Command(
        "stats",
        measures.parts,
        table(measures.COLUMNS, format, combine=measures.rows),
        suffix=f".{format}",
        settings={"format": format},
        sees_empty_documents=True,
    )


def _tallies(counting: Counting, block: Iterable[KeyedSentence]) -> Iterator[Record | Seen]:
    if sentences := list(block):
        yield counting.tally(sentences)
        yield Seen(counting.terms_in(sentences))


def _table(
    columns: Sequence[str],
    format: str,
    rows: Callable[[Iterator[Any]], Iterable[Sequence[object]]],
    records: Iterator[Any],
) -> Iterator[str]:
    return table_lines(columns, format, rows(records))
