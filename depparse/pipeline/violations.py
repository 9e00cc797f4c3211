"""Where an analysis breaks the rules of Universal Dependencies, and which words may be to blame."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from depparse.models import universal_rules as rules
from depparse.models.batch import Tag
from depparse.models.label_rules import outer_tag
from depparse.sentence import base_relation
from depparse.support.types import Bools, Ints

#: The ids of the words of which one must change.
Violation: TypeAlias = tuple[int, ...]


class Node(NamedTuple):
    """One word's analysis. A list of them is indexed by word id, with ROOT first."""

    head: int
    label: str
    tag: Tag
    lemma: str
    #: Whether a space follows.
    is_spaced: bool = True


def violations(nodes: list[Node], language: str) -> list[Violation]:
    """Each breach of `models.universal_rules` in a sentence of this language."""
    relations = [base_relation(node.label) for node in nodes]
    found: list[Violation] = []
    taken: dict[tuple[int, str], int] = {}
    exempt = rules.OWN_CONVENTIONS.get(language, ())
    for word, node in enumerate(nodes[1:], 1):
        relation = relations[word]
        if relation in exempt:
            continue
        if not _has_fitting_tag(node, relation, language):
            found.append((word,))
        if relation in rules.HEAD_FIRST and word < node.head:
            found.append((word,))
        is_judged = node.head and relations[node.head] not in exempt
        if is_judged and not _suits_head(nodes, relations, word):
            found.append((word, node.head))
        if relation in rules.ROLES and not node.label.endswith(":outer"):
            first = taken.setdefault((node.head, rules.ROLES[relation]), word)
            if first != word:
                found.append((word, first))
    found += _crossing_punctuation(nodes, relations)
    return found


def crosses(heads: Ints, dependents: Ints, their_heads: Ints) -> Bools:
    """Which of some arcs cross which of a tree's, with shape (arcs, words)."""
    words = np.arange(1, len(heads))
    starts, ends = np.minimum(words, heads[1:]), np.maximum(words, heads[1:])
    left = np.minimum(dependents, their_heads)[:, None]
    right = np.maximum(dependents, their_heads)[:, None]
    starts_inside = (left < starts) & (starts < right) & (right < ends)
    crossing: Bools = starts_inside | ((starts < left) & (left < ends) & (ends < right))
    return crossing


def _has_fitting_tag(node: Node, relation: str, language: str) -> bool:
    upos = outer_tag(node.tag[0], node.tag[2])
    if relation not in rules.TAGS:
        return upos != "PUNCT"
    # Only the auxiliaries are judged as copulas, since any other lemma may be a user's own.
    if relation == "cop" and node.lemma in rules.AUXILIARIES.get(language, ()):
        return node.lemma in rules.COPULAS[language] and upos in rules.TAGS[relation]
    return upos in rules.TAGS[relation] or upos not in rules.TAGS["root"]


def _suits_head(nodes: list[Node], relations: list[str], word: int) -> bool:
    node, relation = nodes[word], relations[word]
    head, above = nodes[node.head], relations[node.head]
    if above in rules.DEPENDENTS and relation not in rules.DEPENDENTS[above]:
        if relation == "advmod" and node.tag[0] in ("ADV", "PART") and above != "punct":
            return "Polarity=Neg" in node.tag[2]
        is_possessive = above == "det" and "Poss=Yes" in head.tag[2]
        return is_possessive and relation in rules.POSSESSIVE_DEPENDENTS
    if relation == "obl" and head.tag[0] in rules.NOMINAL_TAGS and above in rules.NOMINAL_RELATIONS:
        siblings = (
            own for each, own in zip(nodes, relations, strict=True) if each.head == node.head
        )
        return not rules.SIGNS_OF_CLAUSE.isdisjoint(siblings)
    if relation == "fixed":
        return outer_tag(head.tag[0], head.tag[2]) != "PROPN"
    if relation == "goeswith":
        before = nodes[word - 1]
        is_next = word - 1 == node.head or (before.head, before.label) == (node.head, node.label)
        return is_next and before.is_spaced
    return True


def _crossing_punctuation(nodes: list[Node], relations: list[str]) -> Iterator[Violation]:
    marks = np.array([word for word, relation in enumerate(relations) if relation == "punct"], int)
    heads = np.array([node.head for node in nodes])
    crossing = crosses(heads, marks, heads[marks])
    for row in np.flatnonzero(crossing.any(axis=1)).tolist():
        mark = int(marks[row])
        arcs = (np.flatnonzero(crossing[row]) + 1).tolist()
        crossed = [word for word in arcs if not _may_cross(heads, mark, word)]
        if crossed:
            # If several arcs are crossed, no change to one of them would help.
            yield (mark, crossed[0]) if len(crossed) == 1 else (mark,)


def _may_cross(heads: Ints, mark: int, word: int) -> bool:
    """A word's arc may pass over a mark's head, within that head's own phrase.

    So it is with a stranded preposition under the arc of a question mark.
    """
    ends = word, int(heads[word])
    is_over_mark = min(ends) < mark < max(ends)
    return not is_over_mark and all(dominates(heads, heads[mark], end) for end in ends)


def dominates(heads: Ints, word: int, other: int) -> bool:
    """Whether `other` is `word` or stands under it."""
    while other > 0 and other != word:
        other = heads[other]
    return other == word
