"""Choose the text that the teacher labels for the bundled English model."""

import logging
import random
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import depparse
from depparse import Sentence, Word
from depparse.training.distillation import wording
from recipes.english.templates import GENERATED
from recipes.excerpts import Excerpt, Texts

#: The source that is the text of MASC's training trees. It alone has e-mail, blogs and tweets.
MASC = "masc"
_log = logging.getLogger("depparse")


class Source(NamedTuple):
    """A source of text: its share of the chosen words, and its credit."""

    share: int
    credit: str


_OANC = "Open American National Corpus, free for any use"
# The short stories are left out: they may still be in copyright outside the United States.
SOURCES = {
    "wikipedia": Source(13, "Wikipedia, CC BY-SA"),
    "oanc-travel": Source(5, _OANC),
    "oanc-nonfiction": Source(5, _OANC),
    "oanc-government": Source(10, _OANC),
    "oanc-science": Source(7, _OANC),
    "openstax": Source(7, "OpenStax textbooks, CC BY"),
    "stackexchange": Source(14, "Stack Exchange, CC BY-SA"),
    "wikinews": Source(5, "Wikinews, CC BY 2.5"),
    "onestop-news": Source(6, "OneStopEnglish corpus (Vajjala and Lučić 2018), CC BY-SA 4.0"),
    "us-speeches": Source(5, "Addresses of United States presidents, public domain"),
    "18f-handbook": Source(3, "18F Handbook, CC0"),
    "pratham-stories": Source(3, "Pratham Books' stories, CC BY"),
    "tatoeba": Source(8, "Tatoeba, CC BY 2.0"),
    "taskmaster-dialogue": Source(2, "Taskmaster (Byrne et al. 2019), CC BY 4.0"),
    "plos": Source(7, "PLOS articles, CC BY"),
    GENERATED: Source(2, "sentences made from templates"),
    MASC: Source(11, "MASC (Ide et al. 2008), CC BY 3.0"),
}
# The most of a source's words that go to each kind which the treebanks have too little of.
_RESERVED = {"imperative": 0.08, "question": 0.08, "dialogue": 0.08, "headline": 0.04}
# The rest are drawn at random, so that the student also sees what is usual.
_UNSURE_SHARE = 0.7
_SHORTEST, _LONGEST = 2, 60


class _Candidate(NamedTuple):
    excerpt: Excerpt
    kind: str
    doubt: float


def choose(
    texts: Texts, parser: depparse.Parser, barred: set[str], words: int, characters: int | None
) -> list[Excerpt]:
    """About `words` words, in an order of which every start has the same mixture.

    `barred` holds the `wording` of sentences to leave out. Only so many `characters` of each
    source are read.
    """
    chance, taken = random.Random(0), set(barred)
    total = sum(source.share for source in SOURCES.values())
    placed = []
    for name, source in SOURCES.items():
        found = []
        for sentence in parser.stream(texts[name][:characters], confidence=True):
            for candidate in _candidates(name, sentence, texts, chance):
                key = wording(candidate.excerpt.forms(texts))
                if key not in taken:
                    taken.add(key)
                    found.append(candidate)
        chosen = _select(found, words * source.share // total, chance)
        _log.info("%s: %d of %d sentences", name, len(chosen), len(found))
        placed += chosen
    return [excerpt for _, excerpt in sorted(placed)]


def _select(
    found: list[_Candidate], quota: int, chance: random.Random
) -> list[tuple[float, Excerpt]]:
    """About `quota` words of excerpts, each with its place, from 0 to 1, within its kind."""
    by_kind = defaultdict(list)
    for candidate in sorted(found, key=lambda each: -each.doubt):
        by_kind[candidate.kind].append(candidate.excerpt)
    groups = [_take(by_kind[kind], share * quota) for kind, share in _RESERVED.items()]
    left = quota - sum(len(excerpt.spans) for group in groups for excerpt in group)
    groups.append(_take(by_kind["plain"], _UNSURE_SHARE * left))
    usual = by_kind["plain"][len(groups[-1]) :]
    chance.shuffle(usual)
    groups.append(_take(usual, (1 - _UNSURE_SHARE) * left))
    return [((n + 0.5) / len(group), each) for group in groups for n, each in enumerate(group)]


def _take(excerpts: list[Excerpt], words: float) -> list[Excerpt]:
    taken = []
    for excerpt in excerpts:
        if words <= 0:
            break
        taken.append(excerpt)
        words -= len(excerpt.spans)
    return taken


def _candidates(
    name: str, sentence: Sentence, texts: Texts, chance: random.Random
) -> Iterator[_Candidate]:
    """The sentence, unless it is a formula or a table, and an imperative cut out of it."""
    words, text = sentence.words, sentence.text
    if sum(c.isalpha() or c == " " for c in text) < 0.75 * len(text):
        return
    excerpt = Excerpt.of(name, words, texts)
    if excerpt is None or not _SHORTEST <= len(words) <= _LONGEST:
        return
    sure = [float(word.misc.partition("LabelConfidence=")[2].split("|")[0]) for word in words]
    # Added to the length so that the shortest fragments do not come first.
    yield _Candidate(excerpt, _kind(sentence), (len(words) - sum(sure)) / (len(words) + 5))
    # A parser that misreads "Water plants" cannot find its like, but it finds "to water plants".
    for verb in words[1:-2]:
        if _opens_command(verb, sentence):
            command = excerpt._replace(spans=excerpt.spans[verb.id - 1 :], capital=True)
            rare = len(verb.form) > 4 or chance.random() < 0.3
            yield _Candidate(command, "imperative", chance.random() / (2 if rare else 20))
            break


def _opens_command(verb: Word, sentence: Sentence) -> bool:
    """Whether this is a bare verb whose phrase runs to the sentence's full stop."""
    if (verb.upos, verb.xpos, sentence[-1].form) != ("VERB", "VB", "."):
        return False
    inside = {word.id for word in sentence.subtree(verb)}
    has_object = any(word.deprel == "obj" and word.id > verb.id for word in sentence.children(verb))
    return has_object and inside.issuperset(range(verb.id, len(sentence)))


def _kind(sentence: Sentence) -> str:
    forms = [word.form for word in sentence]
    if '"' in forms or "“" in forms:
        return "dialogue"
    if forms[-1] == "?":
        return "question"
    if "Mood=Imp" in sentence.root.feats:
        return "imperative"
    return "headline" if forms[-1].isalnum() and len(forms) <= 15 else "plain"
