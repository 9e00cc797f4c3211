"""The lemmatizer: a classifier picks an edit script from a word's spelling and tag."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from depparse.formats.archive import Archive, Member
from depparse.models import lemmas
from depparse.models.batch import Tag
from depparse.models.lexicon import Entry, Lexicon, sound_words
from depparse.models.linear.classifier import Schedule, atomic, fit, score_all
from depparse.models.linear.templates import Templates
from depparse.models.linear.weights import Weights
from depparse.models.linear.words import BatchTable
from depparse.models.schema import Field, read
from depparse.sentence import Sentence
from depparse.support.types import Ints

_TEMPLATES = """
    w.word, w.word w.upos, w.morph, w.upos w.capital, w.upos w.shape, w.prefix2 w.morph
    w.suffix1, w.suffix2, w.suffix3, w.suffix4, w.suffix5, w.prefix3 w.upos, w.prefix5 w.upos
    w.suffix1 w.upos, w.suffix2 w.upos, w.suffix3 w.upos, w.suffix4 w.upos, w.suffix5 w.upos
    w.suffix1 w.morph, w.suffix2 w.morph, w.suffix3 w.morph, w.suffix4 w.morph
"""
SCHEDULE = Schedule(epochs=8, margin=10, dropout=0.1, most_weights=300_000)
_LEXICON = "lemmas/lexicon.json"
_MOST_SCRIPTS = 2000
_MOST_REMEMBERED = 100_000
_CHUNK = 1024  # words scored at once


class Lemmatizer:
    """`exceptions` holds each training (form, tag) whose lemma would be missed."""

    def __init__(
        self,
        scripts: list[str],
        templates: Templates,
        weights: Weights,
        exceptions: dict[tuple[str, int], str],
        tags: Sequence[Tag],
        lexicon: Lexicon | None,
    ) -> None:
        self._tags, self._lexicon = tags, lexicon
        self._scripts = scripts
        self._templates = templates
        self._weights = weights
        self._exceptions = exceptions
        self._remembered: dict[int, dict[str, str]] = defaultdict(dict)
        self._remembered_count = 0

    def lemmatize(self, batch: BatchTable, tags: Ints) -> list[str]:
        """Return a lemma for each word of a tagged batch."""
        # A full memory is replaced, not emptied, as another thread may be reading it.
        if self._remembered_count > _MOST_REMEMBERED:
            self._remembered, self._remembered_count = defaultdict(dict), 0
        known, forms, numbers = self._remembered, batch.columns.forms, tags.tolist()
        found = [known[tag].get(form, "") for form, tag in zip(forms, numbers, strict=True)]
        missing = [index for index, lemma in enumerate(found) if not lemma]
        self._remembered_count += len(missing)
        for start in range(0, len(missing), _CHUNK):
            chunk = missing[start : start + _CHUNK]
            keys = self._templates.keys(batch.table, batch.rows[chunk, None])
            scores = score_all(self._weights, keys)
            for row, best in enumerate(scores.argmax(axis=1).tolist()):
                form, tag = forms[chunk[row]], numbers[chunk[row]]
                found[chunk[row]] = known[tag][form] = (
                    known[tag].get(form)
                    or self._exceptions.get((form, tag))
                    or self._apply(self._scripts[best], form, tag)
                    or self._first_fitting(np.argsort(-scores[row], kind="stable"), form)
                )
        return found

    def _apply(self, script: str, form: str, tag: int) -> str | None:
        if self._lexicon is None:
            return lemmas.apply(script, form)
        return self._lexicon.lemma(form, self._tags[tag], script)

    def _first_fitting(self, ranking: Ints, form: str) -> str:
        candidates = (lemmas.apply(self._scripts[script], form) for script in ranking[:10])
        return next(filter(None, candidates), form)

    @classmethod
    def train(
        cls,
        sentences: Sequence[Sentence],
        batch: BatchTable,
        tags: Ints,
        names: Sequence[Tag],
        entries: Iterable[Entry],
        rng: np.random.Generator,
    ) -> "Lemmatizer | None":
        """Learn from a treebank and its batch, with gold `tags`. None if it has no lemmas."""
        sound = {id(word) for sentence in sentences for word in sound_words(sentence)}
        words = [word for sentence in sentences for word in sentence]
        items = list(zip(batch.columns.forms, tags.tolist(), strict=True))
        seen: dict[tuple[str, int], Counter[str]] = defaultdict(Counter)
        for item, word in zip(items, words, strict=True):
            if word.lemma != "_" and id(word) in sound:
                seen[item][word.lemma] += 1
        if not seen:
            return None
        # Each form counts once, since rare words are the best guide to unknown ones.
        wanted = {item: counts.most_common(1)[0][0] for item, counts in seen.items()}
        edits = [lemmas.script(form, lemma) for (form, _), lemma in wanted.items()]
        scripts = [script for script, _ in Counter(edits).most_common(_MOST_SCRIPTS)]
        numbers = {script: number for number, script in enumerate(scripts)}
        gold = np.array([numbers.get(edit, -1) for edit in edits])
        rows = dict(zip(items, batch.rows.tolist(), strict=True))
        templates = Templates(_TEMPLATES, ["w"])
        keys = templates.keys(batch.table, np.array([[rows[item]] for item in wanted], np.int64))
        weights = fit(keys, gold, np.flatnonzero(gold >= 0), atomic(len(scripts)), SCHEDULE, rng)
        lexicon = Lexicon.learn(sentences, entries)
        guesses = cls(scripts, templates, weights, {}, names, lexicon).lemmatize(batch, tags)
        exceptions = {
            item: wanted[item]
            for item, guess in zip(items, guesses, strict=True)
            if wanted.get(item, guess) != guess
        }
        return cls(scripts, templates, weights, exceptions, names, lexicon)

    def store(self) -> dict[str, Member]:
        """Return the archive members."""
        return {
            "lemmas/scripts.json": self._scripts,
            "lemmas/templates.json": self._templates.text,
            "lemmas/exceptions.json": [[*item, lemma] for item, lemma in self._exceptions.items()],
            **({_LEXICON: self._lexicon.store()} if self._lexicon else {}),
            **self._weights.store("lemmas"),
        }

    @classmethod
    def load(cls, archive: Archive, tags: Sequence[Tag]) -> "Lemmatizer | None":
        """Read what `store` gave, if the archive has it."""
        if "lemmas/scripts.json" not in archive:
            return None
        scripts = read(list[str], archive.json("lemmas/scripts.json"), "scripts")
        for script in scripts:
            read(list[Field], script.split("\t"), "scripts")
            lemmas.apply(script, "word")  # raises now, not in mid-parse, if it is malformed
        stored = read(
            list[tuple[str, int, Field]], archive.json("lemmas/exceptions.json"), "lemmas"
        )
        exceptions = {(form, tag): lemma for form, tag, lemma in stored}
        templates = Templates(archive.json("lemmas/templates.json"), ["w"])
        weights = Weights.load(archive, "lemmas", len(scripts))
        lexicon = Lexicon.load(archive.json(_LEXICON)) if _LEXICON in archive else None
        return cls(scripts, templates, weights, exceptions, tags, lexicon)
