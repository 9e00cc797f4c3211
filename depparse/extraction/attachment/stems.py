"""Coarser views of English words, so that sparse counts can be pooled."""

import re
from functools import lru_cache

from depparse.word_lists.english import IRREGULAR_VERBS

_YEAR = re.compile(r"(1[89]|20)\d\d")
_NUMBER = re.compile(r"[.,/\\:-]*\d[\d.,/\\:-]*")


def singular(word: str) -> str:
    """Drop a final -s or -ies from a lower-case word."""
    if len(word) > 4 and word.endswith("ies"):
        return word[:-3] + "y"
    return word[:-1] if len(word) > 3 and word.endswith("s") and word[-2] != "s" else word


@lru_cache(maxsize=1 << 16)
def stem(word: str) -> str:
    """Return a key that a word's inflections share: "caus" for cause, caused and causing."""
    word = word.lower()
    word = IRREGULAR_VERBS.get(word, word)
    if len(word) > 4 and word.endswith("ied"):
        word = word[:-3] + "y"
    elif len(word) > 4 and word.endswith("ing"):
        word = word[:-3]
    elif len(word) > 3 and word.endswith("ed"):
        word = word[:-2]
    else:
        word = singular(word)
    if len(word) > 2 and word[-1] == "e":
        word = word[:-1]
    return word[:-1] if len(word) > 2 and word[-1] == word[-2] else word


def noun_kind(word: str) -> str:
    """Return YEAR, NUM or NAME for a noun of that kind, else the noun."""
    if _YEAR.fullmatch(word):
        return "YEAR"
    if _NUMBER.fullmatch(word):
        return "NUM"
    return "NAME" if word[:1].isupper() else word
