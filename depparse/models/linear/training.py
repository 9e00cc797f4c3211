"""One training run for all the parts of a linear model."""

import logging
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import Any, TypeAlias

import numpy as np

from depparse.errors import InputError, LimitError
from depparse.models.batch import Batch
from depparse.models.interface import Relations
from depparse.models.known import (
    arcs_to_guess,
    finished_sentences,
    tag_answers,
    with_tags,
)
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
from depparse.transitions.actions import Actions
from depparse.transitions.partial import PartialTree, complete, known_trees, projectivize_known
from depparse.transitions.pseudo_projective import LIFTED, UNSPECIFIED

_log = logging.getLogger("depparse")

#: For each sentence, its table under the tagger's own tags, and under those that are given.
_Tables: TypeAlias = Sequence[Sequence[WordTable]]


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
    the passes of the action classifier and the arc scorer. `dev` is only reported on. Each part
    learns from the values that are given, and from no others.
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
    known = tag_answers(sentences)
    tagset = TagSet.of(sentences, known.classes)
    trees = known_trees(sentences, labelled="_" not in relations.index)
    trees = [_with_allowed_labels(tree, relations) for tree in trees]
    projective = [_with_allowed_labels(projectivize_known(tree), relations) for tree in trees]
    # Some states leave no move but a right arc, even if the treebank has none.
    right_arc = [-1, 0, 1], ["_", relations.on_root[0], relations.on_words[0]]
    actions = Actions.learn([*projective, right_arc, *arcs_to_guess(projective, relations)])
    if max(tagset.parts[2], len(actions), len(relations.names)) > MAX_LINEAR_CLASSES:
        raise LimitError(
            f"the treebank has more distinct tags or labels than the {MAX_LINEAR_CLASSES:,} that a "
            "linear model can hold; are its columns in the right order?"
        )

    # Each part draws from its own generator, so that one's settings do not disturb another.
    generators = np.random.default_rng(seed % 2**64).spawn(5)
    for_tags, for_lemmas, for_actions, for_arcs, for_labels = generators
    tagger, guessed = Tagger.train(batch, tagset, known, for_tags)
    gold, tagged = known.answers, sentences
    if not known.is_whole:
        # The other parts read tags, so they get the tagger's where the treebank has none.
        gold = np.where(known.exact, gold, tagger.tag(BatchTable(batch.columns)))
        tagged = with_tags(sentences, (tagset.tags[number] for number in gold))
    batch.set_tags(tagset.columns[gold])
    lemmatizer = Lemmatizer.train(tagged, batch, gold, tagset.tags, lexicon, for_lemmas)
    tables = _taggings(batch, tagset, lemmatizer, guessed)

    arc_scorer = _train_arcs(tables, trees, epochs or arcs.EPOCHS, for_arcs)
    labeler = _train_labels(tables, trees, arc_scorer, relations, for_labels)
    examples = [
        greedy.Example(versions, np.array(tree.heads, np.int64), actions.encode(tree))
        for versions, tree in zip(tables, projective, strict=True)
        if max(tree.heads) >= 0
    ]
    parser: ActionParser
    if estimator is None:
        passes = epochs or greedy.SCHEDULE.epochs
        parser = greedy.GreedyParser.train(examples, actions, passes, for_actions)
    else:
        whole = [_guessed(each, arc_scorer, labeler, relations, actions) for each in examples]
        preset = isinstance(classifier, str)
        parser = estimators.train_parser(examples, whole, actions, estimator, preset=preset)

    name = classifier if isinstance(classifier, str) else type(classifier).__name__
    settings = {"classifier": name, "epochs": epochs, "folded_forms": True}
    if tagset.punctuation_is_leaf(sentences, gold):
        settings["punctuation_is_leaf"] = True
    model = LinearModel(relations, tagger, lemmatizer, parser, arc_scorer, labeler, settings)
    if dev and (finished := finished_sentences(dev)):
        _report_tags(model, finished)
    return model


def _with_allowed_labels(tree: PartialTree, relations: Relations) -> PartialTree:
    """Put stand-ins for the labels that the model may not give such arcs."""
    labels = list(tree.labels)
    for word, (head, label) in enumerate(zip(*tree, strict=True)):
        allowed = relations.on_root if head == 0 else relations.on_words
        if head >= 0 and label is not None and label.partition(LIFTED)[0] not in allowed:
            labels[word] = UNSPECIFIED if UNSPECIFIED in allowed else allowed[0]
    return PartialTree(tree.heads, labels)


def _train_arcs(
    tables: _Tables, trees: Sequence[PartialTree], epochs: int, rng: np.random.Generator
) -> arcs.ArcScorer:
    has_heads = [max(tree.heads) >= 0 for tree in trees]
    heads = [np.array(tree.heads, np.int64) for tree in compress(trees, has_heads)]
    return arcs.ArcScorer.train(list(compress(tables, has_heads)), heads, epochs, rng)


def _train_labels(
    tables: _Tables,
    trees: Sequence[PartialTree],
    arc_scorer: arcs.ArcScorer,
    relations: Relations,
    rng: np.random.Generator,
) -> Labeler:
    """The labeler reads a whole tree, so the arc scorer supplies the heads that are unknown."""
    _log.info("labels: training")
    has_labels = [any(tree.labels[1:]) for tree in trees]
    tables = list(compress(tables, has_labels))
    whole_trees, numbers = [], []
    for versions, tree in zip(tables, compress(trees, has_labels), strict=True):
        heads = np.array(tree.heads, np.int64)
        if not tree.has_every_head:
            heads = complete(heads, arc_scorer.score(versions[-1]), projective=False)
        whole_trees.append(heads)
        for head, label in zip(heads.tolist()[1:], tree.labels[1:], strict=True):
            allowed = relations.on_words if head else relations.on_root
            numbers.append(relations.index[label] if label and label in allowed else -1)
    return Labeler.train(tables, whole_trees, np.array(numbers), len(relations.names), rng)


def _guessed(
    example: greedy.Example,
    arc_scorer: arcs.ArcScorer,
    labeler: Labeler,
    relations: Relations,
    actions: Actions,
) -> greedy.Example:
    """Return an example with the likeliest heads and labels in place of the unknown ones."""
    if example.attaching.min() >= 0:
        return example
    words = example.versions[-1]
    heads = complete(example.heads, arc_scorer.score(words), projective=True)
    moves = actions.moves[actions.first_attaching(heads)]
    # A lifted label has no score, and nor have SHIFT and REDUCE.
    labels = np.array([relations.index.get(label, -1) for label in actions.labels])
    fits = (labels >= 0) & (actions.moves == moves[:, None])
    likeliest = np.where(fits, labeler.score(words, heads)[:, labels], -np.inf).argmax(axis=1)
    attaching = np.where(example.attaching < 0, likeliest, example.attaching)
    return greedy.Example(example.versions, heads, attaching)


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
