"""What each contender made of the gold words: a model's decoders, or another parser's file."""

import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module

import numpy as np

from depparse.comparison.gold import Gold, crossing_words
from depparse.errors import warn
from depparse.evaluation.alignment import Layout, align
from depparse.evaluation.conventions import check_heads, relation
from depparse.parser import Parser
from depparse.pipeline.decoding import DECODERS, decode_batch
from depparse.pipeline.filling import fill_tags, fill_tree
from depparse.pipeline.labelling import LabelledTree, label_batch
from depparse.pipeline.margins import stored_margin
from depparse.sentence import Sentence, Word
from depparse.support.types import Bools, Ints

#: The head of a gold word that a system lacks, left unattached, or attached outside the sentence.
NO_HEAD = -1


@dataclass(slots=True)
class Run:
    """One contender's analysis of each gold word, and the CPU seconds that it took, if known."""

    heads: Ints
    labels: list[str]  # as they are scored
    tags: list[str]
    crossing: Bools
    head_right: Bools
    both_right: Bools
    decoding_seconds: float | None = None
    total_seconds: float | None = None


def run_system(gold: Gold, name: str, sentences: Sequence[Sentence]) -> Run:
    """Lay a parser's output over the gold words. It may have cut the text differently."""
    for sentence in sentences:
        check_heads(sentence, complete=False)
    system = Layout(sentences)
    partner = {s: g for g, s in align(gold, system)}
    if len(partner) != len(gold.words) or len(partner) != len(system.words):
        warn(
            f"{name} has other words than the gold standard: {len(gold.words) - len(partner):,} "
            "gold words have no match and count as wrong, so its scores are the recall of `eval`"
        )
    if missing := sum(word.head is None for word in system.words):
        warn(f"{missing:,} words of {name} have no HEAD, and count as wrongly attached")

    heads = np.full(len(gold.words), NO_HEAD)
    for sentence, first in zip(sentences, system.first_words, strict=True):
        for number, word in enumerate(sentence, first):
            if number not in partner or word.head is None:
                continue
            g, head = partner[number], partner.get(first + word.head - 1)
            if word.head == 0:
                heads[g] = 0
            elif head is not None and gold.sentence_of[head] == gold.sentence_of[g]:
                heads[g] = gold.positions[head]
    words = [Word(0, "")] * len(gold.words)
    crossing = np.zeros(len(gold.words), bool)
    for number, crosses in enumerate(crossing_words(sentences).tolist()):
        if number in partner:
            words[partner[number]], crossing[partner[number]] = system.words[number], crosses
    return _judged(gold, words, heads, crossing)


def run_decoders(gold: Gold, parser: Parser, *, gold_tags: bool) -> dict[str, Run]:
    """Run the model once over the gold words, and every decoder over its scores."""
    relations, margin = parser.model.relations, stored_margin(parser.info, parser.model.kind)
    # Kernels are loaded on first use, which is no part of a decoder's speed. Until numba is
    # imported, so short a sentence would be interpreted, and load none.
    import_module("numba")
    for _, [warm] in parser._predicted([["a", "b"]], retag=True):
        for name in DECODERS:
            decode_batch([warm.scorer], name)

    clock = _Clock()
    tagged: list[Sentence] = []
    trees: dict[str, list[LabelledTree]] = {name: [] for name in DECODERS}
    with clock.timing("model"):
        for group, predictions in parser._predicted(gold.sentences, retag=not gold_tags):
            scorers = [each.scorer for each in predictions]
            with clock.timing("arcs"):  # A scorer keeps them, so no decoder is charged for them.
                for scorer in scorers:
                    scorer.arcs()
            for name in DECODERS:
                with clock.timing(name):
                    decoded = decode_batch(scorers, name, margin=margin)
                    trees[name] += label_batch(predictions, decoded, relations)
            for sentence, prediction in zip(group, predictions, strict=True):
                fill_tags(sentence, prediction)
            tagged += group

    runs = {}
    for name in DECODERS:
        parses = list(map(fill_tree, tagged, trees[name]))
        words = [word for sentence in parses for word in sentence]
        heads = np.concatenate([tree.heads[1:] for tree in trees[name]])
        run = runs[name] = _judged(gold, words, heads, crossing_words(parses))
        run.decoding_seconds = clock.seconds[name]
        run.total_seconds = clock.seconds["model"] + clock.seconds[name]
        if name != "arc-eager":
            run.total_seconds += clock.seconds["arcs"]
    return runs


def _judged(gold: Gold, words: Sequence[Word], heads: Ints, crossing: Bools) -> Run:
    labels = [relation(word, gold.subtypes) if gold.labelled else "_" for word in words]
    label_right = [a == b for a, b in zip(labels, gold.labels, strict=True)]
    head_right = heads == gold.heads
    tags = [word.xpos if word.upos == "_" else word.upos for word in words]
    return Run(heads, labels, tags, crossing, head_right, head_right & label_right)


class _Clock:
    """CPU time by task. Time in an inner task is not charged to the outer one."""

    def __init__(self) -> None:
        self.seconds: defaultdict[str, float] = defaultdict(float)

    @contextmanager
    def timing(self, task: str) -> Iterator[None]:
        start = time.thread_time() - sum(self.seconds.values())
        yield
        self.seconds[task] += time.thread_time() - sum(self.seconds.values()) - start
