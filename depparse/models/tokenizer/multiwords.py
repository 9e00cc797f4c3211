"""Multiword tokens that cutting cannot settle.

Some are not their words side by side (French "du" is "de le"), and some are one word or two
according to their neighbours (French "des", English "its").
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import accumulate
from os.path import commonprefix

from depparse.models.tokenizer.characters import fold
from depparse.models.tokenizer.classifier import Examples, Weights, log_odds
from depparse.models.tokenizer.tokens import EDGE, Part, Token
from depparse.models.tokenizer.treebank import Paragraph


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


def learn(paragraphs: list[Paragraph], *, seed: int) -> Expander:
    readings: defaultdict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
    whole: Counter[str] = Counter()
    for paragraph in paragraphs:
        for token in paragraph.tokens:
            if token.parts:
                readings[token.folded][tuple(form.lower() for form, _, _ in token.parts)] += 1
            else:
                whole[token.folded] += 1
    words = {}
    for form, counts in readings.items():
        reading = counts.most_common(1)[0][0]
        if whole[form] or fold("".join(reading)) != form:
            words[form] = list(reading)
    doubtful = {form for form in words if whole[form]}
    examples = Examples()
    for paragraph in paragraphs:
        for index, token in enumerate(paragraph.tokens):
            if token.folded in doubtful:
                examples.add(_features(paragraph.tokens, index), bool(token.parts))
    expand = examples.fit(seed=seed, freedom=1.0, minimum=2)
    return Expander(words, _endings(words, whole), sorted(doubtful), expand)


def _endings(words: dict[str, list[str]], whole: Counter[str]) -> dict[str, list[str]]:
    """Rewritings that hold for many forms and few single words: Portuguese "-lhe"."""
    rules: Counter[tuple[str, tuple[str, ...]]] = Counter()
    for form, (first, *rest) in words.items():
        stem = len(commonprefix([form, first]))  # noqa: RUF071 (these are not paths)
        if 0 < stem < len(form) and form not in whole:
            rules[form[stem:], (first[stem:], *rest)] += 1
    endings: dict[str, list[str]] = {}
    for (ending, rewriting), count in rules.most_common():
        if count >= 3 and count > 4 * sum(form.endswith(ending) for form in whole):
            endings.setdefault(ending, list(rewriting))
    return endings
