"""The pairs of entities in a sentence, between which a classifier may look for a relation."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from depparse.entities import entity_spans
from depparse.errors import InputError, LimitError
from depparse.formats.entities import Entity, EntityPair
from depparse.phrases import Layout
from depparse.sentence import Sentence
from depparse.support.limits import MAX_PAIRED_ENTITIES


def candidate_pairs(
    sentences: Sentence | Iterable[Sentence], types: Sequence[str] | None = None
) -> list[EntityPair]:
    """Return each two entities of each sentence, with its parse, ready for `PathFeatures`.

    With `types`, such as ``("PER", "ORG")``, a pair's `first` has the first type and its `second`
    the other, wherever they stand. Otherwise they are in the order of the text. A pair's `text` is
    its sentence's, and its `id` that sentence's ``sent_id``.
    """
    if types is not None and (isinstance(types, str) or len(types) != 2):
        raise InputError(f'types must be two types, such as ("PER", "ORG"), not {types!r:.60}')
    pairs: list[EntityPair] = []
    for sentence in [sentences] if isinstance(sentences, Sentence) else sentences:
        if not isinstance(sentence, Sentence):
            kind = type(sentence).__name__
            raise InputError(f"candidate_pairs takes sentences, as from parse, not a {kind}")
        pairs += _pairs(sentence, types)
    return pairs


def entities_to_pair(sentence: Sentence) -> tuple[str, list[Entity]]:
    """Return a sentence's text, and its entities as spans of that."""
    spans, layout = entity_spans(sentence), Layout(sentence)
    if len(spans) > MAX_PAIRED_ENTITIES:
        cause = f"it has {len(spans):,} entities to pair, past the limit of {MAX_PAIRED_ENTITIES:,}"
        raise sentence.error(cause, kind=LimitError)
    places = layout.spans
    return layout.text, [Entity(places[a - 1][0], places[b - 1][1], kind) for a, b, kind in spans]


def _pairs(sentence: Sentence, types: Sequence[str] | None) -> Iterator[EntityPair]:
    text, entities = entities_to_pair(sentence)
    name = sentence.metadata.get("sent_id")
    # An unparsed sentence is left for the features' own parser.
    parse = [sentence] if any(word.head is not None for word in sentence.words) else []
    for first, second in combinations(entities, 2):
        if types is not None and (first.type, second.type) != tuple(types):
            first, second = second, first
        if types is None or (first.type, second.type) == tuple(types):
            others = [each for each in entities if each is not first and each is not second]
            yield EntityPair(text, first, second, id=name, others=others, sentences=parse)
