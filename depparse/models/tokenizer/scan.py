"""What a scanner finds in some passages, as columns with a row for each token."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from depparse.formats.archive import Member
from depparse.models.tokenizer.passages import Passage
from depparse.support.types import Floats

#: The log-odds of the break at the end of a passage.
CERTAIN = 20.0
#: A word of a multiword token: its form, and its start and end within the token.
Part = tuple[str, int, int]


class Scan(NamedTuple):
    forms: list[str]
    starts: list[int]  # in the whole text, as are `ends`
    ends: list[int]
    spaced: list[bool]  # whitespace follows
    parts: list[tuple[Part, ...]]  # empty but for multiword tokens
    odds: Floats  # log-odds of a sentence break after the token
    stops: list[int]  # for each passage, the row after its last token
    #: The rows whose parts are written as tokens of their own, as some treebanks write "do|n't".
    apart: frozenset[int] = frozenset()


class Scans(Protocol):
    """The learned part of a tokenizer. No passage's result depends on the others."""

    def scan(self, passages: Sequence[Passage]) -> Scan: ...

    def store(self) -> tuple[dict[str, Any], dict[str, Member]]: ...
