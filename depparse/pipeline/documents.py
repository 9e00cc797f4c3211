"""Many separate texts, parsed in shared batches and handed back one by one."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from itertools import chain, islice, pairwise
from numbers import Real
from typing import TypeAlias

from depparse.errors import InputError, warn
from depparse.pipeline.batching import BATCH_WORDS
from depparse.sentence import Sentence

_Step: TypeAlias = Callable[[Iterable[Sentence]], Iterator[Sentence]]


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
    texts: Iterable[str], tokenize: Callable[[str], Iterable[Sentence]], parse: _Step
) -> Iterator[list[Sentence]]:
    """Yield each text's sentences. The texts before a faulty one come before its error."""
    position = 0
    for group in _groups(texts, tokenize):
        parsed = parse(chain.from_iterable(group))
        for document in group:
            try:
                sentences = list(islice(parsed, len(document)))
            except InputError as error:
                raise _placed(error, position) from None
            yield sentences
            position += 1


def _groups(
    texts: Iterable[str], tokenize: Callable[[str], Iterable[Sentence]]
) -> Iterator[list[list[Sentence]]]:
    group: list[list[Sentence]] = []
    size = 0
    try:
        for position, text in enumerate(texts):
            try:
                group.append(list(tokenize(text)))
            except InputError as error:
                raise _placed(error, position) from None
            size += sum(map(len, group[-1])) or 1
            if size >= BATCH_WORDS:
                yield group
                group, size = [], 0
    except InputError:
        yield group
        raise
    yield group


def _placed(error: InputError, position: int) -> InputError:
    return type(error)(f"the text at position {position}: {error}")
