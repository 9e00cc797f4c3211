"""Where words stand in their text."""

from collections.abc import Sequence

from depparse.sentence import Sentence, Word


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


def find_words(sentences: Sequence[Sentence], text: str) -> list[tuple[int, int]]:
    """Find the words in order. One that is spelled otherwise in the text gets no characters."""
    offsets: list[tuple[int, int]] = []
    end = skipped = 0
    for sentence in sentences:
        for token in sentence.tokens:
            while text[end : end + 1].isspace():
                end += 1
            # Look no further than the words not found could reach, or a later twin would match.
            start = text.find(token.form, end, end + skipped + len(token.form))
            if start < 0:
                start, skipped = end, min(skipped + len(token.form) + 3, 200)
            else:
                end, skipped = start + len(token.form), 0
            if isinstance(token, Word):
                offsets.append((start, end))
                continue
            forms = [word.form for word in sentence.words[token.first - 1 : token.last]]
            if "".join(forms) != text[start:end]:
                offsets += [(start, end)] * len(forms)
                continue
            for form in forms:
                offsets.append((start, start + len(form)))
                start += len(form)
    return offsets
