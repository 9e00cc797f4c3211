"""Where words stand in their text."""

from collections.abc import Sequence

from depparse.phrases import find_words
from depparse.sentence import Sentence, Word

__all__ = ["find_words", "word_offsets"]


def word_offsets(sentences: Sequence[Sentence], text: str | None = None) -> list[tuple[int, int]]:
    """Return the start and end of every word.

    Words from a tokenizer know theirs. Others are looked for in `text`, which by default is the
    sentences' texts joined by spaces.
    """
    words = [word for sentence in sentences for word in sentence.words]
    known = [(w.start, w.end) for w in words if w.start is not None and w.end is not None]
    if len(known) == len(words) and (text is None or _fits(words, text)):
        return known
    return find_words(sentences, " ".join(s.text for s in sentences) if text is None else text)


def _fits(words: list[Word], text: str) -> bool:
    """Are the offsets into this text, and not into a longer one from which it was cut?"""
    return 2 * sum(text[word.start : word.end] == word.form for word in words) > len(words)
