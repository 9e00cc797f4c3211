"""Model-labelled sentences, from which a small model learns what a large one knows."""

import logging
import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from depparse.errors import InputError
from depparse.parser import Parser
from depparse.pipeline.batching import own_copies
from depparse.sentence import Sentence
from depparse.support.folding import fold_characters

_log = logging.getLogger("depparse")

# In unlabelled text, what runs longer than this is a table or a list more often than a sentence.
LONGEST_UNLABELLED = 80
_EXCHANGED_SHARE = 0.3


def teacher_sentences(
    teacher: Parser,
    gold: Sequence[Sentence],
    unlabelled: Iterable[Iterable[str] | Sentence] | None,
    held_out: Iterable[Sentence] | None,
    seed: int,
) -> list[Sentence]:
    """Have the teacher parse variations of `gold`, and `unlabelled`, but nothing in `held_out`."""
    check_scheme(teacher, gold, "the teacher")
    text = [] if unlabelled is None else [_forms(sentence) for sentence in own_copies(unlabelled)]
    if unlabelled is not None and not text:
        raise InputError("the unlabelled text is empty")
    seen = {_forms(sentence) for sentence in gold}
    barred = {wording(_forms(sentence)) for sentence in held_out or ()}
    candidates = dict.fromkeys([*_variations(gold, random.Random(seed)), *text])
    new = [
        forms
        for forms in candidates
        if forms not in seen and len(forms) <= LONGEST_UNLABELLED and wording(forms) not in barred
    ]
    labelled: list[Sentence] = []
    for sentence in teacher.stream(new):
        if len(labelled) % 5000 == 0:
            _log.info("the teacher has parsed %d of %d sentences", len(labelled), len(new))
        labelled.append(sentence)
    return labelled


def check_scheme(parser: Parser, gold: Sequence[Sentence], role: str) -> None:
    """Refuse a parser whose trees would teach other labels than those of `gold`."""
    known = {word.deprel for sentence in gold for word in sentence} - {"_"}
    if 2 * len(known & set(parser.model.relations.names)) < len(known):
        raise InputError(f"{role} lacks most of the treebank's labels: it has another scheme")


def wording(forms: Iterable[str]) -> str:
    """What two copies of a sentence share, whatever their case, punctuation and word breaks."""
    text = fold_characters("".join(forms)).casefold()
    return "".join(filter(str.isalnum, text)) or text


def _forms(sentence: Sentence) -> tuple[str, ...]:
    return tuple(word.form for word in sentence)


def _variations(gold: Sequence[Sentence], chance: random.Random) -> Iterator[tuple[str, ...]]:
    """Exchange some words for others that have the same tags (after Tang et al. 2019)."""
    alike = defaultdict(list)
    for sentence in gold:
        for word in sentence:
            alike[word.upos, word.xpos, word.feats].append(word.form)
    for sentence in gold:
        yield tuple(
            chance.choice(alike[word.upos, word.xpos, word.feats])
            if chance.random() < _EXCHANGED_SHARE
            else word.form
            for word in sentence
        )
