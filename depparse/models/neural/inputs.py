"""Words to the integers that an encoder reads."""

import json
import re
import struct
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from string import ascii_lowercase, ascii_uppercase
from typing import Any, NamedTuple

import numpy as np

from depparse.models.schema import read
from depparse.support.folding import folded_form
from depparse.support.sharing import shared
from depparse.support.types import Ints

# Forms whose numbers are remembered. The bound keeps memory flat on any corpus.
_CACHED_FORMS = 30_000
# A parser remembers the vectors of a BiLSTM's words, and so seldom asks for their ids again.
_CACHED_ROWS = 8_000
# Only the two ends of a longer form are read.
_LONGEST_FORM = 40
_LONGEST_PIECE = 18
_DIGITS = re.compile(r"\d")
_REPEATS = re.compile(r"(.)\1+")
_ASCII_CLASSES = str.maketrans(ascii_uppercase + ascii_lowercase, "X" * 26 + "x" * 26)
# Treebanks and text disagree on typography, which says nothing about syntax.
_PLAIN = str.maketrans({"’": "'", "‘": "'", "“": '"', "”": '"'})


class Window(NamedTuple):
    """One call's worth of an encoder's input, and the rows of its output that stand for words."""

    ids: Ints
    #: Shape (words, 2): the rows of each word's first and last subword. None if rows are words.
    rows: Ints | None


def _clipped(form: str) -> str:
    half = _LONGEST_FORM // 2
    return form if len(form) <= _LONGEST_FORM else form[:half] + form[-half:]


@lru_cache(1_000)
def _shape(classes: str) -> str:
    return _REPEATS.sub(r"\1\1", classes)[:8]


def _plain(form: str) -> str:
    if form.isascii():
        return form
    form = unicodedata.normalize("NFC", form)
    return form if form.isalpha() else form.translate(_PLAIN)


def features(form: str) -> tuple[str, ...]:
    """The lower-case form, the shape, three prefixes and four suffixes, each with its own mark."""
    form = _plain(form)
    if form.isalpha() and form.islower():
        word, shape = form, "x"
    elif len(form) > 2 and form.isascii() and form.isalpha() and form.istitle():
        word, shape = form.lower(), "Xxx"
    elif form.isalpha() and f"{form}a".islower():
        word, shape = form, "xx"[: len(form)]  # a script without capitals
    else:
        word = _DIGITS.sub("0", form.lower())
        classes = _DIGITS.sub("0", form).translate(_ASCII_CLASSES)
        if not classes.isascii():
            classes = "".join("X" if c.isupper() else "x" if c.isalpha() else c for c in classes)
        shape = _shape(classes)
    return (
        "w" + word, "c" + shape, "p" + word[:1], "q" + word[:2], "r" + word[:3],
        "s" + word[-1:], "t" + word[-2:], "u" + word[-3:], "v" + word[-4:],
    )  # fmt: skip


def commonest_features(seen: Counter[str], limit: int) -> list[str]:
    """Up to `limit` of the features that were seen twice."""
    return [feature for feature, count in seen.most_common(limit) if count > 1]


