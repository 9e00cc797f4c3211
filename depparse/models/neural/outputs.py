"""The tagger's classes, and the way from its scores to a word's columns."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from depparse.models import lemmas
from depparse.models.lexicon import Entry, Lexicon, Tag, sound_words
from depparse.sentence import Sentence, Word
from depparse.support.types import Floats

__all__ = ["Tag", "Tagset"]

_LONGEST_CACHED = 40


class Tagset:
    """Each (UPOS, XPOS, FEATS) of the treebank is one class, so the three never contradict.

    The network also picks an edit script, from which the lexicon makes the lemma.
    """

    def __init__(self, tags: list[Tag], scripts: list[str], lexicon: Lexicon) -> None:
        self.tags, self.scripts, self.lexicon = tags, scripts, lexicon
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
    def load(cls, stored: dict[str, Any]) -> "Tagset":
        """Rebuild what `store` gave."""
        for script in stored["scripts"]:
            lemmas.apply(script, "a")  # a malformed one fails now, and not in mid-parse
        tags = [(upos, xpos, feats) for upos, xpos, feats in stored["tags"]]
        return cls(tags, stored["scripts"], Lexicon.load(stored))

    def fill(self, words: list[Word], tags: Floats, scripts: Floats, retag: bool) -> None:
        """Write the best tags and lemmas, given a row of scores of each kind for each word."""
        tags, scripts = tags.reshape(len(words), -1), scripts.reshape(len(words), -1)
        best = zip(words, tags.argmax(1).tolist(), scripts.argmax(1).tolist(), strict=True)
        classes, remembered = self.tags, self._remembered
        for row, (word, number, script) in enumerate(best):
            if retag or word.upos == word.xpos == word.feats == "_":
                word.upos, word.xpos, word.feats = tag = classes[number]
            else:
                if "_" in (word.upos, word.xpos) or word.lemma == "_":
                    number = self._complete(word, tags[row])
                tag = word.upos, *self.tags[number][1:]
            if retag or word.lemma == "_":
                find = remembered if len(word.form) < _LONGEST_CACHED else self.lemma
                word.lemma = find(word.form, tag, script)

    def lemma(self, form: str, tag: Tag, script: int) -> str:
        """The lemma of a word with this tag and best script. It depends on nothing else."""
        return self.lexicon.lemma(form, tag, self.scripts[script])

    def _complete(self, word: Word, scores: Floats) -> int:
        """Fill a partly tagged word from the best class that agrees most with it; return that."""
        given = (word.upos, word.xpos, word.feats)
        agreement = np.zeros(len(self.tags), np.int64)
        for column, value in zip(self._columns, given, strict=True):
            if value != "_":
                agreement += column == value
        best = np.where(agreement == agreement.max(), scores, -np.inf).argmax()
        upos, xpos, _ = self.tags[best]
        word.upos = upos if word.upos == "_" else word.upos
        word.xpos = xpos if word.xpos == "_" else word.xpos
        return int(best)
