"""Coarser views of English words, so that sparse counts can be pooled."""

import re
from collections.abc import Mapping
from functools import lru_cache

_IRREGULAR = {
    form: forms.split()[0]
    for forms in (
        "be am is are was were been being 's 're 'm", "have has had 've", "do does did done",
        "go goes went gone", "become became", "begin began begun", "bind bound", "bring brought",
        "build built", "buy bought", "come came", "draw drew drawn", "drive drove driven",
        "eat ate eaten", "fall fell fallen", "find found", "get got gotten", "give gave given",
        "grow grew grown", "hold held", "keep kept", "lead led", "leave left", "lose lost",
        "make made", "meet met", "pay paid", "rise rose risen", "run ran", "say said",
        "see saw seen", "sell sold", "send sent", "show shown", "spend spent", "take took taken",
        "tell told", "throw threw thrown", "win won", "write wrote written",
    )
    for form in forms.split()
}  # fmt: skip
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
    word = _IRREGULAR.get(word, word)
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


def word_class(word: str, classes: Mapping[str, str] | None) -> str:
    """Return a word's path in a hierarchy of classes, or "" if it has none."""
    return (classes.get(word) or classes.get(word.lower(), "")) if classes else ""
