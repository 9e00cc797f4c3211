"""From a text to its tokens, through caches that spare most chunks any decision."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from itertools import pairwise
from typing import Any

import numpy as np

from depparse.compat.tokenizer.breaks import Breaker
from depparse.compat.tokenizer.cuts import Cutter
from depparse.compat.tokenizer.joins import Joiner
from depparse.compat.tokenizer.multiwords import Expander
from depparse.compat.tokenizer.tokens import Token, make_token
from depparse.compat.tokenizer.truecasing import context
from depparse.formats.archive import Member
from depparse.models.tokenizer.characters import compose
from depparse.models.tokenizer.passages import Passage
from depparse.models.tokenizer.scan import CERTAIN, Part, Scan

_CACHED_CHUNKS = 30_000
_LONGEST_CACHED = 40


@dataclass
class Scanner:
    """The four learned stages. Threads may share one: a race only repeats some work."""

    cutter: Cutter
    expander: Expander
    joiner: Joiner
    breaker: Breaker

    def __post_init__(self) -> None:
        self._cache: dict[str, list[Token]] = {}

    def __reduce__(self) -> tuple[type["Scanner"], tuple[Cutter, Expander, Joiner, Breaker]]:
        return Scanner, (self.cutter, self.expander, self.joiner, self.breaker)

    def scan(self, passages: Sequence[Passage]) -> Scan:
        tokens: list[Token] = []
        starts: list[int] = []
        odds: list[float] = []
        stops = []
        for passage in passages:
            found, places = self._tokens(passage.text, passage.following)
            tokens += found
            starts += [passage.offset + place for place in places]
            odds += [*self.breaker.odds(found), CERTAIN] if found else []
            stops.append(len(tokens))
        return Scan(
            [token.form for token in tokens],
            starts,
            [start + token.length for start, token in zip(starts, tokens, strict=True)],
            [token.spaced for token in tokens],
            [token.parts for token in tokens],
            np.array(odds),
            stops,
        )

    def store(self) -> tuple[dict[str, Any], dict[str, Member]]:
        members = {}
        for field in fields(self):
            stage = getattr(self, field.name)
            tables = {table.name: getattr(stage, table.name) for table in fields(stage)}
            members[f"tokenizer/{field.name}.json"] = tables
        return {"version": 1}, members

    def _tokens(self, text: str, following: str) -> tuple[list[Token], list[int]]:
        """The tokens and where each starts. `following` is the chunk after the text."""
        tokens: list[Token] = []
        starts: list[int] = []
        chunks = text.split()
        cache = self._cache
        position = 0
        for chunk, after in pairwise([*chunks, following]):
            # Only a chunk that ends in a full stop depends on its context, and has it in its key.
            found = cache.get(chunk) or self._lookup(chunk, after)
            position = text.find(chunk, position)
            tokens += found
            for token in found:
                starts.append(position)
                position += token.length
        if following and tokens and not text[-1].isspace():
            tokens[-1] = replace(tokens[-1], spaced=False)
        for index in self.expander.mistaken(tokens):
            tokens[index] = replace(tokens[index], parts=())
        if joined := self.joiner.joined(tokens):
            return self._join(tokens, starts, joined)
        return tokens, starts

    def _lookup(self, chunk: str, after: str) -> list[Token]:
        following = context(chunk, after, self.breaker.habits)
        key = f"{chunk} {following}" if following else chunk
        tokens = self._cache.get(key)
        if tokens is None:
            tokens = self._cut(chunk, following)
            if len(self._cache) >= _CACHED_CHUNKS:
                self._cache.clear()
            if len(chunk) <= _LONGEST_CACHED:
                self._cache[key] = tokens
        return tokens

    def _cut(self, chunk: str, following: str) -> list[Token]:
        origins = None
        if not (chunk.isascii() or unicodedata.is_normalized("NFC", chunk)):
            chunk, origins = compose(chunk)
        cut = self.cutter.tokens(chunk, following)
        if following and len(cut) > 1 and self.breaker.is_prefix(chunk[cut[-2][0] :]):
            cut[-2:] = [[cut[-2][0], len(chunk)]]
        tokens = []
        for boundaries in cut:
            start, end = boundaries[0], boundaries[-1]
            parts: tuple[Part, ...] = ()
            if len(boundaries) > 2:
                parts = tuple((chunk[a:b], a - start, b - start) for a, b in pairwise(boundaries))
            token = make_token(chunk[start:end], spaced=end == len(chunk), parts=parts)
            token.parts = self.expander.parts(token)
            if origins:
                places = [origin - origins[start] for origin in origins[start : end + 1]]
                token.length = places[-1]
                token.parts = tuple((form, places[a], places[b]) for form, a, b in token.parts)
            self.breaker.weigh(token)
            tokens.append(token)
        return tokens

    def _join(
        self, pieces: list[Token], starts: list[int], joined: set[int]
    ) -> tuple[list[Token], list[int]]:
        firsts = [index for index in range(len(pieces)) if index not in joined]
        tokens = []
        for first, stop in pairwise([*firsts, len(pieces)]):
            token = pieces[stop - 1]
            if stop - first > 1:
                length = starts[stop - 1] + token.length - starts[first]
                form = " ".join(piece.form for piece in pieces[first:stop])
                token = make_token(form, spaced=token.spaced)
                token.length = length
                self.breaker.weigh(token)
            tokens.append(token)
        return tokens, [starts[first] for first in firsts]
