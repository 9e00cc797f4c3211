"""The tokenizer that a parser holds: text in, unparsed sentences out."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import fields
from itertools import accumulate
from typing import Any

import numpy as np

from depparse.errors import InputError, LimitError, warn
from depparse.formats.archive import Member
from depparse.models.interface import BreakScorer
from depparse.models.tokenizer.passages import Passage, passages
from depparse.models.tokenizer.scanner import Scanner
from depparse.models.tokenizer.tokens import Token
from depparse.sentence import MultiwordToken, Sentence, Word
from depparse.support.limits import MAX_PASSAGE_LENGTH, MAX_SENTENCE_WORDS

_CERTAIN = 20.0  # log-odds of the break at the end of a passage
_SURE = 2.5  # log-odds of a break at which a long paragraph may be cut
_TAIL = 1_500  # characters in which such a break is looked for first
_CONTEXT = 5  # tokens needed on each side to trust the log-odds of a gap
_FORCED = (
    f"no sentence break within the limit of {MAX_SENTENCE_WORDS:,} words or "
    f"{MAX_PASSAGE_LENGTH:,} characters, so one was forced; for a sentence a line, use --from lines"
)
_SURROGATE = re.compile("[\ud800-\udfff]")


class Tokenizer:
    """Finds sentences, tokens and words as a treebank has them. Threads may share one."""

    def __init__(self, scanner: Scanner) -> None:
        self._scanner = scanner

    def split(
        self, pieces: Iterable[str], *, rescore: BreakScorer | None = None
    ) -> Iterator[Sentence]:
        """Yield the sentences of a running text, given whole or in pieces of any size."""
        number = 0
        for passage in self.passages(pieces):
            for sentence in self.sentences(passage, rescore=rescore):
                number += 1
                sentence.comments.insert(-1, f"# sent_id = {number}")
                yield sentence

    def line(self, text: str) -> Sentence:
        """Tokenize a text that is known to be one sentence."""
        _check_unicode(text)
        tokens, starts = self._scanner.scan(text.replace("\ufeff", " "))
        if not tokens:
            raise InputError("the sentence has no words")
        sentence = _sentence(tokens, starts, 0)
        if len(sentence) > MAX_SENTENCE_WORDS:
            raise LimitError(
                f"the sentence has {len(sentence):,} words; the limit is {MAX_SENTENCE_WORDS:,}"
            )
        return sentence

    def passages(self, pieces: Iterable[str], source: str | None = None) -> Iterator[Passage]:
        """The cheap first half of `split`: parts of the text that no sentence crosses."""
        return passages([pieces] if isinstance(pieces, str) else pieces, self._find_cut, source)

    def sentences(self, passage: Passage, *, rescore: BreakScorer | None = None) -> list[Sentence]:
        """The second half of `split`, which can run anywhere. Sentences have no sent_id yet."""
        _check_unicode(passage.text, passage.source, passage.line)
        tokens, starts = self._scanner.scan(passage.text, passage.following)
        odds = [*self._scanner.breaker.odds(tokens), _CERTAIN]
        if rescore is not None and len(tokens) > 1:
            odds = _rescored(tokens, odds, rescore)
        sentences = []
        line, counted = passage.line, 0
        for first, stop, forced in _spans(tokens, odds):
            line += passage.text.count("\n", counted, starts[first])
            counted = starts[first]
            if forced or (passage.forced and stop == len(tokens)):
                warn(str(InputError(_FORCED, passage.source, line)))
            sentence = _sentence(tokens[first:stop], starts[first:stop], passage.offset)
            sentence.source, sentence.line = passage.source, line
            sentences.append(sentence)
        if passage.opens:
            sentences[0].comments.insert(0, "# newpar")
        return sentences

    def store(self) -> tuple[dict[str, Any], dict[str, Member]]:
        """Return the settings for the manifest, and the archive's members."""
        members = {}
        for field in fields(self._scanner):
            stage = getattr(self._scanner, field.name)
            tables = {table.name: getattr(stage, table.name) for table in fields(stage)}
            members[f"tokenizer/{field.name}.json"] = tables
        return {"version": 1}, members

    def _find_cut(self, text: str) -> tuple[int, bool]:
        """Where to end a passage of a paragraph that goes on after `text`, and if by force."""
        for skipped in (len(text) - _TAIL, len(text) - 5 * _TAIL, 0):
            tokens, starts = self._scanner.scan(text[skipped:])
            odds = self._scanner.breaker.odds(tokens)
            for gap in reversed(range(_CONTEXT, len(odds) - _CONTEXT)):
                if odds[gap] > _SURE:
                    return skipped + starts[gap + 1], False
        *earlier, (last, _, _) = _spans(tokens, [*odds, _CERTAIN])
        return starts[last] or starts[-1] or len(text), not earlier or earlier[-1][2]


def _check_unicode(text: str, source: str | None = None, line: int = 1) -> None:
    if not text.isascii() and (found := _SURROGATE.search(text)):
        cause = f"the text holds {found[0]!r}, a lone surrogate; was it decoded wrongly?"
        raise InputError(cause, source, line + text.count("\n", 0, found.start()))


def _rescored(tokens: list[Token], odds: list[float], rescore: BreakScorer) -> list[float]:
    forms: list[str] = []
    last_words = []
    for token in tokens:
        if token.parts:
            forms += [form for form, _, _ in token.parts]
        else:
            forms.append(token.form)
        last_words.append(len(forms) - 1)
    places = np.array(last_words)
    by_word = np.full(len(forms), -np.inf, np.float32)
    by_word[places] = odds
    revised: list[float] = rescore(forms, by_word)[places].tolist()
    return [*revised[:-1], _CERTAIN]


def _spans(tokens: list[Token], odds: list[float]) -> Iterator[tuple[int, int, bool]]:
    """Each sentence's first token, the token after it, and whether the limit ended it."""
    first = 0
    for stop in [gap for gap, value in enumerate(odds, 1) if value > 0]:
        while stop - first > MAX_SENTENCE_WORDS // 20:  # few sentences need their words counted
            ahead = tokens[first : min(stop, first + MAX_SENTENCE_WORDS)]
            words = accumulate(len(token.parts) or 1 for token in ahead)
            fitting = max(sum(count <= MAX_SENTENCE_WORDS for count in words), 1)
            if first + fitting == stop:
                break
            yield first, first + fitting, True
            first += fitting
        yield first, stop, False
        first = stop


def _sentence(tokens: list[Token], starts: list[int], offset: int) -> Sentence:
    words: list[Word] = []
    multiword_tokens = []
    text = []
    number = 0
    for token, start in zip(tokens, starts, strict=True):
        start += offset
        if token.spaced:
            misc = "_"
            text.append(token.form + " ")
        else:
            misc = "SpaceAfter=No"
            text.append(token.form)
        if token.parts:
            last = number + len(token.parts)
            multiword_tokens.append(MultiwordToken(number + 1, last, token.form, misc))
            for form, begin, end in token.parts:
                number += 1
                words.append(Word(number, form, start=start + begin, end=start + end))
        else:
            number += 1
            end = start + token.length
            word = Word(number, token.form, "_", "_", "_", "_", None, "_", "_", misc, start, end)
            words.append(word)
    return Sentence(words, ["# text = " + "".join(text).rstrip(" ")], multiword_tokens)
