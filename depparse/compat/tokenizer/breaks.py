"""The log-odds of a sentence break after each token of a paragraph.

A rough classifier sees only the two tokens at a gap, each on its own, so its sums are kept with
the cached tokens. The few gaps that it cannot rule out go to a classifier that sees more.
"""

from dataclasses import dataclass
from itertools import pairwise

from depparse.compat.tokenizer.classifier import Weights, log_odds, total
from depparse.compat.tokenizer.tokens import EDGE, Token
from depparse.compat.tokenizer.truecasing import Truecasing

_RULED_OUT = -4.5
_NEVER = -30.0
_MARGIN = [EDGE] * 3


@dataclass
class Breaker:
    habits: Truecasing  # the archive has this name for it
    prefixes: list[str]  # abbreviations that never end a sentence: "Mrs."
    rough: Weights
    fine: Weights

    def __post_init__(self) -> None:
        self._prefixes = frozenset(self.prefixes)

    def is_prefix(self, form: str) -> bool:
        return form in self._prefixes

    def weigh(self, token: Token) -> None:
        """Give a new token its share in the rough log-odds."""
        token.opens = total(self.rough, self._opening(token))
        never = token.form in self._prefixes
        token.closes = _NEVER if never else log_odds(self.rough, self._closing(token))

    def odds(self, tokens: list[Token]) -> list[float]:
        """One value for each gap between two weighed tokens."""
        odds = [left.closes + right.opens for left, right in pairwise(tokens)]
        padded = _MARGIN + tokens + _MARGIN
        for gap, rough in enumerate(odds):
            if rough > _RULED_OUT:
                odds[gap] = log_odds(self.fine, self._features(padded, gap + len(_MARGIN)))
        return odds

    def _kind(self, token: Token) -> str:
        """The outline, and for a capitalised word whether the capital is news."""
        if token.outline[0] == "A":
            return token.outline + self.habits.get(token.folded, "?")
        return token.outline

    def _opening(self, token: Token) -> tuple[str, ...]:
        return f"a{token.form}", f"b{token.folded}", f"c{self._kind(token)}"

    def _closing(self, token: Token) -> tuple[str, ...]:
        return f"d{token.folded}", f"e{token.outline}", f"f{token.outline[-1]}{token.spaced:d}"

    def _features(self, tokens: list[Token], gap: int) -> list[str]:
        third, second, left, right, next_, last = tokens[gap - 2 : gap + 4]
        before = left.outline + " " * left.spaced
        after = self._kind(right)
        second_kind, next_kind = self._kind(second), self._kind(next_)
        lead = f"{second_kind}{' ' * second.spaced}\t{before}"
        trail = f"{after}{' ' * right.spaced}\t{next_kind}"
        broad = f"{before[-2:]}\t{right.outline[0]}"
        return [
            *self._opening(right),
            *self._closing(left),
            f"g{before}\t{after}",
            f"h{broad}",
            f"i{left.folded}\t{right.outline}",
            f"j{before}\t{right.folded}",
            f"k{left.folded}\t{right.form}",
            f"l{second.folded}\t{left.folded}",
            f"m{right.folded}\t{next_.folded}",
            f"n{lead}",
            f"o{trail}",
            f"p{lead}\t{after}",
            f"q{before}\t{trail}",
            f"r{lead}\t{trail}",
            f"s{second.folded}\t{broad}",
            f"t{next_.folded}\t{broad}",
            f"u{third.outline}\t{lead}",
            f"v{trail}\t{last.outline}",
            f"w{min(len(second.form), 5)}{second.outline}\t{before}",
            f"x{left.folded[-2:]}\t{right.outline}",
            f"y{self._kind(left)}\t{after}",
            f"z{right.form}\t{next_.outline}",
            f"A{left.outline[-1]}{len(left.form) > 1:d}\t{after}",
        ]
