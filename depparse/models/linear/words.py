"""A batch of sentences as one table of integers: a row a word, a column a property.

Each sentence has a row for ROOT before its words and a blank row after them. So in one sentence's
slice of the table, word i is row i, and -1 (no word) is the blank row.

Stored models name these columns in their templates. Add columns freely, but never change what
one holds.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from depparse.models.batch import Batch
from depparse.models.linear.roles import (
    AUXILIARY,
    BOUNDARY,
    CONJUNCTION,
    NOUN,
    OTHER,
    VERB,
)
from depparse.models.tokenizer.characters import CharacterTable
from depparse.support.compiling import kernel
from depparse.support.folding import folded_form
from depparse.support.types import Bools, Ints

WordTable: TypeAlias = NDArray[np.int32]

_SPELLING = [
    "word", "prefix1", "prefix2", "prefix3", "prefix4", "prefix5",
    "suffix1", "suffix2", "suffix3", "suffix4", "suffix5",
]  # fmt: skip
TAG_COLUMNS = ["morph", "tag", "upos", "case", "person", "gender", "role"]
COLUMNS = {
    name: number
    for number, name in enumerate([
        *_SPELLING, "shape", "capital", "last", "lemma",
        "known", "usual",  # what the lexicon says
        *TAG_COLUMNS,
        "next_verb", "last_verb", "last_verb_word", "verbs_ahead", "next_noun", "opener", "closer",
        # The rest describe arcs, and are filled in as a parser works.
        "label", "marker", "left_count", "right_count", "left_labels", "right_labels",
        "direction", "distance", "verbs", "stops", "like_head", "like_dependent",
    ])
}  # fmt: skip

MIX = 0x5851F42D4C957F2D  # an odd multiplier, which stirs low bits into high ones


class BatchTable:
    """The table of a batch's `columns`, with all that depends on spelling filled in."""

    def __init__(self, columns: Batch, *, fold: bool = True) -> None:
        self.columns = columns
        lengths = np.diff(columns.edges)
        #: The row of each sentence's ROOT, and then the number of rows.
        self.starts = np.concatenate([[0], np.cumsum(lengths + 2)])
        #: For each word: its sentence and its row.
        self.owners = np.repeat(np.arange(len(lengths)), lengths)
        self.rows = np.arange(len(columns.forms)) + 2 * self.owners + 1
        self.table: WordTable = np.zeros((self.starts[-1], len(COLUMNS)), np.int32)
        self.table[self.starts[:-1], : COLUMNS["label"]] = -1
        self.table[self.starts[:-1], COLUMNS["role"]] = BOUNDARY

        self._forms = forms = list(map(folded_form, columns.forms)) if fold else columns.forms
        self.table[self.rows, : len(_SPELLING)] = spell([form.lower() for form in forms], _DIGITS)
        shapes = spell(forms, _SHAPES)
        self["shape"], self["capital"] = shapes[:, 0], shapes[:, 2]
        self["last"] = self.table[self.starts[self.owners + 1] - 2, COLUMNS["word"]]

    def __getitem__(self, column: str) -> NDArray[np.int32]:
        return self.table[:, COLUMNS[column]][self.rows]

    def __setitem__(self, column: str, values: Ints) -> None:
        self.table[self.rows, COLUMNS[column]] = values

    def split(self) -> list[WordTable]:
        """Return each sentence's slice of the table."""
        starts = self.starts.tolist()
        return [self.table[start:end] for start, end in pairwise(starts)]

    def window(self, offsets: Sequence[int]) -> NDArray[np.int64]:
        """Return the rows at these offsets from each word, stopping at its sentence's ends."""
        first, last = self.starts[self.owners, None], self.starts[self.owners + 1, None] - 1
        rows: NDArray[np.int64] = np.clip(self.rows[:, None] + offsets, first, last)
        return rows

    def set_lemmas(self, lemmas: Sequence[str]) -> None:
        """Fill in the lemmas, taking the form where there is none."""
        pairs = zip(lemmas, self._forms, strict=True)
        known = [(form if lemma == "_" else lemma).lower() for lemma, form in pairs]
        self["lemma"] = spell(known, _DIGITS)[:, 0]

    def set_tags(self, columns: Ints) -> None:
        """Fill in each word's `TAG_COLUMNS`, and what they tell of words further off."""
        first = COLUMNS[TAG_COLUMNS[0]]
        self.table[self.rows, first : first + len(TAG_COLUMNS)] = columns
        role, tag, word, gender = (
            self.table[:, COLUMNS[name]] for name in ("role", "tag", "word", "gender")
        )
        verbal = (role == VERB) | (role == AUXILIARY)
        boundary = role == BOUNDARY
        self["next_verb"] = tag[self._after((role <= CONJUNCTION) & (role != OTHER))]
        last_verb = self._before(verbal | boundary)
        self["last_verb"], self["last_verb_word"] = tag[last_verb], word[last_verb]
        verbs = np.cumsum(verbal)
        self["verbs_ahead"] = verbs[self.starts[self.owners + 1] - 1] > verbs[self.rows]
        self["next_noun"] = gender[self._after((role == NOUN) | boundary)]
        # The words on either side of a run of nouns and their modifiers.
        self["opener"] = word[self._before(role < NOUN)]
        self["closer"] = tag[self._after(role < NOUN)]

    def _before(self, wanted: Bools) -> Ints:
        """The nearest wanted row before each word. ROOT rows must be wanted."""
        rows = np.flatnonzero(wanted)
        return rows[np.searchsorted(rows, self.rows) - 1]

    def _after(self, wanted: Bools) -> Ints:
        """The nearest wanted row after each word. Blank rows must be wanted."""
        rows = np.flatnonzero(wanted)
        return rows[np.searchsorted(rows, self.rows, side="right")]


def _shape(char: str) -> str:
    if char.isalpha():
        return "X" if char.isupper() else "x" if char.islower() else "o"
    return "0" if char.isdigit() else char


_DIGITS = CharacterTable(lambda char: "0" if char.isdigit() else char)
_SHAPES = CharacterTable(_shape)


def spell(strings: Sequence[str], translation: CharacterTable) -> NDArray[np.int32]:
    """Hash each translated string, its five prefixes and its five suffixes."""
    text = "".join(strings).translate(translation).encode("utf-32-le", "surrogatepass")
    ends = np.cumsum(np.fromiter(map(len, strings), np.int64, len(strings)))
    hashes = np.empty((len(strings), len(_SPELLING)), np.int32)
    _hash_spellings(np.frombuffer(text, "<i4"), ends, hashes)
    return hashes


@kernel
def _hash_spellings(text: NDArray[np.int32], ends: NDArray[np.int64], out: WordTable) -> None:
    start = 0
    for row in range(len(ends)):
        end = ends[row]
        whole = prefix = suffix = 1
        for i in range(start, end):
            # A run of one character counts as two: "sooo" is "soo", and "Xxxxx" is "Xxx".
            if i < start + 2 or text[i] != text[i - 1] or text[i] != text[i - 2]:
                whole = (whole ^ text[i]) * MIX
        out[row, 0] = whole >> 32
        for size in range(1, 6):
            if size <= end - start:
                prefix = (prefix ^ text[start + size - 1]) * MIX
                suffix = (suffix ^ text[end - size]) * MIX
            out[row, size], out[row, 5 + size] = prefix >> 32, suffix >> 32
        start = end
