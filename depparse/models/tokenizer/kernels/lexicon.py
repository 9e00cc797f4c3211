"""What a tokenizer knows of single words, as bits of one number kept under each word's hash."""

from typing import NamedTuple

from depparse.models.tokenizer.kernels.codes import UPPER
from depparse.models.tokenizer.kernels.tables import Array, lookup, mix3
from depparse.support.deferred import jitable

#: Truecasing: how the word is mostly written inside a sentence, if the treebank shows it. An
#: opener, such as "however", has often had a capital, and nearly always to start a sentence.
MOSTLY_LOWER, MOSTLY_UPPER, OPENER = 1, 2, 3
CASE = 3  # their mask
#: The treebank has the word twice or more. One seen once is unknown, so training meets such words.
SEEN = 4
#: Above those: the frequency in a word list, the commonest UPOS, and the kind in a word list.
FREQUENCY_SHIFT, TAG_SHIFT, KIND_SHIFT = 3, 6, 11
FREQUENCIES, KINDS = 8, 64
#: Numbered from 1.
TAGS = (
    "AUX", "VERB", "ADJ", "ADP", "ADV", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON",
    "PROPN", "PUNCT", "SCONJ", "SYM", "X",
)  # fmt: skip
LAST_VERBAL_TAG = 2


class Listed(NamedTuple):
    """What a word list says of a word. Training finds out what the two numbers are good for."""

    kind: int  # from 1 to 63: a part of speech, or a class such as abbreviations
    frequency: int = 0  # from 0 to 7


@jitable
def tag_of(known: int) -> int:
    return (known >> TAG_SHIFT) & 31


@jitable
def prefix_key(word: int, first_class: int) -> int:
    """Prefixes are told by their case too: "Gen." is one, and "gen." is not."""
    return mix3(word, 1, int(first_class == UPPER))


@jitable
def is_prefix(lexicon: Array, word: int, first_class: int) -> bool:
    """Whether a word is an abbreviation that never ends a sentence, such as "Mrs."."""
    return lookup(lexicon, prefix_key(word, first_class)) != 0
