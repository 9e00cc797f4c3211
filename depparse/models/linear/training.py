"""One training run for all the parts of a linear model."""

import logging
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from depparse.errors import InputError, LimitError
from depparse.models.batch import Batch
from depparse.models.interface import Relations
from depparse.models.lexicon import Entry
from depparse.models.linear import arcs, greedy
from depparse.models.linear.labeler import Labeler
from depparse.models.linear.lemmatizer import Lemmatizer
from depparse.models.linear.prediction import ActionParser, LinearModel
from depparse.models.linear.tagger import Tagger
from depparse.models.linear.tagset import TagSet
from depparse.models.linear.words import BatchTable, WordTable
from depparse.sentence import Sentence
from depparse.support.limits import MAX_LINEAR_CLASSES
from depparse.support.types import Ints
from depparse.transitions import projectivize
from depparse.transitions.actions import Actions
from depparse.transitions.pseudo_projective import LIFTED, UNSPECIFIED

_log = logging.getLogger("depparse")


def train(
    sentences: Sequence[Sentence],
    dev: Sequence[Sentence] | None,
    *,
    seed: int,
    classifier: Any = "perceptron",
    epochs: int | None = None,
    lexicon: Iterable[Entry] = (),
) -> LinearModel:
    """Train a tagger, a lemmatizer, an action classifier, an arc scorer and a labeler.

    `classifier` is "perceptron", "svm", "logistic" or a scikit-learn classifier. `epochs` counts
    the passes of the action classifier and the arc scorer. `dev` is only reported on.
    """
    if epochs is not None and epochs < 1:
        raise InputError(f"epochs must be at least 1, not {epochs}")
    estimator = None
    if not isinstance(classifier, str) or classifier != "perceptron":
        from depparse.models.linear import (
            estimators,  # scikit-learn takes a second to import
        )

        estimator = estimators.make_estimator(classifier, seed, epochs)

    batch, relations = BatchTable(Batch.of(sentences)), Relations.of(sentences)
    tagset = TagSet.of(sentences)
    trees = [np.array(sentence.heads(), np.int64) for sentence in sentences]
    labels = [
        _allowed_labels(heads.tolist(), ["_", *(word.deprel for word in sentence)], relations)
        for heads, sentence in zip(trees, sentences, strict=True)
    ]
    projective = [projectivize(h.tolist(), d) for h, d in zip(trees, labels, strict=True)]
    projective = [(h, _allowed_labels(h, d, relations)) for h, d in projective]
    # Some states leave no move but a right arc, even if the treebank has none.
    right_arc = [-1, 0, 1], ["_", relations.on_root[0], relations.on_words[0]]
    actions = Actions.learn([*projective, right_arc])
    if max(tagset.parts[2], len(actions), len(relations.names)) > MAX_LINEAR_CLASSES:
        raise LimitError(
            f"the treebank has more distinct tags or labels than the {MAX_LINEAR_CLASSES:,} that a "
            "linear model can hold; are its columns in the right order?"
        )

    # Each part draws from its own generator, so that one's settings do not disturb another.
    rngs = iter(np.random.default_rng(seed % 2**64).spawn(5))
    tagger, guessed = Tagger.train(batch, tagset, next(rngs))
    gold = tagset.encode(batch.columns.tags)
    batch.set_tags(tagset.columns[gold])
    lemmatizer = Lemmatizer.train(sentences, batch, gold, tagset.tags, lexicon, next(rngs))
    tables = _taggings(batch, tagset, lemmatizer, guessed)

    examples = [
        greedy.Example(versions, np.array(tree[0], np.int64), actions.encode(tree))
        for versions, tree in zip(tables, projective, strict=True)
    ]
    parser: ActionParser
    rng = next(rngs)
    if estimator is None:
        parser = greedy.GreedyParser.train(examples, actions, epochs or greedy.SCHEDULE.epochs, rng)
    else:
        preset = isinstance(classifier, str)
        parser = estimators.train_parser(examples, actions, estimator, preset=preset)

    arc_scorer = arcs.ArcScorer.train(tables, trees, epochs or arcs.EPOCHS, next(rngs))
    _log.info("labels: training")
    numbers = np.array([relations.index[label] for each in labels for label in each[1:]])
    labeler = Labeler.train(tables, trees, numbers, len(relations.names), next(rngs))

    name = classifier if isinstance(classifier, str) else type(classifier).__name__
    settings = {"classifier": name, "epochs": epochs, "folded_forms": True}
    model = LinearModel(relations, tagger, lemmatizer, parser, arc_scorer, labeler, settings)
    if dev:
        _report_tags(model, dev)
    return model


def _allowed_labels(heads: list[int], deprels: list[str], relations: Relations) -> list[str]:
    """The labels from ROOT on, with stand-ins for those that the model may not give such arcs."""
    labels = ["_"]
    for head, label in zip(heads[1:], deprels[1:], strict=True):
        allowed = relations.on_root if head == 0 else relations.on_words
        stand_in = UNSPECIFIED if UNSPECIFIED in allowed else allowed[0]
        labels.append(label if label.partition(LIFTED)[0] in allowed else stand_in)
    return labels


def _report_tags(model: LinearModel, dev: Sequence[Sentence]) -> None:
    right = []
    for sentence, own in zip(dev, model.predict(Batch.of(dev, retag=True)), strict=True):
        for word, (upos, xpos, feats), lemma in zip(sentence, own.tags, own.lemmas, strict=True):
            right.append(
                (word.upos == upos, word.xpos == xpos, word.feats == feats, word.lemma == lemma)
            )
    _log.info("dev, tags: UPOS %.2f, XPOS %.2f, FEATS %.2f, lemmas %.2f", *100 * np.mean(right, 0))


def _taggings(
    batch: BatchTable, tagset: TagSet, lemmatizer: Lemmatizer | None, guessed: Ints
) -> list[list[WordTable]]:
    """Return the tables of each sentence that the parsers take turns to learn from.

    They will meet both the tagger's own tags and tags given by the user, so they see both.
    """
    batch.set_lemmas(batch.columns.lemmas)
    with_gold = [words.copy() for words in batch.split()]
    batch.set_tags(tagset.columns[guessed])
    if lemmatizer:
        batch.set_lemmas(lemmatizer.lemmatize(batch, guessed))
    return [[own, gold] for own, gold in zip(batch.split(), with_gold, strict=True)]
