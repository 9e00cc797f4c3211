"""``depparse search``, whose records are the matches of a pattern."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import tee
from typing import Any

from depparse.corpus.command import Command, Fold, Record, Seen, conllu, table
from depparse.corpus.naming import open_document, state_language
from depparse.extraction.patterns import results, vocabulary
from depparse.extraction.patterns.pattern import Pattern
from depparse.extraction.patterns.results import Hit
from depparse.formats.tables.keys import KeyedSentence
from depparse.sentence import check_length

_NEWDOC = re.compile(r"(?m)^# newdoc id = .*\n")


def search_command(
    pattern: Pattern, format: str, *, enhanced: bool, has_ids: bool, colour: bool
) -> Command:
    """The command that writes "count", "text", "conllu", "html" or a table."""
    records: Callable[[Iterator[Hit]], Iterable[Record]]
    fold: Fold
    if format == "count":
        records, fold = _counts, _total
    elif format == "text":
        records = partial(results.marked_rows, colour=colour)
        fold = partial(results.lines, colour=colour)
    elif format == "conllu":
        records, fold = results.commented, _conllu
    elif format == "html":
        records, fold = _drawable, partial(_page, pattern.text)
    else:
        records, fold = results.rows, table(results.columns(pattern.names), format)
    search = partial(_search, pattern, enhanced, has_ids, records)
    return Command(
        "search",
        partial(_in_documents, search) if format == "conllu" else search,
        fold,
        remarks=partial(vocabulary.absences, pattern._terms),
        suffix=".txt" if format in ("count", "text") else f".{format}",
        settings={"pattern": pattern.text, "format": format, "enhanced": enhanced},
        styled=colour,
    )


def _search(
    pattern: Pattern,
    enhanced: bool,
    has_ids: bool,
    records: Callable[[Iterator[Hit]], Iterable[Record]],
    block: Iterable[KeyedSentence],
) -> Iterator[Record | Seen]:
    searched, surveyed = tee(block)
    yield from records(results.find_hits(pattern, searched, enhanced, has_ids))
    yield Seen(vocabulary.terms_in([each.sentence for each in surveyed], pattern._terms, enhanced))


def _in_documents(
    search: Callable[[Iterator[KeyedSentence]], Iterator[Record | Seen]],
    block: Iterable[KeyedSentence],
) -> Iterator[Record | Seen]:
    """Any sentence may be its document's first match, so each gets the ``# newdoc id``."""

    def named(each: KeyedSentence) -> KeyedSentence:
        if each.is_named:
            open_document(each.sentence, each.document)
        if each.language:
            state_language(each.sentence, each.language)
        return each

    return search(map(named, block))


def _conllu(sentences: Iterable[str]) -> Iterator[str]:
    """Keep the ``# newdoc id`` of a document's first match alone."""
    current = None
    for text in conllu(sentences):
        found = _NEWDOC.search(text)
        is_repeat = found is not None and found[0] == current
        current = found and found[0]
        yield _NEWDOC.sub("", text, count=1) if is_repeat else text


def _counts(hits: Iterable[Hit]) -> Iterator[list[int]]:
    return ([len({match.word.id for match in hit.matches})] for hit in hits)


def _total(rows: Iterable[Sequence[int]]) -> Iterator[str]:
    yield f"{sum(count for (count,) in rows)}\n"


def _drawable(hits: Iterable[Hit]) -> Iterator[Hit]:
    """Refuse a broken tree here, where it costs only its own file, and not in the fold."""
    for hit in hits:
        check_length(hit.sentence)
        hit.sentence.heads()
        yield hit


def _page(title: str, rows: Iterable[Sequence[Any]]) -> Iterator[str]:
    from depparse.extraction.patterns.page import page_pieces

    return page_pieces(map(Hit._make, rows), title)
