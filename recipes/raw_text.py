"""What raw text, with no annotation, shows a tokenizer: capitals and abbreviations."""

import gzip
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

WORD = re.compile(r"[^\W\d_]+")
# After these signs a capital says nothing of the word.
_BEFORE_CAPITAL = re.compile('[.!?:…"„“«»—\u2013\n]')
# A short word with its full stop, and the first character after it in the line.
_STOPPED = re.compile(r"(?<![\w.'\u2019-])([^\W\d_]{2,7})\.(?: (.)|(,))")
_FEWEST_STOPPED = 2
_FEWEST_TITLES = 4
_STOPPED_SHARE = 0.75


def read_text(paths: Iterable[Path]) -> str:
    """The text of some compressed files."""
    return "\n".join(gzip.decompress(path.read_bytes()).decode() for path in sorted(paths))


def word_runs(text: str) -> Iterator[list[str]]:
    """The words of each stretch of text in which only names should have a capital."""
    return filter(None, map(WORD.findall, _BEFORE_CAPITAL.split(text)))


def common_words(text: str) -> set[str]:
    """The words, in small letters, that stand more than once between two spaces."""
    return {word for word, count in Counter(text.lower().split()).items() if count > 1}


def abbreviations(text: str) -> dict[str, str]:
    """Each abbreviation, and what mostly follows it: a "name", a "number" or some "other" word.

    As for Kiss and Strunk (2006), an abbreviation is a short word that nearly always has a full
    stop. A word that merely likes to end sentences also ends lines, and no small letter follows it.
    """
    counts = Counter(WORD.findall(text))
    followers: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for word, following, comma in _STOPPED.findall(text):
        kind = "number" if following.isdigit() else "name" if following.isupper() else "sign"
        followers[word]["other" if comma or following.islower() else kind] += 1
    found = {}
    for word, kinds in sorted(followers.items()):
        stopped = kinds.total() >= max(_FEWEST_STOPPED, _STOPPED_SHARE * counts[word])
        goes_on = 2 * (kinds["other"] + kinds["number"]) > kinds.total()
        title = word.istitle() and len(word) <= 4 and kinds["name"] >= _FEWEST_TITLES
        if stopped and (goes_on or title) and not word.isupper():
            found[f"{word}."] = max(("other", "number", "name"), key=kinds.__getitem__)
    return found
