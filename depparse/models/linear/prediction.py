"""The linear model: its five parts behind the interface that the pipeline calls."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np

from depparse.formats.archive import Archive, Member
from depparse.models.batch import Batch, completed
from depparse.models.interface import Derivation, Prediction, Relations
from depparse.models.linear.arcs import ArcScorer
from depparse.models.linear.greedy import GreedyParser
from depparse.models.linear.labeler import Labeler
from depparse.models.linear.lemmatizer import Lemmatizer
from depparse.models.linear.tagger import Tagger
from depparse.models.linear.words import BatchTable, WordTable
from depparse.models.schema import read
from depparse.support.types import Bools, Floats, Ints

# Taken from the score of an arc from a leaf. It is finite, so that a constraint can ask for one.
_UNDER_A_LEAF = 1e4


class ActionParser(Protocol):
    """An arc-eager parser with its action classifier."""

    def parse(self, words: WordTable, leaves: Bools) -> Derivation: ...

    def store(self) -> dict[str, Member]: ...


class _Settings(NamedTuple):
    """What parsing reads of the manifest's "model". The rest says how the model was trained."""

    #: Whether it learned from forms in their plain spelling, and not as they were written.
    folded_forms: bool = False
    #: Whether its treebank hangs nothing on punctuation, so that no parse should.
    punctuation_is_leaf: bool = False


@dataclass(frozen=True, repr=False, eq=False)
class LinearModel:
    """A trained model, which threads can share."""

    relations: Relations
    tagger: Tagger
    lemmatizer: Lemmatizer | None
    parser: ActionParser
    arc_scorer: ArcScorer
    labeler: Labeler
    settings: dict[str, Any]
    kind: ClassVar[str] = "linear"
    format_version: ClassVar[int] = 2
    language: ClassVar[None] = None
    rescore_breaks: ClassVar[None] = None
    doubt: ClassVar[tuple[float, float]] = (0.0, 0.0)

    @property
    def classes(self) -> frozenset[str]:
        return frozenset(tag[0] for tag in self.tagger.tagset.tags)

    def predict(self, batch: Batch) -> list[Prediction]:
        """Return each sentence's tags, lemmas and scorer."""
        if not batch.forms:
            return []
        settings = read(_Settings, self.settings, "model")
        table = BatchTable(batch, fold=settings.folded_forms)
        numbers = self.tagger.tag(table)
        guessed = map(self.tagger.tagset.tags.__getitem__, numbers.tolist())
        tags = list(map(completed, batch.tags, guessed))

        lemmas = batch.lemmas
        if self.lemmatizer:
            pairs = zip(lemmas, self.lemmatizer.lemmatize(table, numbers), strict=True)
            lemmas = [guess if given == "_" else given for given, guess in pairs]
        # Without a lemmatizer the parsers learned from forms, so given lemmas must not reach them.
        table.set_lemmas(lemmas if self.lemmatizer else ["_"] * len(lemmas))
        leaves = np.zeros(len(table.table), bool)
        if settings.punctuation_is_leaf:
            marks = self.tagger.tagset.is_punctuation[numbers]
            has_other_words = np.bincount(table.owners, ~marks) > 0
            leaves[table.rows] = marks & has_other_words[table.owners]
        scorers = [
            _SentenceScorer(self, table.table[start:end], leaves[start : end - 1])
            for start, end in pairwise(table.starts.tolist())
        ]
        return list(map(Prediction, batch.split(tags), batch.split(lemmas), scorers))

    def store(self) -> tuple[dict[str, Any], dict[str, Member]]:
        """Return the settings for the manifest, and the archive's other members."""
        members = {"relations.json": self.relations.store()}
        for part in (self.parser, self.tagger, self.lemmatizer, self.arc_scorer, self.labeler):
            members |= part.store() if part else {}
        return dict(self.settings), members


def load(settings: dict[str, Any], archive: Archive) -> LinearModel:
    """Rebuild a stored model. Any fault in it is a `ModelError`."""
    with archive.reading():
        read(_Settings, settings, "model")
        relations = Relations.load(archive.json("relations.json"))
        tagger = Tagger.load(archive)
        return LinearModel(
            relations,
            tagger,
            Lemmatizer.load(archive, tagger.tagset.tags),
            GreedyParser.load(archive, relations.names),
            ArcScorer.load(archive),
            Labeler.load(archive, len(relations.names)),
            dict(settings),
        )


class _SentenceScorer:
    def __init__(self, model: LinearModel, words: WordTable, leaves: Bools) -> None:
        self._model = model
        self._leaves = leaves
        self._words = words
        self._arcs: Floats | None = None

    def arcs(self) -> Floats:
        if self._arcs is None:
            scores = self._model.arc_scorer.score(self._words)
            scores[self._leaves] -= _UNDER_A_LEAF
            self._arcs = scores
        return self._arcs

    def labels(self, heads: Ints) -> Floats:
        return self._model.labeler.score(self._words, heads)

    def arc_eager(self) -> Derivation:
        return self._model.parser.parse(self._words, self._leaves)
