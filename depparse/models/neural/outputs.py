"""The tagger's classes, and the way from its scores to a word's columns."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from depparse.models import lemmas
from depparse.models.batch import UNTAGGED, Batch, Tag, completed
from depparse.models.interface import Reading
from depparse.models.lemmatizing.homographs import HOMOGRAPHS, lemma_in_context
from depparse.models.lexicon import Entry, Lexicon, sound_words
from depparse.models.schema import Field, read
from depparse.models.universal_rules import AUXILIARIES
from depparse.sentence import Sentence
from depparse.support.types import Floats, Ints

if TYPE_CHECKING:
    from depparse.models.lemmatizing.adviser import Adviser

_LONGEST_CACHED = 40
_MOST_READINGS = 8


def gives_only_forms(tags: list[Tag], given_lemmas: list[str]) -> bool:
    """Whether these columns of a batch leave everything to the model, as in all running text."""
    return tags.count(UNTAGGED) == given_lemmas.count("_") == len(tags)


class _StoredTagset(NamedTuple):
    """The lexicon's tables stand beside these."""

    tags: list[tuple[Field, Field, Field]]
    scripts: list[str]


class Tagset:
    """Each (UPOS, XPOS, FEATS) of the treebank is one class, so the three never contradict.

    The network also picks an edit script, from which the lexicon makes the lemma. The dictionary
    of a bundled `language` has a say too.
    """

    def __init__(
        self, tags: list[Tag], scripts: list[str], lexicon: Lexicon, language: str | None = None
    ) -> None:
        self.tags, self.scripts, self.lexicon = tags, scripts, lexicon
        self._lemmatizer: Lexicon | Adviser = lexicon
        self._language = language
        self._auxiliaries = AUXILIARIES.get(language or "")
        if language is not None:
            from depparse.models.lemmatizing import adviser, languages

            if language in languages.INFLECTIONS:
                self._lemmatizer = adviser.Adviser(lexicon, languages.INFLECTIONS[language])
        #: The values of UPOS.
        self.classes = frozenset(tag[0] for tag in tags)
        self._columns = np.array(tags).T
        self._remembered = lru_cache(30_000)(self.lemma)

    @classmethod
    def learn(
        cls,
        sentences: Sequence[Sentence],
        most_scripts: int = 1_000,
        entries: Iterable[Entry] = (),
    ) -> "Tagset":
        """Collect the classes of a treebank. `entries` are those of a lexicon."""
        tags = sorted({(w.upos, w.xpos, w.feats) for sentence in sentences for w in sentence})
        seen: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for sentence in sentences:
            for word in sound_words(sentence):
                seen[word.form, word.upos][word.lemma] += 1
        # A script that serves one word only is not worth a class, unless that word is ambiguous.
        uses: Counter[str] = Counter()
        for (form, _), counts in seen.items():
            for lemma, count in counts.items():
                uses[lemmas.script(form, lemma)] += count if len(counts) > 1 else 1
        scripts = [script for script, count in uses.most_common(most_scripts) if count > 1]
        return cls(tags, scripts or [lemmas.script("a", "a")], Lexicon.learn(sentences, entries))

    def relearn(self, sentences: Iterable[Sentence], entries: Iterable[Entry] = ()) -> "Tagset":
        """Return the same classes, which a trained network needs, with a new lexicon."""
        return Tagset(self.tags, self.scripts, Lexicon.learn(sentences, entries))

    def store(self) -> dict[str, Any]:
        return {"tags": self.tags, "scripts": self.scripts, **self.lexicon.store()}

    @classmethod
    def load(cls, stored: object, language: str | None = None) -> "Tagset":
        """Rebuild what `store` gave."""
        classes = read(_StoredTagset, stored, "tagset")
        for script in classes.scripts:
            lemmas.apply(script, "a")  # a malformed one fails now, and not in mid-parse
        return cls(classes.tags, classes.scripts, Lexicon.load(stored), language)

    def choose(
        self, batch: Batch, sentence: int, tag_scores: Floats, best: tuple[list[int], list[int]]
    ) -> tuple[list[Tag], list[str]]:
        """Return the tags and lemmas of one of a batch's sentences.

        `tag_scores` has shape (words, tags), and `best` holds each word's best tag and best script.
        """
        tags, found = self._best(batch, sentence, tag_scores, best)
        if self._auxiliaries:
            for word, tag in enumerate(tags):
                if self._is_false_auxiliary(tag, found[word]):
                    for reading in self.readings(batch, sentence, tag_scores, best[1], word)[:1]:
                        tags[word], found[word] = reading.tag, reading.lemma
        if self._language in HOMOGRAPHS:
            rows = slice(batch.edges[sentence], batch.edges[sentence + 1])
            forms = batch.forms[rows]
            for word, given in enumerate(batch.lemmas[rows]):
                if given == "_":
                    found[word] = lemma_in_context(self._language, forms, tags, word) or found[word]
        return tags, found

    def _best(
        self, batch: Batch, sentence: int, tag_scores: Floats, best: tuple[list[int], list[int]]
    ) -> tuple[list[Tag], list[str]]:
        rows = slice(batch.edges[sentence], batch.edges[sentence + 1])
        forms, tags, found = batch.forms[rows], batch.tags[rows], batch.lemmas[rows]
        if gives_only_forms(tags, found):
            return self.predicted(forms, best)
        find = self._lemma_finder(forms)
        for row, (form, number, script) in enumerate(zip(forms, *best, strict=True)):
            given = tags[row]
            if given == UNTAGGED:
                tags[row] = tag = self.tags[number]
            else:
                if "_" in (*given[:2], found[row]):
                    number = self._most_agreeing(given, tag_scores[row])
                tags[row] = completed(given, self.tags[number])
                tag = self.tags[number]
                # A tag from another scheme, such as Penn's in CoNLL-X, says nothing of the lemma.
                if given[0] in self.classes:
                    tag = given[0], *tag[1:]
            if found[row] == "_":
                found[row] = find(form, tag, script)
        return tags, found

    def predicted(
        self, forms: list[str], best: tuple[list[int], list[int]]
    ) -> tuple[list[Tag], list[str]]:
        """The tags and lemmas of words for which nothing is given, before a language's rules."""
        tags = [self.tags[number] for number in best[0]]
        return tags, list(map(self._lemma_finder(forms), forms, tags, best[1]))

    def _lemma_finder(self, forms: list[str]) -> Callable[[str, Tag, int], str]:
        return self._remembered if max(map(len, forms)) < _LONGEST_CACHED else self.lemma

    def lemma(self, form: str, tag: Tag, script: int) -> str:
        """The lemma of a word with this tag and best script. It depends on nothing else."""
        return self._lemmatizer.lemma(form, tag, self.scripts[script])

    def readings(
        self, batch: Batch, sentence: int, tag_scores: Floats, scripts: list[int], word: int
    ) -> list[Reading]:
        """A word's best tag with each UPOS, best first; none if it has a tag that is given.

        `word` counts from 0 in one of a batch's sentences.
        """
        row, scores = batch.edges[sentence] + word, tag_scores[word]
        if batch.tags[row] != UNTAGGED:
            return []
        best = (rows[scores[rows].argmax()].item() for rows in self._of_each_class)
        form, given = batch.forms[row], batch.lemmas[row]
        readings = []
        for number in sorted(best, key=lambda each: (-scores[each], each))[:_MOST_READINGS]:
            tag, score = self.tags[number], float(scores[number])
            lemma = self._lemma_finder([form])(form, tag, scripts[word])
            if not self._is_false_auxiliary(tag, lemma):
                readings.append(Reading(tag, lemma if given == "_" else given, score))
        return readings

    @cached_property
    def _of_each_class(self) -> list[Ints]:
        """The numbers of the tags with each UPOS."""
        return [np.flatnonzero(self._columns[0] == upos) for upos in self.classes]

    def _is_false_auxiliary(self, tag: Tag, lemma: str) -> bool:
        """Whether UD allows no auxiliary with this lemma in the language."""
        return tag[0] == "AUX" and self._auxiliaries is not None and lemma not in self._auxiliaries

    def _most_agreeing(self, given: Tag, scores: Floats) -> int:
        """The best class among those that agree most with a tag that is given in part."""
        agreement = np.zeros(len(self.tags), np.int64)
        for column, value in zip(self._columns, given, strict=True):
            if value != "_":
                agreement += column == value
        return int(np.where(agreement == agreement.max(), scores, -np.inf).argmax())