class WordInputs:
    """For the BiLSTM: a row of ids a word, its `features` and then its first and last word piece.

    Feature ids start with one "unknown" for each column, and piece id 0 is "none". `elisions` maps
    word endings that hold an apostrophe to what they are read as, such as "in'" to "ing".
    """

    FEATURES = 9
    _ROW = struct.Struct(f"={FEATURES + 2}i")

    def __init__(
        self, known: list[str], pieces: list[str], elisions: dict[str, str] | None = None
    ) -> None:
        self.known, self.pieces = known, pieces
        self._elisions = dict(elisions or {})
        self._known = {feature: number for number, feature in enumerate(known, self.FEATURES)}
        self._pieces = {piece: number for number, piece in enumerate(pieces, 1)}
        self._row = lru_cache(_CACHED_ROWS)(self._look_up)

    @classmethod
    def learn(cls, counts: Counter[str], pieces: list[str], limit: int) -> "WordInputs":
        """Keep up to `limit` of the commonest features among those seen twice."""
        return cls(commonest_features(cls([], []).feature_counts(counts), limit), pieces)

    def feature_counts(self, counts: Counter[str]) -> Counter[str]:
        """How often each feature occurs among words that occur so often."""
        seen: Counter[str] = Counter()
        for form, count in counts.items():
            for feature in self._features(_clipped(form)):
                seen[feature] += count
        return seen

    def store(self) -> dict[str, Any]:
        stored = {"features": self.known, "pieces": self.pieces}
        return {**stored, "elisions": self._elisions} if self._elisions else stored

    def windows(self, forms: Sequence[str]) -> list[Window]:
        if max(map(len, forms)) > _LONGEST_FORM:
            forms = list(map(_clipped, forms))
        rows = b"".join(map(self._row, forms))
        return [Window(np.frombuffer(rows, np.int32).reshape(len(forms), -1), None)]

    def _look_up(self, form: str) -> bytes:
        # A treebank may itself have full-width or other variant forms.
        folded = folded_form(form)
        if folded != form and self._features(form)[0] not in self._known:
            form = folded
        if "'" in form or "\u2019" in form:
            form = self._spelled_out(form)
        ids = map(self._known.get, self._features(form), range(self.FEATURES))
        return self._ROW.pack(*ids, *self._end_pieces(form))

    def _features(self, form: str) -> tuple[str, ...]:
        return features(form)

    def _spelled_out(self, form: str) -> str:
        plain = form.lower().replace("\u2019", "'")
        for ending, full in self._elisions.items():
            if plain.endswith(ending):
                return form[: -len(ending)] + (full.upper() if form.isupper() else full)
        return form

    def _end_pieces(self, form: str) -> tuple[int, int]:
        """Cut greedily, as WordPiece does. A word that is one piece has no last piece."""
        if not self._pieces:
            return 0, 0
        rest, mark = form.lower(), ""
        if whole := self._pieces.get(rest):
            return whole, 0
        if not rest.isascii():
            letters = unicodedata.normalize("NFD", rest.translate(_PLAIN))
            rest = "".join(c for c in letters if not unicodedata.combining(c))
        found: list[int] = []
        find = self._pieces.get
        while rest:
            piece, end = mark + rest[:_LONGEST_PIECE], 1
            for size in range(len(piece), len(mark), -1):
                if number := find(piece[:size]):
                    found.append(number)
                    end = size - len(mark)
                    break
            rest, mark = rest[end:], "##"
        return found[0] if found else 0, found[-1] if len(found) > 1 else 0


class MarkedWordInputs(WordInputs):
    """For one of the languages that share a BiLSTM.

    A word's form and shape carry the language's `mark`; its affixes and pieces are common to all.
    The pieces are the longest that begin and end the word, which are often a stem and its endings,
    or the parts of a compound.
    """

    def __init__(self, known: list[str], pieces: list[str], mark: str) -> None:
        super().__init__(known, pieces)
        self._mark = f" {mark}"
        # Any piece may stand at either end of a word, but one that belongs there wins.
        inner = {piece[2:]: row for piece, row in self._pieces.items() if piece.startswith("##")}
        self._starts, self._ends = inner | self._pieces, self._pieces | inner

    def store(self) -> dict[str, Any]:
        return super().store() | {"language": self._mark[1:]}

    def _features(self, form: str) -> tuple[str, ...]:
        word, shape, *affixes = features(form)
        return word + self._mark, shape + self._mark, *affixes

    def _end_pieces(self, form: str) -> tuple[int, int]:
        word, first, size = _plain(form.lower()), 0, 0
        for size in range(min(len(word), _LONGEST_PIECE), 0, -1):
            if word[:size] in self._starts:
                first = self._starts[word[:size]]
                break
        if size < len(word):
            for start in range(max(1, len(word) - _LONGEST_PIECE), len(word)):
                if word[start:] in self._ends:
                    return first, self._ends[word[start:]]
        return first, 0


def _open_tokenizer(stored: str) -> Any:
    from tokenizers import Tokenizer

    tokenizer = Tokenizer.from_str(stored)
    tokenizer.no_padding()
    tokenizer.no_truncation()
    tokenizer.encode_special_tokens = True  # "<s>" in the text is text
    return tokenizer


