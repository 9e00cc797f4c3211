"""Cutting a chunk, a text between two spaces, into tokens and words.

The chunk is read from left to right. At each gap that may be a boundary, one classifier says
whether a word ends there, and a second whether the token goes on all the same ("did|n't").
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from depparse.compat.tokenizer.classifier import Weights, log_odds
from depparse.compat.tokenizer.shapes import RUN, outline
from depparse.models.tokenizer.characters import fold, shape, whole_spans

_LONGEST_TAIL = 6
_LONG_RUN = re.compile(r"(?<=aaaa)a+")
_VOWELS = frozenset("aeiouyàáâäåèéêëìíîïòóôöøùúûüαεηιουωаеиоуыэюя")  # abbreviations often lack them
_QUOTED_NUMBER = re.compile(r"(?<=[0-9%]\.)[\"'”’»)\]]{1,3}$")  # what closes: in 1990."
_WINDOW = 24  # No feature looks further, so that a long chunk takes linear time.


class _Chunk:
    """A chunk in the views that features are drawn from."""

    def __init__(self, text: str, following: str) -> None:
        self.folded = fold(text)
        self.shape = shape(text)
        self.pattern = _LONG_RUN.sub("", self.shape)
        self.following = following
        self.runs = [0, *(match.end() for match in RUN.finditer(self.shape))]

    def features(self, word_start: int, gap: int) -> list[str]:
        text, runs = self.folded, self.runs
        low, high = max(gap - _WINDOW, 0), gap + _WINDOW
        left, right = " " + text[low:gap], text[gap:high] + " "
        left_shape, right_shape = " " + self.shape[low:gap], self.shape[gap:high] + " "
        left_outline, right_outline = outline(left_shape), outline(right_shape)
        word = text[max(word_start, low) : gap]
        word_shape = self.shape[max(word_start, low) : gap]
        # The text of the nearest one, two and three runs on each side.
        before, after = bisect_left(runs, gap), bisect_right(runs, gap)
        left3, left2, left1 = [
            left[start - gap :] for start in [0, 0, *runs[max(before - 3, 0) : before]][-3:]
        ]
        right1, right2, right3 = [
            right[: end - gap] for end in [*runs[after : after + 3], len(text), len(text)][:3]
        ]
        pair = left_shape[-1] + right_shape[0]
        features = [
            f"a{left_shape[-1].isalnum():d}{right_shape[0].isalnum():d}{pair[0] == pair[1]:d}",
            f"b{pair}",
            f"c{left[-1]}",
            f"d{right[0]}",
            f"e{left[-1]}{right[0]}",
            f"f{left[-2:]}\t{right[0]}",
            f"g{left[-1]}{right[:2]}",
            f"h{left[-2:]}\t{right[:2]}",
            f"i{left[-3:]}\t{pair}",
            f"j{pair}{right[:3]}",
            f"k{left_shape[-2:]}\t{right_shape[:2]}",
            f"l{left_shape[-4:]}\t{right_shape[:2]}",
            f"m{left_shape[-2:]}\t{right_shape[:5]}",
            f"n{left_shape[-5:]}\t{right_shape[:5]}",
            f"o{left_outline[-4:]}\t{pair}",
            f"p{pair}{right_outline[:4]}",
            f"q{left_outline[-3:]}\t{right_outline[:3]}",
            f"r{left_outline[-7:]}\t{right_outline[:7]}",
            f"s{word}\t{pair}",
            f"t{word}\t{right1}",
            f"u{word}\t{right2}",
            f"v{outline(word_shape)[-5:]}\t{pair}",
            f"w{word_shape[-6:]}\t{right_outline[:2]}",
            f"x{left1}\t{pair}",
            f"y{pair}{right1}",
            f"z{left2}\t{right1}",
            f"A{pair}{right2}",
            f"B{pair}{right3}",
            f"C{left3}\t{pair}",
            f"D{pair}{text[runs[-2] :][:8] if len(text) < high else ''}",
        ]
        if gap == len(text) - 1:  # Is a full stop the abbreviation's, or the sentence's?
            features += [
                f"E{right[0]}{self.following}",
                f"F{word}\t{right[0]}{self.following}",
                f"G{word_shape[-5:]}\t{right[0]}{self.following}",
                f"H{outline(word_shape)[-3:]}\t{right[0]}{self.following}",
                f"I{word}\t{word_shape[0]}{right[0]}",
                f"J{_VOWELS.isdisjoint(word):d}{outline(word_shape)[-3:]}\t{right[0]}",
                f"K{min(len(word), 7)}{word_shape[0]}{word_start == 0:d}\t{right[0]}",
            ]
        return features


@dataclass
class Cutter:
    """Where to look for boundaries, and the two classifiers.

    A gap between two runs is always examined. A gap inside a run of letters or digits is
    examined only where the treebank gives cause, so that most chunks need no decision.
    """

    dense: str  # classes that are often cut inside a run, such as Chinese characters
    seams: dict[str, list[int]]  # runs that were cut, and where: "cannot"
    tails: list[str]  # endings that are cut from many runs: Latin "que"
    obvious: list[str]  # patterns of chunks whose every run is a token, as in "Hello,"
    exceptions: list[str]  # chunks with such a pattern that are cut otherwise: "approx."
    cut: Weights
    bind: Weights

    def __post_init__(self) -> None:
        self._tails = tuple(self.tails)
        self._obvious = frozenset(self.obvious)
        self._exceptions = frozenset(self.exceptions)

    def tokens(self, text: str, following: str) -> list[list[int]]:
        """For each token the boundaries of its words, from the token's start to its end."""
        if len(text) == 1 or self._is_plain(text):
            return [[0, len(text)]]
        if quoted := _QUOTED_NUMBER.search(text):
            # Treebanks show too few of these, so the number is cut as if no quote followed.
            closers = range(quoted.start(), len(text))
            return [*self.tokens(text[: quoted.start()], "S"), *([at, at + 1] for at in closers)]
        chunk = _Chunk(text, following)
        if self._is_obvious(chunk):
            return [[start, end] for start, end in pairwise(chunk.runs)]
        tokens = [[0]]
        for gap, forced in self._gaps(text, chunk):
            features = [] if forced else chunk.features(tokens[-1][-1], gap)
            if forced or log_odds(self.cut, features) > 0:
                tokens[-1].append(gap)
                if forced or log_odds(self.bind, features) <= 0:
                    tokens.append([gap])
        tokens[-1].append(len(text))
        return tokens

    def _is_plain(self, text: str) -> bool:
        if not (text.isascii() and text.isalpha() and text[1:].islower()) or "a" in self.dense:
            return False
        folded = text.lower()
        return folded not in self.seams and not folded.endswith(self._tails)

    def _is_obvious(self, chunk: _Chunk) -> bool:
        if chunk.pattern not in self._obvious or chunk.folded in self._exceptions:
            return False
        return not any(self._inside(chunk, start, end) for start, end in pairwise(chunk.runs))

    def _gaps(self, text: str, chunk: _Chunk) -> list[tuple[int, bool]]:
        """The gaps that may be boundaries, in order, and whether each must be one."""
        gaps = dict.fromkeys(chunk.runs, False)
        for start, end in pairwise(chunk.runs):
            for seam in self._inside(chunk, start, end):
                gaps[start + seam] = False
        if not text.isascii() or "@" in text or ":" in text or "www." in chunk.folded:
            for start, end in whole_spans(text):
                for gap in range(start, end):
                    gaps.pop(gap, None)
                gaps[start] = gaps[end] = True
        return [
            (gap, forced)
            for gap, forced in sorted(gaps.items())
            if 0 < gap < len(text) and chunk.shape[gap] != "m"
        ]

    def _inside(self, chunk: _Chunk, start: int, end: int) -> Sequence[int]:
        """The places to examine in a run, counted from its start."""
        if end - start == 1 or chunk.shape[start].lower() in self.dense:
            return range(1, end - start)
        run = _run_key(chunk, start, end)
        seams = self.seams.get(run, [])
        if run.endswith(self._tails):
            return seams + [len(run) - len(t) for t in self._tails if run[1:].endswith(t)]
        return seams


def _run_key(chunk: _Chunk, start: int, end: int) -> str:
    """A run, with the apostrophe after it if a word goes on from there: "didn'"."""
    joined = chunk.folded.startswith("'", end) and chunk.shape[end + 1 : end + 2].isalpha()
    return chunk.folded[start : end + joined]
