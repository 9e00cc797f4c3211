"""Sentences that stand twice in a file, or in two files, as when dev leaks into training."""

import unicodedata
from collections.abc import Iterator, Sequence
from operator import attrgetter

from depparse.checks.findings import File, Finding, place_of
from depparse.sentence import Sentence

# Shorter sentences, such as "Thanks.", recur in any text.
_FEWEST_WORDS = 3
_FORM = attrgetter("form")
_COMPARED = ("lemma", "upos", "xpos", "head", "deprel")


def find_repeats(files: Sequence[File]) -> Iterator[Finding]:
    """Yield a slip for each sentence that has the words of an earlier one."""
    first_seen: dict[str, tuple[File, int]] = {}
    for file in files:
        for position, sentence in enumerate(file.sentences):
            if len(sentence.words) < _FEWEST_WORDS:
                continue
            # Without spaces, so that a sentence is known even if it was cut into other words.
            key = unicodedata.normalize("NFC", "".join(map(_FORM, sentence.words)))
            home, first = first_seen.setdefault(key, (file, position))
            if home is file and first == position:
                continue
            earlier = home.sentences[first]
            place = place_of(earlier, first)
            if home is file:
                kind, cause = "repeated", f"it repeats {place}"
            else:
                kind, cause = "shared", f"it is shared with {home.name}, {place}"
            if _disagree(earlier, sentence):
                cause += ", where it is annotated differently"
            yield Finding.of(kind, sentence.error(cause))


def _disagree(first: Sentence, second: Sentence) -> bool:
    """Whether two annotations differ in a value that both of them give."""
    if len(first) != len(second):
        return True
    for one, other in zip(first, second, strict=True):
        for name in _COMPARED:
            values = {getattr(one, name), getattr(other, name)} - {None, "_"}
            if len(values) > 1:
                return True
    return False
