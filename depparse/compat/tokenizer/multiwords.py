"""Multiword tokens that cutting cannot settle.

Some are not their words side by side (French "du" is "de le"), and some are one word or two
according to their neighbours (French "des", English "its").
"""

from dataclasses import dataclass
from itertools import accumulate

from depparse.compat.tokenizer.classifier import Weights, log_odds
from depparse.compat.tokenizer.tokens import EDGE, Token
from depparse.models.tokenizer.characters import fold
from depparse.models.tokenizer.scan import Part


@dataclass
class Expander:
    words: dict[str, list[str]]  # by folded form
    endings: dict[str, list[str]]  # for unseen forms; the first word is added to the stem
    doubtful: list[str]  # forms that the classifier decides on
    expand: Weights

    def __post_init__(self) -> None:
        self._endings = tuple(sorted(self.endings, key=len, reverse=True))
        self._doubtful = frozenset(self.doubtful)

    def parts(self, token: Token) -> tuple[Part, ...]:
        """The words of a token, if it is known to have several, or may have."""
        words = self.words.get(token.folded)
        if words is None and not token.parts and token.folded[1:].endswith(self._endings):
            ending = next(e for e in self._endings if token.folded[1:].endswith(e))
            first, *rest = self.endings[ending]
            words = [token.form[: -len(ending)].lower() + first, *rest]
        return token.parts if words is None else _in_case_of(token, words)

    def mistaken(self, tokens: list[Token]) -> list[int]:
        """The places where a doubtful token is one word after all."""
        return [
            index
            for index, token in enumerate(tokens)
            if token.parts
            and token.folded in self._doubtful
            and log_odds(self.expand, _features(tokens, index)) <= 0
        ]


def _in_case_of(token: Token, words: list[str]) -> tuple[Part, ...]:
    form = token.form
    if fold("".join(words)) == token.folded:
        ends = list(accumulate(map(len, words)))
        return tuple((form[a:b], a, b) for a, b in zip([0, *ends], ends, strict=False))
    if len(form) > 1 and form.isupper():
        words = [word.upper() for word in words]
    elif form[0].isupper():
        words = [words[0].capitalize(), *words[1:]]
    return tuple((word, 0, len(form)) for word in words)


def _features(tokens: list[Token], index: int) -> list[str]:
    far, left, right, beyond = (
        tokens[index + k] if 0 <= index + k < len(tokens) else EDGE for k in (-2, -1, 1, 2)
    )
    clues = [
        "",
        f"a{tokens[index].outline}",
        f"b{left.folded}",
        f"c{right.folded}",
        f"d{far.folded}",
        f"e{beyond.folded}",
        f"f{left.folded[-1:]}",
        f"g{left.folded[-2:]}",
        f"h{left.folded[-3:]}",
        f"i{right.folded[-3:]}",
        f"j{left.outline} {right.outline}",
        f"k{far.folded[-2:]} {left.folded[-2:]}",
    ]
    return [f"{tokens[index].folded} {clue}" for clue in clues]
