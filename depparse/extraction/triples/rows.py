"""Triples as the rows of a table."""

from collections.abc import Iterable, Iterator, Sequence

from depparse.extraction.triples.extracting import triples
from depparse.extraction.triples.rules import Rule
from depparse.formats.tables.keys import KeyedSentence

_PARTS = ("subject", "relation", "object")
COLUMNS = (
    "doc", "sentence", *_PARTS, "status", "context", "rule",
    *(f"{part}_{detail}" for part in _PARTS for detail in ("start", "end", "words")),
    "text_start", "text",
)  # fmt: skip


def rows(
    block: Iterable[KeyedSentence], rules: Sequence[Rule], asserted: bool, as_json: bool
) -> Iterator[list[object]]:
    """Yield a row for each triple. A part's words are given by their ids."""
    for each in block:
        text = each.sentence.text
        for triple in triples(each.sentence, rules):
            if asserted and triple.status != "asserted":
                continue
            parts = (triple.subject, triple.relation, triple.object)
            row: list[object] = [each.document, each.number, *map(str, parts)]
            row += [triple.status, triple.context, triple.rule]
            for part in parts:
                ids = [word.id for word in part.words]
                row += [part.start, part.end, ids if as_json else " ".join(map(str, ids))]
            yield [*row, each.start, text]
