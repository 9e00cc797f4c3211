"""The repairing step: the cheapest changes that make an analysis keep UD's rules.

Tags, heads and labels are chosen one after another, so they may contradict each other. For each
violation, the words that may be to blame try their next best tags, labels and heads. The change
that costs the model least is made, if it leaves fewer violations.
"""

from collections.abc import Iterator
from operator import itemgetter
from typing import TypeAlias

import numpy as np

from depparse.models.interface import Prediction, Relations
from depparse.pipeline.filling import with_feature
from depparse.pipeline.labelling import LabelledTree
from depparse.pipeline.violations import Node, Violation, crosses, dominates, violations
from depparse.sentence import Sentence, base_relation
from depparse.support.limits import MAX_REPAIRS
from depparse.support.types import Floats, Ints

#: The loss in score, a word's id, and its new analysis.
_Change: TypeAlias = tuple[float, int, Node]

_MOST_LABELS, _MOST_HEADS = 6, 4
# Where they disagree, the tag is wrong more often than the label, though it scores as high.
_TAG_WEIGHT = 0.1
# And of two arcs that cross, that of a punctuation mark is mostly the right one.
_PUNCTUATION_COST = 3.0
# The part of speech that a fixed expression has as a whole, by its relation.
_OUTER_TAGS = {"advmod": "ADV", "case": "ADP", "cc": "CCONJ", "det": "DET", "mark": "SCONJ"}


def repair(
    sentence: Sentence,
    prediction: Prediction,
    tree: LabelledTree,
    relations: Relations,
    language: str,
    *,
    move: bool = True,
) -> tuple[Prediction, LabelledTree]:
    """Return the mended tags and tree. Heads change only if they may `move`, and cross no arc."""
    spaced = ("SpaceAfter=No" not in word.misc for word in sentence.words)
    columns = tree.heads[1:].tolist(), tree.deprels[1:], prediction.tags, prediction.lemmas, spaced
    nodes = [Node(-1, "", ("", "", ""), ""), *map(Node, *columns)]
    found = violations(nodes, language)
    if not found:
        return prediction, tree
    hopeless: set[Violation] = set()
    for _ in range(MAX_REPAIRS):
        violation = next((each for each in found if each not in hopeless), None)
        if violation is None:
            break
        changes = _changes(nodes, violation, prediction, relations, move)
        for _, word, node in sorted(changes, key=itemgetter(0)):
            changed = [*nodes[:word], node, *nodes[word + 1 :]]
            left = violations(changed, language)
            if len(left) < len(found):
                nodes, found = changed, left
                break
        else:
            hopeless.add(violation)
    _, deprels, tags, lemmas, _ = map(list, zip(*nodes, strict=True))
    heads = np.array([tree.heads[0], *(node.head for node in nodes[1:])])
    mended = prediction._replace(tags=tags[1:], lemmas=lemmas[1:])
    return mended, LabelledTree(heads, [tree.deprels[0], *deprels[1:]])


def _changes(
    nodes: list[Node], words: Violation, prediction: Prediction, relations: Relations, move: bool
) -> Iterator[_Change]:
    heads = np.array([node.head for node in nodes])
    for word in words:
        node = nodes[word]
        readings = prediction.readings(word - 1) if prediction.readings else []
        for tag, lemma, score in readings:
            cost = _TAG_WEIGHT * (readings[0].score - score)
            yield cost, word, node._replace(tag=tag, lemma=lemma)
        outer = _OUTER_TAGS.get(base_relation(node.label))
        if readings and outer and any((n.head, n.label) == (word, "fixed") for n in nodes):
            feats = with_feature(node.tag[2], "ExtPos", outer)
            yield 0.0, word, node._replace(tag=(*node.tag[:2], feats))
        if node.head == 0:
            continue
        arcs = prediction.scorer.arcs()[:, word]
        own = _label_scores(prediction, heads, word, node.head, relations)
        before = own[relations.index[node.label]]
        for head in [node.head, *(_other_heads(heads, word, arcs) if move else ())]:
            scores = _label_scores(prediction, heads, word, head, relations)
            moving = arcs[node.head] - arcs[head] + _PUNCTUATION_COST * (node.tag[0] == "PUNCT")
            for label in np.argsort(-scores, kind="stable")[:_MOST_LABELS].tolist():
                if scores[label] > -np.inf:
                    changed = node._replace(head=head, label=relations.names[label])
                    yield float(moving + before - scores[label]), word, changed


def _label_scores(
    prediction: Prediction, heads: Ints, word: int, head: int, relations: Relations
) -> Floats:
    """The log-probability of each label, if `word` hung from `head`."""
    heads = heads.copy()
    heads[word] = head
    scores: Floats = prediction.scorer.labels(heads)[word].astype(np.float64) + relations.mask[1]
    return np.asarray(scores - np.logaddexp.reduce(scores))


def _other_heads(heads: Ints, word: int, arcs: Floats) -> list[int]:
    """The best other words to hang a word from, with no cycle and no crossing arc."""
    others = np.arange(1, len(heads))
    others = others[~crosses(heads, np.full(len(others), word), others).any(axis=1)]
    found = []
    for head in others[np.argsort(-arcs[others], kind="stable")].tolist():
        if head != heads[word] and not dominates(heads, word, head):
            found.append(head)
        if len(found) == _MOST_HEADS:
            break
    return found