class SubwordInputs:
    """For a pretrained encoder: subword ids, in overlapping windows if there are too many.

    `mark` takes the place of the id that opens each window, and tells a multilingual encoder the
    language. `space` is the id of a subword that is only a space. It is left out before a word:
    punctuation and Chinese words had none in pretraining, and it would double their cost.
    """

    MOST_SUBWORDS = 12

    def __init__(
        self,
        tokenizer: str,
        window: int,
        unknown: int,
        mark: int | None = None,
        space: int | None = None,
    ) -> None:
        self._shared = shared(_open_tokenizer, tokenizer)
        self._stored = _StoredSubwords(self._shared.source, window, unknown, mark, space)
        self._tokenizer = self._shared.value
        probe = self._tokenizer.encode("a")
        inner = [i for i, sequence in enumerate(probe.sequence_ids) if sequence is not None]
        self._opening, self._closing = probe.ids[: inner[0]], probe.ids[inner[-1] + 1 :]
        if mark is not None:
            self._opening[0] = mark
        self._room = window - len(self._opening) - len(self._closing)
        if self._room < 2 * self.MOST_SUBWORDS:
            raise ValueError(f"the encoder's window of {window} subwords is too small")
        self._unknown, self._space = unknown, space
        self._subwords = lru_cache(_CACHED_FORMS)(self._look_up)

    def store(self) -> dict[str, Any]:
        return self._stored._asdict()

    def windows(self, forms: Sequence[str]) -> list[Window]:
        return self.windows_of([self.subwords(form) for form in forms])

    def subwords(self, form: str) -> list[int]:
        return self._subwords(_clipped(form))

    def windows_of(self, words: Sequence[list[int]]) -> list[Window]:
        """The windows for words that are already cut into subwords."""
        ids = [subword for word in words for subword in word]
        edges = np.cumsum([0, *map(len, words)])
        spans = np.stack([edges[:-1], edges[1:] - 1], axis=1)
        margin = self._room // 4
        windows, word = [], 0
        while word < len(words):
            # Words are read only from a window's middle, where they have context on both sides.
            start = max(0, min(int(edges[word]) - margin, len(ids) - self._room))
            end = start + self._room
            usable = end if end >= len(ids) else end - margin
            stop = int(np.searchsorted(edges, usable, side="right")) - 1
            window = np.array(self._opening + ids[start:end] + self._closing, np.int32)
            windows.append(Window(window, spans[word:stop] - start + len(self._opening)))
            word = stop
        return windows

    def _look_up(self, form: str) -> list[int]:
        if len(form) > 1:  # a vocabulary has the full-width punctuation of its languages
            form = folded_form(form)
        # The space makes byte-level tokenizers treat the form as the start of a word.
        text = " " + form.translate(_PLAIN).encode(errors="replace").decode()
        ids: list[int] = self._tokenizer.encode(text, add_special_tokens=False).ids
        if len(ids) > 1 and ids[0] == self._space:
            del ids[0]
        if len(ids) > self.MOST_SUBWORDS:
            return [*ids[: self.MOST_SUBWORDS - 1], ids[-1]]
        return ids or [self._unknown]


Inputs = WordInputs | SubwordInputs


class _StoredWords(NamedTuple):
    features: list[str]
    pieces: list[str]
    elisions: dict[str, str] | None = None
    language: str | None = None


class _StoredSubwords(NamedTuple):
    tokenizer: str
    window: int
    unknown: int
    mark: int | None = None
    space: int | None = None


def load_inputs(stored: dict[str, Any], subwords: bytes | None = None) -> Inputs:
    """Rebuild what `store` gave. Languages that share a vocabulary keep it apart, as `subwords`."""
    if subwords is not None:
        stored = stored | (
            json.loads(subwords) if "language" in stored else {"tokenizer": subwords.decode()}
        )
    if "tokenizer" in stored:
        return SubwordInputs(*read(_StoredSubwords, stored, "inputs"))
    known, pieces, elisions, language = read(_StoredWords, stored, "inputs")
    if language is not None:
        return MarkedWordInputs(known, pieces, language)
    return WordInputs(known, pieces, elisions)


def parted_inputs(inputs: Inputs) -> tuple[dict[str, Any], bytes]:
    """The two arguments of `load_inputs`: a language's own part, and the part that it shares."""
    stored = inputs.store()
    if isinstance(inputs, SubwordInputs):
        tokenizer: str = stored.pop("tokenizer")
        return stored, tokenizer.encode()
    lists = {key: stored.pop(key) for key in ("features", "pieces")}
    return stored, json.dumps(lists, ensure_ascii=False, separators=(",", ":")).encode()
