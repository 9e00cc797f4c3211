"""The matches of a search as marked lines, CoNLL-U or table rows."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from depparse.extraction.patterns.pattern import Match, Pattern
from depparse.formats.conll import format_sentence
from depparse.formats.tables.keys import KeyedSentence
from depparse.phrases import Layout
from depparse.sentence import Sentence
from depparse.support.text_metrics import visible


class Hit(NamedTuple):
    """A sentence, its place in the input, and its matches."""

    document: str | int
    number: int | str
    sentence: Sentence
    matches: list[Match]
    #: Whether the user has named the documents, and so looks for those names.
    is_named: bool

    def place(self) -> str:
        """The file and line, as grep gives them, or else the document and the sentence's number."""
        source, line = self.sentence.source, self.sentence.line
        if source and line and not source.startswith("<") and not self.is_named:
            return f"{source}:{line}"
        return f"{self.document}:{self.number}"


def find_hits(
    pattern: Pattern, block: Iterable[KeyedSentence], enhanced: bool, are_named: bool
) -> Iterator[Hit]:
    """Yield the sentences that match, as they come."""
    for each in block:
        if matches := pattern.find(each.sentence, enhanced=enhanced):
            yield Hit(each.document, each.number, each.sentence, matches, are_named)


def marked_text(hit: Hit, opener: str, closer: str, escape: Callable[[str], str]) -> str:
    """The sentence as it is written, with marks around the words of every match."""
    layout, pieces, done = Layout(hit.sentence), [], 0
    for number in sorted({word.id for match in hit.matches for word in match.words}):
        start, end = layout.spans[number - 1]
        if start >= done:  # the words of "du" share their characters
            pieces += [escape(layout.text[done:start]), opener]
            pieces += [escape(layout.text[start:end]), closer]
            done = end
    return "".join(pieces) + escape(layout.text[done:])


def marked_rows(hits: Iterable[Hit], colour: bool) -> Iterator[tuple[str, str]]:
    """Each sentence's place, and its text with the matches in grep's colours or in brackets."""
    for hit in hits:
        if colour:
            yield hit.place(), marked_text(hit, "\x1b[1;31m", "\x1b[0m", visible)
        else:
            yield hit.place(), marked_text(hit, "[", "]", str)


def lines(rows: Iterable[tuple[str, str]], colour: bool) -> Iterator[str]:
    """A line for each of `marked_rows`."""
    for place, text in rows:
        yield f"\x1b[35m{visible(place)}\x1b[0m: {text}\n" if colour else f"{place}: {text}\n"


def commented(hits: Iterable[Hit]) -> Iterator[str]:
    """Each sentence with a comment such as ``# matches = 2 buyer=1; 7 buyer=6``, by word ids."""
    for hit in hits:
        described = (
            str(match.word.id) + "".join(f" {name}={w.id}" for name, w in match.items() if w)
            for match in hit.matches
        )
        others = [line for line in hit.sentence.comments if not line.startswith("# matches =")]
        hit.sentence.comments = [*others, f"# matches = {'; '.join(described)}"]
        yield format_sentence(hit.sentence)


def columns(names: Sequence[str]) -> list[str]:
    """The header of `rows`. A name of the pattern wins over a fixed column's."""

    def free(column: str) -> str:
        while column in names:
            column += "_"
        return column

    return [*map(free, ("doc", "sentence", "sent_id", "id", "match")), *names, free("text")]


def rows(hits: Iterable[Hit]) -> Iterator[list[object]]:
    """A row for each match."""
    for document, number, sentence, matches, _ in hits:
        place, text = [document, number, sentence.metadata.get("sent_id")], sentence.text
        for match in matches:
            forms = [word and word.form for word in match.values()]
            yield [*place, match.word.id, match.word.form, *forms, text]
