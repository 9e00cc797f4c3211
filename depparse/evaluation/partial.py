"""Which words of an unfinished gold standard can be scored, metric by metric."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence

from depparse.evaluation.alignment import Layout
from depparse.sentence import Sentence

#: For each word of a treebank, whether something holds of it.
Mask = list[bool]

# So many words in a row do not all lack a value by accident.
_WHOLE_SENTENCE = 5


def given_columns(sentences: Sequence[Sentence]) -> dict[str, Mask]:
    """Return, for each column, the words that have a value in it."""
    words = [word for sentence in sentences for word in sentence]
    return {
        "LEMMA": [word.lemma != "_" or (word.form == "_" and word.upos != "_") for word in words],
        "UPOS": [word.upos != "_" for word in words],
        "XPOS": [word.xpos != "_" for word in words],
        "FEATS": [given for sentence in sentences for given in _features_given(sentence)],
        "HEAD": [word.head is not None for word in words],
        "DEPREL": [word.deprel != "_" for word in words],
    }


def _features_given(sentence: Sentence) -> Mask:
    """In FEATS, ``_`` can mean "none". It does for a tagged word beside one that has features."""
    has_features = any(word.feats != "_" for word in sentence)
    has_tags = any(word.upos != "_" for word in sentence)
    return [w.feats != "_" or (has_features and (w.upos != "_" or not has_tags)) for w in sentence]


def has_gaps(given: Mapping[str, Mask]) -> list[str]:
    """Return those of UPOS and DEPREL that only some words have.

    Finished treebanks do leave gaps in the other columns, and may lack a whole one.
    """
    return [name for name in ("UPOS", "DEPREL") if any(given[name]) and not all(given[name])]


def is_unfinished(sentences: Sequence[Sentence], given: Mapping[str, Mask]) -> bool:
    """Whether some heads are unset, or whole sentences lack a column that the others have.

    Single gaps are not enough, so that a finished treebank's scores stay the official scorer's.
    """
    if not all(given["HEAD"]):
        return any(map(any, given.values()))
    return any(
        len(sentence) >= _WHOLE_SENTENCE and all(getattr(w, name.lower()) == "_" for w in sentence)
        for name in has_gaps(given)
        for sentence in sentences
    )


def scorable_words(sentences: Sequence[Sentence], given: Mapping[str, Mask]) -> dict[str, Mask]:
    """Return, for each metric, the gold words that have all that it compares."""
    arcs = both(given["HEAD"], given["DEPREL"]) if any(given["DEPREL"]) else given["HEAD"]
    morphology = both(given["UPOS"], given["FEATS"])
    # MLAS also compares a word's function words, which only a finished sentence shows.
    finished: Mask = []
    for sentence in sentences:
        own = slice(len(finished), len(finished) + len(sentence))
        finished += [all(arcs[own]) and all(morphology[own])] * len(sentence)
    return {
        "UPOS": given["UPOS"],
        "XPOS": given["XPOS"],
        "UFeats": given["FEATS"],
        "AllTags": both(morphology, given["XPOS"]),
        "Lemmas": given["LEMMA"],
        "UAS": given["HEAD"],
        "LAS": arcs,
        "CLAS": arcs,
        "MLAS": finished,
        "BLEX": both(arcs, given["LEMMA"]),
    }


def counterparts(gold: Layout, system: Layout, pairs: Sequence[tuple[int, int]]) -> list[int]:
    """Return for each word of the system its gold partner, or else the gold word at its start."""
    partner = {s: g for g, s in pairs}
    starts = [start for start, _ in gold.spans]
    return [
        partner[word] if word in partner else bisect_right(starts, start) - 1
        for word, (start, _) in enumerate(system.spans)
    ]


def both(first: Mask, second: Mask) -> Mask:
    """Return the words that are in both masks."""
    return [one and other for one, other in zip(first, second, strict=True)]


def describe(unset: Mapping[str, int], words: int) -> str:
    """Say how much is scored, given the number of words that lack each column."""
    parts = [
        f"{column} for {words - count:,}" if count < words else f"no {column}"
        for column, count in unset.items()
    ]
    return f"only what it gives is scored: of {words:,} words, it has {', '.join(parts)}"
