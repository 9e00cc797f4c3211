"""Words with spaces in them, such as French "500 000" and most Vietnamese nouns."""

from collections import Counter
from dataclasses import dataclass

from depparse.models.tokenizer.characters import shape
from depparse.models.tokenizer.classifier import Examples, Weights, log_odds
from depparse.models.tokenizer.tokens import EDGE, Token, make_token
from depparse.models.tokenizer.treebank import Paragraph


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


def learn(paragraphs: list[Paragraph], *, seed: int) -> Joiner:
    texts = [_pieces(paragraph) for paragraph in paragraphs]
    pairs = Counter(
        _kind(pieces[index - 1], pieces[index]) for pieces, joined in texts for index in joined
    )
    joiner = Joiner(sorted(pair for pair, count in pairs.items() if count >= 2), {})
    examples = Examples()
    for pieces, joined in texts if joiner.outlines else []:
        for index in range(1, len(pieces)):
            if joiner._is_open(pieces[index - 1], pieces[index]):
                examples.add(_features(pieces, index, index - 1 in joined), index in joined)
    joiner.join = examples.fit(seed=seed, freedom=3.0)
    return joiner


def _pieces(paragraph: Paragraph) -> tuple[list[Token], set[int]]:
    """The tokens cut at their spaces, and the indices of the pieces that continue a token."""
    pieces: list[Token] = []
    joined: set[int] = set()
    for token in paragraph.tokens:
        if " " in token.form:
            forms = token.form.split(" ")
            joined.update(range(len(pieces) + 1, len(pieces) + len(forms)))
            pieces += [make_token(form, spaced=True) for form in forms]
            pieces[-1].spaced = token.spaced
        else:
            pieces.append(token)
    return pieces, joined
