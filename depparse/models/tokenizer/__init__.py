"""A tokenizer and sentence splitter learned from a treebank's ``# text`` and SpaceAfter.

Text passes four stages, each a small logistic regression: `cuts` divides what stands between two
spaces, `multiwords` expands tokens such as French "du", `joins` finds words with spaces, and
`breaks` scores each gap as the end of a sentence.
"""

from collections.abc import Iterable, Sequence

from depparse.models.tokenizer import breaks, cuts, joins, multiwords, truecasing
from depparse.models.tokenizer.passages import Passage
from depparse.models.tokenizer.scanner import Scanner
from depparse.models.tokenizer.stored import load
from depparse.models.tokenizer.tokenizer import Tokenizer
from depparse.models.tokenizer.treebank import paragraphs
from depparse.sentence import Sentence

__all__ = ["Passage", "Tokenizer", "load", "train"]


def train(
    sentences: Sequence[Sentence], *, seed: int = 0, prefixes: Iterable[str] = ()
) -> Tokenizer | None:
    """Learn a tokenizer, or return None if the treebank does not record its text.

    `prefixes` are abbreviations that never end a sentence, besides those that the treebank shows.
    """
    text = paragraphs(sentences)
    if not text:
        return None
    cases = truecasing.learn(text)
    return Tokenizer(
        Scanner(
            cuts.learn(text, cases, seed=seed),
            multiwords.learn(text, seed=seed),
            joins.learn(text, seed=seed),
            breaks.learn(text, cases, prefixes, seed=seed),
        )
    )
