"""What is surely wrong in a sentence that could be read. An unset value never is."""

import unicodedata
from collections.abc import Iterator, Sequence
from operator import attrgetter

from depparse.checks.findings import File, Finding, place_of
from depparse.sentence import Sentence, Word, base_relation, words_on_cycles
from depparse.word_lists.tagsets import UNIVERSAL_TAGS

_ID, _HEAD, _DEPREL = map(attrgetter, ("id", "head", "deprel"))
_LONGEST_CYCLE_SHOWN = 10


def find_faults(file: File) -> Iterator[Finding]:
    """Yield the faults of each sentence of a file."""
    first_with_id: dict[str, int] = {}
    labels_roots = _labels_roots(file.sentences)
    for position, sentence in enumerate(file.sentences):
        metadata = sentence.metadata
        if name := metadata.get("sent_id"):
            first = first_with_id.setdefault(name, position)
            if first != position:
                cause = f"its sent_id is also that of {place_of(file.sentences[first], first)}"
                yield Finding.of("id", sentence.error(cause))
        if fault := _numbering(sentence):
            yield fault
            continue
        yield from _tree(sentence, labels_roots)
        if text := metadata.get("text"):
            yield from _text(sentence, text)


def _numbering(sentence: Sentence) -> Finding | None:
    """The reader refuses these, but a program can make them."""
    if not sentence.words:
        return Finding.of("format", sentence.error("it has no words"))
    if list(map(_ID, sentence.words)) == list(range(1, len(sentence.words) + 1)):
        return None
    number, word = next((n, word) for n, word in enumerate(sentence, 1) if word.id != n)
    return Finding.of("id", sentence.error(f"word {number} has the ID {word.id}", number))


def _labels_roots(sentences: Sequence[Sentence]) -> bool:
    """Whether a treebank keeps the label ``root`` for its roots, as UD does. Its start shows it."""
    labels = [word.deprel for each in sentences[:100] for word in each.words if word.head == 0]
    return 2 * labels.count("root") >= len(labels) - labels.count("_") and "root" in labels


def _tree(sentence: Sentence, labels_roots: bool) -> Iterator[Finding]:
    words = sentence.words
    heads = [0, *map(_HEAD, words)]
    roots = heads.count(0) - 1
    has_no_root = not roots and None not in heads
    if None in heads or min(heads) < 0 or max(heads) > len(words):
        # A climb ends at an unset or impossible head, as it does at the root.
        for word in words:
            if word.head is not None and not 0 <= word.head <= len(words):
                cause = f"word {word.id} has HEAD {word.head}, but the last word is {len(words)}"
                yield Finding.of("head", sentence.error(cause, word.id))
                heads[word.id] = 0
        heads = [head or 0 for head in heads]
    for cycle in _cycles(heads):
        yield Finding.of("cycle", sentence.error(_described(cycle), cycle[0]))
    if has_no_root:
        yield Finding.of("root", sentence.error("it has no root: no word has HEAD 0"))

    labels = list(map(_DEPREL, words))
    if roots == 1 == labels.count("root") and words[labels.index("root")].head == 0:
        return
    if roots > 1 and (labels_roots or not _is_conllx(sentence)):
        first, *others = (word for word in words if word.head == 0)
        for word in others:
            cause = f"word {word.id} is a second root: word {first.id} has HEAD 0 too"
            yield Finding.of("root", sentence.error(cause, word.id))
    elif roots == 1 and labels_roots:
        for word in filter(_is_mislabelled, words):
            cause = f"word {word.id} has HEAD {word.head} and the label {word.deprel[:40]!r}"
            cause += ", but HEAD 0 and the label 'root' go together"
            yield Finding.of("root", sentence.error(cause, word.id))


def _is_conllx(sentence: Sentence) -> bool:
    """CoNLL-X allows several roots. It has no comments, and each treebank has tags of its own."""
    return not sentence.comments and not {word.upos for word in sentence} <= UNIVERSAL_TAGS | {"_"}


def _is_mislabelled(word: Word) -> bool:
    if word.head is None or word.deprel == "_":
        return False
    return (word.head == 0) != (base_relation(word.deprel) == "root")


def _cycles(heads: Sequence[int]) -> Iterator[list[int]]:
    """Yield the words of each cycle, from its first word up."""
    for node in words_on_cycles(heads):
        cycle = [node]
        while heads[cycle[-1]] != node:
            cycle.append(heads[cycle[-1]])
        first = cycle.index(min(cycle))
        yield cycle[first:] + cycle[:first]


def _described(cycle: list[int]) -> str:
    if len(cycle) == 1:
        return f"word {cycle[0]} is its own head, which is a cycle"
    steps = [str(word) for word in cycle[:_LONGEST_CYCLE_SHOWN]]
    if len(cycle) > _LONGEST_CYCLE_SHOWN:
        steps.append("…")
    return f"the heads form a cycle: {' → '.join(steps)} → {cycle[0]}"


def _text(sentence: Sentence, text: str) -> Iterator[Finding]:
    tokens = sentence.tokens if sentence.multiword_tokens else sentence.words
    spelled = "".join([t.form if "SpaceAfter=No" in t.misc else t.form + " " for t in tokens])
    if spelled.split() == text.split():
        return
    rest = _letters(text)
    spacing = any("SpaceAfter=No" in token.misc for token in tokens)
    if _letters(spelled) == rest:
        # A sentence with no SpaceAfter at all has not had its spaces annotated.
        if spacing and (found := _first_difference(_composed(spelled), _composed(text))):
            cause = f"by SpaceAfter the words spell {found[0]!r}, but the text has {found[1]!r}"
            yield Finding.of("spacing", sentence.error(cause))
        return
    done = 0
    for token in tokens:
        form = _letters(token.form)
        if not rest.startswith(form, done):
            there = f"has {_from(text, done)!r}" if done < len(rest) else "has ended"
            cause = f"the words do not spell the text, which {there} at {token.form[:40]!r}"
            number = token.id if isinstance(token, Word) else token.first
            yield Finding.of("text", sentence.error(cause, number))
            return
        done += len(form)
    cause = f"the words do not spell the text, which goes on with {_from(text, done)!r}"
    yield Finding.of("text", sentence.error(cause, len(sentence)))


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _letters(text: str) -> str:
    """Text without its spaces, and with accents apart from their letters, however it was typed."""
    return "".join(unicodedata.normalize("NFD", text).split())


def _from(text: str, letters: int) -> str:
    """A little of the text, after so many of its `_letters`."""
    decomposed = unicodedata.normalize("NFD", text)
    places = [place for place, character in enumerate(decomposed) if not character.isspace()]
    return _composed(decomposed[places[letters] :])[:20]


def _first_difference(first: str, second: str) -> tuple[str, str] | None:
    """The first pieces between spaces in which two texts differ."""
    pairs = zip(first.split(), second.split(), strict=False)
    return next(((left[:40], right[:40]) for left, right in pairs if left != right), None)
