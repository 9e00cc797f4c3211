"""The keys that lead from a row of output back to a sentence of the input.

A worker cannot know how many sentences came before its block. So it writes a *placeholder*: the
sentence's number within the block, between NULs, which no input holds. `corpus.numbering` fills
in the true number. A placeholder may stand anywhere in a text, a cell or a message.
"""

import re
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

from depparse.formats.entities import EntityPair
from depparse.sentence import Sentence

PLACEHOLDER = re.compile("\0(output|input|document) ([0-9]+)\0")


class KeyedSentence(NamedTuple):
    """A sentence, and where it stands in the input."""

    #: The row's id, the ``# newdoc id`` or the file's name; or else a position.
    document: str | int
    #: The sentence's number in its document, from 1, or a placeholder for that.
    number: int | str
    sentence: Sentence
    #: Where the sentence starts in the document's text, in characters.
    start: int
    #: What its file calls it: by its row's id, its own ``sent_id``, or else its position.
    name: str
    #: The marked entities of its document, which is then that pair's text.
    pair: EntityPair | None
    #: Whether CoNLL-U must name its document, with ``# newdoc id``.
    is_named: bool = False
    #: Its row's values in those columns of the user's table that the command asks for.
    cells: Mapping[str, Any] = MappingProxyType({})
    #: With ``-m auto``, its document's language, or "und"; and the code of the model for it.
    language: str | None = None
    model: str | None = None


def placeholder(scope: Literal["output", "input", "document"], number: int) -> str:
    """What stands for `number`, plus the sentences of the same `scope` in earlier blocks."""
    return f"\0{scope} {number}\0"
