"""Words as MASC and CRAFT split them, from words as the English tokenizer does.

That tokenizer learned from web text under much the same guidelines. It differs on names such as
"Bmp4", on slashes, and now and then on hyphens.
"""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise

from depparse.sentence import Sentence, Word

#: A grammar whose ``info["splitting"]`` is this has raw text split again by `resplit`.
SCHEME = "MASC and CRAFT"

_PREFIXES = """anti auto bi co counter cross de e ex extra hetero hyper inter intra macro meta micro
mid mini multi neo non over pan post pre pro pseudo quasi re semi sub super tri ultra un under"""
_HYPHENATED = "uh-huh|uh-oh|um-hum|mm-hmm|x-rays?|t-shirts?"
_ALNUM, _LETTER = r"[^\W_]", r"[^\W\d_]"
_ADDRESS = re.compile(r"://|@\w|www\.|\w\.[a-z]{2,}\b|^[~.]*/\w+/")  # or a file's name
# Each match of these is a place between two characters.
_CUT = re.compile(
    rf"""(?<={_LETTER})(?=[-/–]{_ALNUM}) | (?<={_LETTER}[-/–])(?={_ALNUM})
    | (?<=\d)(?=[-/–]{_LETTER}) | (?<=\d[-/–])(?={_LETTER})
    | (?<={_ALNUM})(?=/[-+−]) | (?<=/)(?=[-+−])  # Pax6+/-
    | (?<=[-+−])(?=/[-+−]) | (?<=/[-+−])(?=[/)\]])
    | (?<={_ALNUM})(?=–) | (?<=–)(?={_ALNUM})""",
    re.VERBOSE,
)
# No word ends inside a match of these.
_WHOLE = re.compile(
    rf"""(?<!{_ALNUM})(?:
      (?i:(?:{"|".join(_PREFIXES.split())})-(?!(?:and|or|to|the)\b))+{_ALNUM}
    | (?i:{_HYPHENATED})\b
    | (?i:[a-z]/[a-z]|w/out)(?![\w/])  # n/a
    | {_LETTER}+\d{_ALNUM}*  # Bmp4, but not 5mg
    | \d+[A-Z](?!{_ALNUM})  # Figure 3B
    ) | °[CF]\b""",
    re.VERBOSE,
)
_NO_SPACE = "SpaceAfter=No"


def resplit(sentence: Sentence) -> None:
    """Split and join the words of a sentence that has just been tokenized."""
    text, places = _laid_out(sentence)
    old = {edge for place in places for edge in place}
    edges = old | {match.start() for match in _CUT.finditer(text)}
    for match in _WHOLE.finditer(text):
        edges.difference_update(range(match.start() + 1, match.end()))
    for word, (start, end) in zip(sentence, places, strict=True):
        if _ADDRESS.search(word.form):
            edges.difference_update(range(start + 1, end))
    if edges != old:
        _rebuild(sentence, text, places, sorted(edges))


def _spacing(sentence: Sentence) -> list[str]:
    """Each word's MISC, as it would be if there were no multiword tokens."""
    misc = [word.misc for word in sentence]
    for token in sentence.multiword_tokens:
        misc[token.first - 1 : token.last] = [*[_NO_SPACE] * (token.last - token.first), token.misc]
    return misc


def _laid_out(sentence: Sentence) -> tuple[str, list[tuple[int, int]]]:
    """The words in one string, with a NUL where the text had space, and the place of each."""
    pieces, places, start = [], [], 0
    for word, misc in zip(sentence, _spacing(sentence), strict=True):
        touches = _NO_SPACE in misc.split("|")
        pieces.append(word.form if touches else f"{word.form}\0")
        places.append((start, start + len(word.form)))
        start += len(pieces[-1])
    return "".join(pieces), places


def _rebuild(
    sentence: Sentence, text: str, places: list[tuple[int, int]], edges: list[int]
) -> None:
    """Make the words that lie between `edges`. Only those that stay as they were keep offsets."""
    kept = dict(zip(places, sentence, strict=True))
    misc = {end: own for (_, end), own in zip(places, _spacing(sentence), strict=True)}
    words: list[Word] = []
    ending: dict[int, int] = {}
    for start, end in pairwise(edges):
        if text[start:end] != "\0":
            word = kept.get((start, end)) or Word(0, text[start:end])
            words.append(replace(word, id=len(words) + 1, misc=misc.get(end, _NO_SPACE)))
            ending[end] = len(words)
    tokens = []
    for token in sentence.multiword_tokens:
        first, last = (ending.get(places[n - 1][1], 0) for n in (token.first, token.last))
        inside = words[first - 1 : last] if 0 < first < last else []
        for word in inside:
            word.misc = "_"
        if inside:
            form = "".join(word.form for word in inside)
            tokens.append(replace(token, first=first, last=last, form=form))
    sentence.words, sentence.multiword_tokens = words, tokens
