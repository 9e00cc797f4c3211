"""Words with spaces in them, such as French "500 000" and most Vietnamese nouns."""

from dataclasses import dataclass

from depparse.compat.tokenizer.classifier import Weights, log_odds
from depparse.compat.tokenizer.tokens import EDGE, Token
from depparse.models.tokenizer.characters import shape


@dataclass
class Joiner:
    outlines: list[str]  # the kinds of neighbours that are worth a decision
    join: Weights

    def __post_init__(self) -> None:
        self._outlines = frozenset(self.outlines)

    def joined(self, tokens: list[Token]) -> set[int]:
        """The indices of the tokens that belong to the token before them."""
        if not self._outlines:
            return set()
        found: set[int] = set()
        for index in range(1, len(tokens)):
            if (
                self._is_open(tokens[index - 1], tokens[index])
                and log_odds(self.join, _features(tokens, index, index - 1 in found)) > 0
            ):
                found.add(index)
        return found

    def _is_open(self, left: Token, right: Token) -> bool:
        plain = left.spaced and not (left.parts or right.parts)
        return plain and _kind(left, right) in self._outlines


def _kind(left: Token, right: Token) -> str:
    digits = len(right.form) if right.outline == "9" else ""
    return f"{left.outline} {right.outline}{digits}"


def _features(tokens: list[Token], index: int, continued: bool) -> list[str]:
    far, left, right, beyond = (
        tokens[index + k] if 0 <= index + k < len(tokens) else EDGE for k in (-2, -1, 0, 1)
    )
    return [
        f"a{left.folded}",
        f"b{right.folded}",
        f"c{left.folded} {right.folded}",
        f"d{far.folded} {left.folded}",
        f"e{right.folded} {beyond.folded}",
        f"f{shape(left.form[:5])} {shape(right.form[:5])}",
        f"g{left.outline} {shape(right.form[:5])}",
        f"h{far.outline} {left.outline} {right.outline} {beyond.outline}",
        f"i{continued:d}{left.outline} {right.outline}",
    ]
