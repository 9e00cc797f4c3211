"""The tagger's classes, and the way from its scores to a word's columns."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from depparse.models import lemmas
from depparse.sentence import Sentence, Word
from depparse.support.types import Floats

Tag = tuple[str, str, str]

_LONGEST_CACHED = 40


class Tagset:
    """Each (UPOS, XPOS, FEATS) of the treebank is one class, so the three never contradict.

    Lemmas come from a lexicon of the treebank's unambiguous words, or else from an edit script.
    """

    def __init__(self, tags: list[Tag], scripts: list[str], lexicon: dict[str, str]) -> None:
        self.tags, self.scripts, self.lexicon = tags, scripts, lexicon
        self._columns = np.array(tags).T
        self._lemma = lru_cache(30_000)(self._find_lemma)

    @classmethod
    def learn(cls, sentences: Sequence[Sentence], most_scripts: int = 1_000) -> "Tagset":
        """Collect the classes of a treebank."""
        tags = sorted({(w.upos, w.xpos, w.feats) for sentence in sentences for w in sentence})
        seen: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for sentence in sentences:
            for word in sentence:
                seen[word.form, word.upos][word.lemma] += 1
        # A script that serves one word only is not worth a class, unless that word is ambiguous.
        uses: Counter[str] = Counter()
        for (form, _), counts in seen.items():
            for lemma, count in counts.items():
                uses[lemmas.script(form, lemma)] += count if len(counts) > 1 else 1
        scripts = [script for script, count in uses.most_common(most_scripts) if count > 1]
        lexicon = {
            f"{form}\t{upos}": lemma
            for (form, upos), counts in seen.items()
            if len(counts) == 1 and (lemma := next(iter(counts))) not in (form, "_")
        }
        return cls(tags, scripts or [lemmas.script("a", "a")], lexicon)

    def store(self) -> dict[str, Any]:
        return {"tags": self.tags, "scripts": self.scripts, "lexicon": self.lexicon}

    @classmethod
    def load(cls, stored: dict[str, Any]) -> "Tagset":
        """Rebuild what `store` gave."""
        for script in stored["scripts"]:
            lemmas.apply(script, "a")  # a malformed one fails now, and not in mid-parse
        tags = [(upos, xpos, feats) for upos, xpos, feats in stored["tags"]]
        return cls(tags, stored["scripts"], dict(stored["lexicon"]))

    def fill(self, words: list[Word], tags: Floats, scripts: Floats, retag: bool) -> None:
        """Write the best tags and lemmas, given a row of scores of each kind for each word."""
        tags, scripts = tags.reshape(len(words), -1), scripts.reshape(len(words), -1)
        best = zip(words, tags.argmax(1).tolist(), scripts.argmax(1).tolist(), strict=True)
        for row, (word, tag, script) in enumerate(best):
            if retag or word.upos == word.xpos == word.feats == "_":
                word.upos, word.xpos, word.feats = self.tags[tag]
            elif "_" in (word.upos, word.xpos):
                self._complete(word, tags[row])
            if retag or word.lemma == "_":
                lemma = self._lemma if len(word.form) < _LONGEST_CACHED else self._find_lemma
                word.lemma = lemma(word.form, word.upos, script)

    def _find_lemma(self, form: str, upos: str, script: int) -> str:
        return (
            self.lexicon.get(f"{form}\t{upos}") or lemmas.apply(self.scripts[script], form) or form
        )

    def _complete(self, word: Word, scores: Floats) -> None:
        """Fill a partly tagged word from the best of the classes that agree most with it."""
        given = (word.upos, word.xpos, word.feats)
        agreement = np.zeros(len(self.tags), np.int64)
        for column, value in zip(self._columns, given, strict=True):
            if value != "_":
                agreement += column == value
        best = np.where(agreement == agreement.max(), scores, -np.inf).argmax()
        upos, xpos, _ = self.tags[best]
        word.upos = upos if word.upos == "_" else word.upos
        word.xpos = xpos if word.xpos == "_" else word.xpos
