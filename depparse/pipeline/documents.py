"""Many separate texts, parsed in shared batches and handed back one by one."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from itertools import chain, islice, pairwise
from numbers import Real
from typing import TypeVar

from depparse.errors import InputError, warn
from depparse.models.batch import grouped
from depparse.sentence import Sentence

_Text = TypeVar("_Text", bound=Sized)

# Enough to fill a batch, and few enough to read little ahead.
_GROUP_CHARACTERS, _GROUP_TEXTS = 36_000, 1_000


def checked_texts(texts: object) -> Iterator[str]:
    """Return an iterator of strings, with "" for a missing value. A wrong container fails now."""
    if isinstance(texts, str):
        raise InputError("parse_many takes many texts, such as a list; for one string, use parse")
    kind = type(texts).__name__
    if isinstance(texts, Mapping) or len(getattr(texts, "shape", "1")) > 1:
        raise InputError(f'cannot parse a whole {kind}: give its texts, as in table["text"]')
    if isinstance(texts, bytes) or not isinstance(texts, Iterable):
        raise InputError(f"cannot parse a {kind}: give a list, or a column, of strings")
    return (_checked(text, position) for position, text in enumerate(texts))


def _checked(text: object, position: int) -> str:
    if hasattr(text, "as_py"):  # an item of an Arrow column
        text = text.as_py()
    if isinstance(text, str):
        return str(text)
    missing = getattr(sys.modules.get("pandas"), "NA", None)
    if text is None or text is missing or (isinstance(text, Real) and text != text):
        return ""
    kind = type(text).__name__
    raise InputError(f"the text at position {position} is not a string but {kind}: {text!r:.60}")


def checked_pieces(pieces: Iterable[str]) -> Iterable[str]:
    """Return the pieces of one text, with a warning if they look like separate texts.

    Only a list or a column is looked at: a stream is cut wherever its buffer ends.
    """
    if isinstance(pieces, Sized):
        texts = (piece for piece in pieces if isinstance(piece, str) and piece)
        if any(
            not left[-1].isspace() and not right[0].isspace() for left, right in pairwise(texts)
        ):
            warn(
                "the items are read as pieces of one text, and some meet with no space between "
                "them; for separate texts use parse_many, or lines=True for a sentence an item"
            )
    return pieces


def parse_documents(
    texts: Iterable[_Text],
    tokenize: Callable[[list[_Text]], list[list[Sentence]]],
    parse: Callable[[Iterable[Sentence]], Iterator[Sentence]],
    characters: Callable[[_Text], int] = len,
) -> Iterator[list[Sentence]]:
    """Yield each text's sentences. The texts before a faulty one come before its error."""
    position = 0
    for group in grouped(texts, characters, _GROUP_CHARACTERS, _GROUP_TEXTS):
        try:
            for document in _parsed(group, tokenize, parse):
                yield document
                position += 1
        except InputError as error:
            raise type(error)(f"the text at position {position}: {error}") from None


def _parsed(
    group: list[_Text],
    tokenize: Callable[[list[_Text]], list[list[Sentence]]],
    parse: Callable[[Iterable[Sentence]], Iterator[Sentence]],
) -> Iterator[list[Sentence]]:
    try:
        documents = tokenize(group)
    except InputError:
        if len(group) == 1:
            raise
        for half in group[: len(group) // 2], group[len(group) // 2 :]:
            yield from _parsed(half, tokenize, parse)
    else:
        parsed = parse(chain.from_iterable(documents))
        yield from (list(islice(parsed, len(document))) for document in documents)
