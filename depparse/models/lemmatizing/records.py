"""One of simplemma's dictionaries as it is stored, and a search of it that needs no preparation.

The records are sorted by form, and front-coded: a form is the first bytes of the form before it,
and then some of its own. A lemma is its form with another ending, or that of the record before.
simplemma's own readers decode every record before the first look-up, which takes seconds.
"""

import lzma
import re
from bisect import bisect_right
from functools import cache
from importlib.resources import files

from depparse.errors import DepparseError

# The format, and a flag which says that the forms are not written backwards.
_MAGIC = b"SMFC1\0"
#: In place of the number of bytes that a lemma cuts from its form.
SAME_LEMMA, WHOLE_LEMMA = 254, 255
# A stretch of more bytes is parted before it is searched, by the next few bytes of its forms.
_SHORT_STRETCH, _STEP, _DEEPEST = 512, 2, 16
# A record with a longer ending is rare, and is passed without the pattern.
_LONGEST_ENDING = 24


def read_records(name: str) -> tuple[bytes, int]:
    """The stored bytes of the language that simplemma calls `name`, and where its records start."""
    path = files("simplemma") / "strategies" / "dictionaries" / "data" / f"{name}.plzma"
    stored = lzma.decompress(path.read_bytes())
    if not stored.startswith(_MAGIC):
        raise DepparseError("this simplemma has dictionaries of an unknown format; install 2.0")
    return stored, read_number(stored, len(_MAGIC))[1]


def read_number(stored: bytes, at: int) -> tuple[int, int]:
    """Read a number that is stored seven bits to a byte. Return it, and the place after it."""
    number = shift = 0
    while stored[at] >= 128:
        number |= (stored[at] - 128) << shift
        shift += 7
        at += 1
    return number | stored[at] << shift, at + 1


class Stretch:
    """The records from `start` to `end`, of which the first has a lemma of its own.

    `first` is that record's form. Parts are found when they are first needed: a new one may open
    wherever a form differs from the one before it within its first `depth` bytes.
    """

    def __init__(self, stored: bytes, start: int, end: int, first: bytes, depth: int) -> None:
        self._stored, self._start, self._end = stored, start, end
        self._first, self._depth = first, depth
        self._parts: list[Stretch] = []

    @classmethod
    def whole(cls, name: str) -> "Stretch":
        """All the records of a language."""
        stored, start = read_records(name)
        return cls(stored, start, len(stored), b"", _STEP)

    def get(self, form: str) -> str | None:
        """Return the lemma of a form that is spelled just so, or None."""
        found, lemma = self._first_from(key := form.encode())
        return lemma.decode() if lemma and found == key else None

    def has_start(self, start: str) -> bool:
        """Whether some form begins so."""
        return self._first_from(key := start.encode())[0].startswith(key)

    def _first_from(self, key: bytes) -> tuple[bytes, bytes | None]:
        """The first form that does not sort before `key`, and its lemma if it might be `key`."""
        stretch, following = self, b""
        while stretch._end - stretch._start > _SHORT_STRETCH and stretch._depth <= _DEEPEST:
            parts = stretch._parts = stretch._parts or stretch._parted()
            after = bisect_right(parts, key, lo=1, key=lambda part: part._first)
            stretch = parts[after - 1]
            if after < len(parts):
                following = parts[after]._first
        return stretch._search(key) or (following, None)

    def _parted(self) -> list["Stretch"]:
        """Only the records that may open a part are decoded. A pattern passes over the others."""
        stored, end, depth = self._stored, self._end, self._depth
        at, form, starts, firsts = self._start, self._first, [], []
        while at < end:
            shared, ending, cut, _, after = _record(stored, at)
            if shared < depth:
                form = form[:shared] + ending
                if cut != SAME_LEMMA:
                    starts.append(at)
                    firsts.append(form)
            passed = _records_sharing(depth).match(stored, after, end)
            at = passed.end() if passed else after
        spans = zip(starts, [*starts[1:], end], firsts, strict=True)
        return [Stretch(stored, *span, depth + _STEP) for span in spans]

    def _search(self, key: bytes) -> tuple[bytes, bytes] | None:
        at, form, lemma = self._start, self._first, b""
        while at < self._end:
            shared, ending, cut, lemma_ending, at = _record(self._stored, at)
            form = form[:shared] + ending
            if cut != SAME_LEMMA:
                lemma = form[: 0 if cut == WHOLE_LEMMA else len(form) - cut] + lemma_ending
            if form >= key:
                return form, lemma
        return None


def _record(stored: bytes, at: int) -> tuple[int, bytes, int, bytes, int]:
    """The bytes that a form shares and its own; those that its lemma cuts and adds; the end."""
    shared, at = read_number(stored, at)
    size, at = read_number(stored, at)
    ending, cut, at = stored[at : at + size], stored[at + size], at + size + 1
    size, at = (0, at) if cut == SAME_LEMMA else read_number(stored, at)
    return shared, ending, cut, stored[at : at + size], at + size


@cache
def _records_sharing(least: int) -> re.Pattern[bytes]:
    """The pattern of a run of records that each share so many bytes or more with the one before."""
    sizes = [*range(1, _LONGEST_ENDING), 0]
    ending = b"|".join(rb"\x%02x%b" % (size, b"." * size) for size in sizes)
    record = rb"[\x%02x-\x7f](?:%b)(?:\x%02x|.(?:%b))" % (least, ending, SAME_LEMMA, ending)
    return re.compile(b"(?:%b)++" % record, re.DOTALL)
