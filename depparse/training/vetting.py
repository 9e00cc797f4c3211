"""What training makes sure of before it starts, so that no run fails after an hour's work."""

import logging
import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from depparse.checks.findings import File, Finding
from depparse.checks.repeats import find_repeats
from depparse.checks.treebanks import check
from depparse.errors import InputError, warn
from depparse.evaluation.conventions import check_heads
from depparse.models.known import known_columns
from depparse.sentence import Sentence, check_length

_log = logging.getLogger("depparse")

_COLUMNS = ("LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL")
_SHOWN_OF_A_KIND = 5
# A lemma is a placeholder if it stands for this share of the distinct words, and for so many. For
# one without a letter or a digit, half as many are enough, or else that share.
_PLACEHOLDER_SHARE, _PLACEHOLDER_WORDS = 0.2, 20


def vetted(sentences: Iterable[Sentence], role: str) -> list[Sentence]:
    """Return the "training" or "dev" sentences, with placeholders unset. Refuse a broken tree."""
    if isinstance(sentences, str | os.PathLike):
        raise InputError(f"the {role} data must be sentences: give depparse.read(path)")
    trees = list(sentences)
    for sentence in trees:
        if not isinstance(sentence, Sentence) or not sentence.words:
            raise InputError(f"the {role} data holds {sentence!r:.60}, which is not a tree")
        check_length(sentence)
        check_heads(sentence, complete=False)
    if not trees:
        raise InputError(f"the {role} data holds no sentences")
    if not any(map(has_heads, trees)):
        raise trees[0].error(f"word 1 has no HEAD, and nor has any other word of the {role} data")
    return _without_placeholders(trees)


def has_heads(sentence: Sentence) -> bool:
    """Whether any word has a head."""
    return any(word.head is not None for word in sentence.words)


def _without_placeholders(sentences: list[Sentence]) -> list[Sentence]:
    """Some tools write ``--`` or ``<unknown>`` where they have no lemma."""
    forms_of = defaultdict(set)
    for sentence in sentences:
        for word in sentence.words:
            if word.form.isalpha():
                forms_of[word.lemma].add(word.form.lower())
    many = _PLACEHOLDER_SHARE * len(set().union(*forms_of.values()))
    forms_of.pop("_", None)

    def is_placeholder(lemma: str) -> bool:
        if any(map(str.isalnum, lemma)):
            return len(forms_of[lemma]) >= max(_PLACEHOLDER_WORDS, many)
        return len(forms_of[lemma]) >= max(2, min(_PLACEHOLDER_WORDS / 2, many))

    for lemma in filter(is_placeholder, forms_of):
        sentences = [sentence.copy() for sentence in sentences]
        uses = [(each, word) for each in sentences for word in each if word.lemma == lemma]
        sentence, word = uses[0]
        cause = f"{len(uses):,} unrelated words have the lemma {lemma[:40]!r}"
        warn(str(sentence.error(f"{cause}, so it is taken as a placeholder, and unset", word.id)))
        for _, word in uses:
            word.lemma = "_"
    return sentences


def warn_of_findings(gold: Sequence[Sentence], dev: Sequence[Sentence]) -> None:
    """Run the checks of `depparse.check`, and warn of the first few findings of each kind."""
    by_kind: dict[str, list[Finding]] = defaultdict(list)
    for finding in check(gold, dev) if dev else check(gold):
        by_kind[finding.kind].append(finding)
    for kind, findings in by_kind.items():
        if kind in ("repeated", "shared"):
            continue
        for finding in findings[:_SHOWN_OF_A_KIND]:
            warn(str(finding))
        if (more := len(findings) - _SHOWN_OF_A_KIND) > 0:
            warn(f"and {more:,} more of the kind {kind!r}, which `depparse check` lists")

    files = [File("the training data", list(gold)), File("the dev data", list(dev))]
    if repeated := list(find_repeats(files[:1])):
        warn(f"{_counted(repeated, len(gold), 'training')} repeat an earlier one{_first(repeated)}")
    if shared := [finding for finding in find_repeats(files) if finding.kind == "shared"]:
        cause = "are shared with the training data, so the dev scores are too high"
        warn(f"{_counted(shared, len(dev), 'dev')} {cause}{_first(shared)}")


def _counted(findings: Sequence[Finding], total: int, role: str) -> str:
    return f"{len(findings):,} of the {total:,} {role} sentences"


def _first(findings: Sequence[Finding]) -> str:
    source, line = findings[0].source, findings[0].line
    return f"; the first is at {source}:{line}" if source and line else ""


def given_words(sentences: Sequence[Sentence]) -> dict[str, int]:
    """Count, for each column, the words that training can learn it from, and log that."""
    counts = Counter({name: sum(mask) for name, mask in known_columns(sentences).items()})
    words = sum(map(len, sentences))
    parts = (f"{name} {counts[name]:,} ({100 * counts[name] // words}%)" for name in _COLUMNS)
    _log.info("given, of %s words: %s", f"{words:,}", ", ".join(parts))
    return {name: counts[name] for name in _COLUMNS}
