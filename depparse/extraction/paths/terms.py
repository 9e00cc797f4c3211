"""Finding the terms of a list in text."""

import re
import unicodedata
from collections.abc import Mapping

from depparse.formats.entities import Entity

# A run of letters and digits, or any other single character. Han and kana stand alone.
_PIECE = re.compile(r"(?:[^\W_\u2e80-\u9fff]|[\u0300-\u036f])+|\S[\u3099\u309a]?")


class TermMatcher:
    """Matches whole runs of letters and digits: "Id3" in "Id3/HLH462", but not in "Id31"."""

    def __init__(self, terms: Mapping[str, str | None], *, ignore_case: bool = False) -> None:
        self._ignore_case = ignore_case
        self._types = {self._pieces(term): kind for term, kind in terms.items()}
        self._longest: dict[str, int] = {}
        for pieces in filter(None, self._types):
            self._longest[pieces[0]] = max(len(pieces), self._longest.get(pieces[0], 0))

    def _pieces(self, text: str) -> tuple[str, ...]:
        pieces = _PIECE.findall(text)
        if not text.isascii():  # an accent may be one character with its letter, or a second one
            pieces = [unicodedata.normalize("NFC", piece) for piece in pieces]
        return tuple(map(str.casefold, pieces) if self._ignore_case else pieces)

    def find(self, text: str) -> list[Entity]:
        """Return the longest match at each place, from the left, without overlaps."""
        pieces, places = self._pieces(text), [match.span() for match in _PIECE.finditer(text)]
        entities, taken = [], 0
        for first, piece in enumerate(pieces):
            if first < taken:
                continue
            for end in range(min(first + self._longest.get(piece, 0), len(pieces)), first, -1):
                if (term := pieces[first:end]) in self._types:
                    entities.append(Entity(places[first][0], places[end - 1][1], self._types[term]))
                    taken = end
                    break
        return entities
