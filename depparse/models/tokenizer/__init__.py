"""A tokenizer and sentence splitter learned from a treebank's ``# text`` and SpaceAfter.

Text becomes an array (`reading`, `codes`) and passes five kernels: `segmenting` finds the words of
scripts without spaces, `cutting` divides what stands between two spaces, `expanding` opens tokens
such as French "du", `joining` finds words with spaces, and `breaking` scores each gap as the end of
a sentence.
"""

import logging
from collections.abc import Iterable, Mapping, Sequence

from depparse.models.tokenizer.kernels.lexicon import Listed
from depparse.models.tokenizer.passages import Passage
from depparse.models.tokenizer.respelling import Respelling
from depparse.models.tokenizer.scanning import Scanner
from depparse.models.tokenizer.stored import load
from depparse.models.tokenizer.tokenizer import Tokenizer
from depparse.sentence import Sentence

__all__ = ["Listed", "Passage", "Tokenizer", "load", "train"]

_log = logging.getLogger("depparse")


def train(
    sentences: Sequence[Sentence],
    *,
    seed: int = 0,
    prefixes: Iterable[str] = (),
    words: Mapping[str, Listed] | None = None,
    variants: Mapping[str, str] | None = None,
    examples: Sequence[Sentence] = (),
    word_examples: Sequence[Sentence] = (),
    raw_text: Iterable[Sequence[str]] = (),
    respelling: Mapping[str, str] | None = None,
    whole_markers: bool = False,
    prior: Tokenizer | None = None,
    rarest: int = 1,
) -> Tokenizer | None:
    """Learn a tokenizer, or return None if the treebank does not record its text.

    Args:
        sentences: The treebank.
        seed: Changes nothing, as training is not random.
        prefixes: Abbreviations that never end a sentence, besides those that the treebank shows.
        words: A word list.
        variants: For some characters, those that they are read as.
        examples: Made-up sentences. They teach decisions, but not how common a word is.
        word_examples: More of those, which teach no sentence breaks.
        raw_text: The words of more sentences, which show what words take a capital.
        respelling: For letters of a stem before a clitic, those of the word alone.
        whole_markers: Make the "1." or "(a)" of a list one token, whatever the treebank does.
        prior: A tokenizer from whose weights the cuts and breaks start.
        rarest: How often a feature of cuts and breaks must be seen to be used.
    """
    from depparse.models.tokenizer.training import spacing, stages, treebank
    from depparse.models.tokenizer.training import words as lexicons

    text = treebank.paragraphs(sentences)
    if not text:
        return None
    tokens = [token for paragraph in text for token in paragraph.tokens]
    if spacing.is_tokenized(tokens):
        _log.info("the treebank's text is tokenized, so the usual spacing is assumed")
        spacing.close_up(tokens)
    start = prior._scanner if prior and isinstance(prior._scanner, Scanner) else None
    table = {ord(written): ord(read) for written, read in (variants or {}).items()}
    lexicon = lexicons.make_lexicon(tokens, raw_text, prefixes, words or {}, table)
    scanner = stages.learn(
        text,
        treebank.paragraphs(examples),
        treebank.paragraphs(word_examples),
        lexicon,
        table,
        Respelling(respelling) if respelling else None,
        start,
        rarest,
    )
    scanner.whole_markers = whole_markers
    return Tokenizer(scanner)
