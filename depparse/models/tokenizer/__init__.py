"""A tokenizer and sentence splitter learned from a treebank's ``# text`` and SpaceAfter.

Text becomes an array (`reading`, `codes`) and passes five kernels: `segmenting` finds the words of
scripts without spaces, `cutting` divides what stands between two spaces, `expanding` opens tokens
such as French "du", `joining` finds words with spaces, and `breaking` scores each gap as the end of
a sentence.
"""

from collections.abc import Iterable, Mapping, Sequence

from depparse.models.tokenizer.kernels.lexicon import Listed
from depparse.models.tokenizer.passages import Passage
from depparse.models.tokenizer.scanning import Scanner
from depparse.models.tokenizer.stored import load
from depparse.models.tokenizer.tokenizer import Tokenizer
from depparse.sentence import Sentence

__all__ = ["Listed", "Passage", "Tokenizer", "load", "train"]


def train(
    sentences: Sequence[Sentence],
    *,
    seed: int = 0,
    prefixes: Iterable[str] = (),
    words: Mapping[str, Listed] | None = None,
    variants: Mapping[str, str] | None = None,
    examples: Sequence[Sentence] = (),
    prior: Tokenizer | None = None,
    rarest: int = 1,
) -> Tokenizer | None:
    """Learn a tokenizer, or return None if the treebank does not record its text.

    `prefixes` are abbreviations that never end a sentence, besides those that the treebank shows.
    `words` is a word list. `variants` maps characters to those that they are read as. `examples`
    are made-up sentences, which teach decisions but say nothing of how common a word is. Cuts and
    breaks start from the weights of `prior`, and use the features that are seen `rarest` times or
    more. Training is not random, so `seed` changes nothing.
    """
    from depparse.models.tokenizer.training import stages, treebank

    text = treebank.paragraphs(sentences)
    if not text:
        return None
    start = prior._scanner if prior and isinstance(prior._scanner, Scanner) else None
    table = {ord(written): ord(read) for written, read in (variants or {}).items()}
    made_up = treebank.paragraphs(examples)
    return Tokenizer(stages.learn(text, made_up, prefixes, words or {}, table, start, rarest))
