"""What a treebank's labels practically never do, learned by counting.

A model labels each arc by itself, so it may give a verb two subjects, or call a noun an adverbial
modifier. The pipeline keeps to these rules when it labels a tree.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from depparse.sentence import Sentence, base_relation

SIDES = ("left", "right")
#: What it costs a label's score to break a rule. The fault may be the tag's or the dependent's, so
#: a label that the model is sure of outweighs those two. The others yield only to constraints.
WRONG_TAG, WRONG_DEPENDENT, WRONG_SIDE, REPEATED = 4.0, 6.0, 1e8, 1e10

# With fewer cases than this, the lack of an exception shows nothing.
_LEAST_CASES = 100
# The shares of exceptions that pass for slips of annotation.
_REPEAT_SHARE, _SIDE_SHARE, _TAG_SHARE = 0.005, 0.0002, 0.0005
# A rarer label joins a group if it meets the group's others under less than this share of heads.
_CLASH_SHARE = 0.05


class Rules(NamedTuple):
    """The last three list the labels that a word never has in some context."""

    #: Groups of labels, of each of which a head has one dependent at most.
    unique: list[list[str]]
    #: By the side of its head on which the word stands.
    sides: dict[str, list[str]]
    #: By the word's `outer_tag`.
    tags: dict[str, list[str]]
    #: By the label of one of its dependents.
    dependents: dict[str, list[str]] | None = None


def learn_rules(sentences: Sequence[Sentence]) -> Rules:
    """Find the rules that a treebank keeps."""
    arcs = [word for sentence in sentences for word in sentence.words if word.head]
    by_side = Counter((SIDES[word.id > (word.head or 0)], word.deprel) for word in arcs)
    by_tag = Counter((outer_tag(word.upos, word.feats), word.deprel) for word in arcs)
    by_dependent = Counter(
        (word.deprel, head.deprel)
        for sentence in sentences
        for word in sentence.words
        if word.head and (head := sentence.words[word.head - 1]).head
    )
    labels = Counter(word.deprel for word in arcs)
    return Rules(
        unique=_unique_groups(sentences),
        sides=_absent(by_side, labels, _SIDE_SHARE),
        tags=_absent(by_tag, labels, _TAG_SHARE),
        dependents=_absent(by_dependent, labels, _TAG_SHARE),
    )


def without_broken_rules(stored: dict[str, Any], sentences: Sequence[Sentence]) -> dict[str, Any]:
    """Drop those of a model's stored rules that some further trees break more than once."""
    rules = Rules(**stored)
    cases: Counter[tuple[str, str, str]] = Counter()
    repeats: Counter[int] = Counter()
    group_of = {label: number for number, group in enumerate(rules.unique) for label in group}
    for sentence in sentences:
        arcs = [(word, sentence.words[word.head - 1]) for word in sentence.words if word.head]
        for word, head in arcs:
            cases["sides", SIDES[word.id > head.id], word.deprel] += 1
            cases["tags", outer_tag(word.upos, word.feats), word.deprel] += 1
            cases["dependents", word.deprel, head.deprel] += 1
        slots = Counter((head.id, group_of[w.deprel]) for w, head in arcs if w.deprel in group_of)
        repeats.update(group for (_, group), count in slots.items() if count > 1)
    kept: dict[str, Any] = {
        kind: {
            context: [label for label in labels if cases[kind, context, label] < 2]
            for context, labels in (getattr(rules, kind) or {}).items()
        }
        for kind in ("sides", "tags", "dependents")
    }
    return {"unique": [each for n, each in enumerate(rules.unique) if repeats[n] < 2], **kept}


def outer_tag(upos: str, feats: str) -> str:
    """The UPOS that a word has towards its head: in "at least", UD gives "at" that of an adverb."""
    if "ExtPos=" not in feats:
        return upos
    return feats.partition("ExtPos=")[2].partition("|")[0]


def _absent(
    pairs: Counter[tuple[str, str]], labels: Counter[str], share: float
) -> dict[str, list[str]]:
    """For each context, the labels that chance would often put there, and the treebank does not."""
    contexts: Counter[str] = Counter()
    for (context, _), count in pairs.items():
        contexts[context] += count
    total = labels.total()
    found = {
        context: [
            label
            for label, count in sorted(labels.items())
            if count * size / total >= _LEAST_CASES / 2
            and pairs[context, label] <= share * min(count, size)
        ]
        for context, size in sorted(contexts.items())
    }
    return {context: absent for context, absent in found.items() if absent and context != "_"}


def _family(label: str) -> str:
    """Subtypes of one relation may exclude each other, and so may nominal and clausal subjects."""
    relation = base_relation(label).lower()
    return "subj" if "subj" in relation else relation


def _unique_groups(sentences: Iterable[Sentence]) -> list[list[str]]:
    heads: defaultdict[str, list[tuple[int, int]]] = defaultdict(list)
    for number, sentence in enumerate(sentences):
        for word in sentence.words:
            if word.head and word.deprel != "_":
                heads[word.deprel].append((number, word.head))
    groups: list[tuple[list[str], set[tuple[int, int]]]] = []
    for label in sorted(heads, key=lambda label: (-len(heads[label]), label)):
        own, count = set(heads[label]), len(heads[label])
        repeats = count - len(own)
        for labels, others in groups:
            clashes = repeats + len(own & others)
            tolerated = min(_CLASH_SHARE * count, _REPEAT_SHARE * (count + len(others)))
            if _family(labels[0]) == _family(label) and clashes <= tolerated:
                labels.append(label)
                others |= own
                break
        else:
            if count >= _LEAST_CASES and repeats <= _REPEAT_SHARE * count:
                groups.append(([label], own))
    return sorted(sorted(labels) for labels, _ in groups)
