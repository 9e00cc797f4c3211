"""The linear model: its five parts behind the interface that the pipeline calls."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol

from depparse.formats.archive import Archive, Member
from depparse.models.checks import check_fields
from depparse.models.interface import Derivation, Relations, Scorer
from depparse.models.linear.arcs import ArcScorer
from depparse.models.linear.greedy import GreedyParser
from depparse.models.linear.labeler import Labeler
from depparse.models.linear.lemmatizer import Lemmatizer
from depparse.models.linear.tagger import Tagger
from depparse.models.linear.words import Batch, WordTable
from depparse.sentence import Sentence
from depparse.support.types import Floats, Ints


class ActionParser(Protocol):
    """An arc-eager parser with its action classifier."""

    def parse(self, words: WordTable) -> Derivation: ...

    def store(self) -> dict[str, Member]: ...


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
    rescore_breaks: ClassVar[None] = None
    doubt: ClassVar[tuple[float, float]] = (0.0, 0.0)

    def score(self, sentences: Sequence[Sentence], *, retag: bool) -> list[Scorer]:
        """Fill in unset tags and lemmas in place (all, with `retag`), and return the scorers."""
        if not sentences:
            return []
        # A model of format 1 learned from forms as they were written.
        batch = Batch(sentences, fold=bool(self.settings.get("folded_forms")))
        tags = self.tagger.tag(batch, retag=retag)
        names = self.tagger.tagset.tags
        for word, tag in zip(batch.words, tags.tolist(), strict=True):
            if retag or word.upos == word.xpos == word.feats == "_":
                word.upos, word.xpos, word.feats = names[tag]
            else:
                word.upos = names[tag][0] if word.upos == "_" else word.upos
                word.xpos = names[tag][1] if word.xpos == "_" else word.xpos

        # Without a lemmatizer the parsers learned from forms, so given lemmas must not reach them.
        lemmas = self.lemmatizer.lemmatize(batch, tags) if self.lemmatizer else ["_"] * len(tags)
        for word, lemma in zip(batch.words, lemmas, strict=True):
            if retag or word.lemma == "_":
                word.lemma = lemma
        batch.set_lemmas([word.lemma for word in batch.words] if self.lemmatizer else lemmas)
        return [_SentenceScorer(self, words) for words in batch.split()]

    def store(self) -> tuple[dict[str, Any], dict[str, Member]]:
        """Return the settings for the manifest, and the archive's other members."""
        members = {"relations.json": self.relations.store()}
        for part in (self.parser, self.tagger, self.lemmatizer, self.arc_scorer, self.labeler):
            members |= part.store() if part else {}
        return dict(self.settings), members


def load(settings: dict[str, Any], archive: Archive) -> LinearModel:
    """Rebuild a stored model. Any fault in it is a `ModelError`."""
    with archive.reading():
        relations = Relations(*archive.json("relations.json"))
        check_fields(archive, relations.names, "labels")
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
    def __init__(self, model: LinearModel, words: WordTable) -> None:
        self._model = model
        self._words = words
        self._arcs: Floats | None = None

    def arcs(self) -> Floats:
        if self._arcs is None:
            self._arcs = self._model.arc_scorer.score(self._words)
        return self._arcs

    def labels(self, heads: Ints) -> Floats:
        return self._model.labeler.score(self._words, heads)

    def arc_eager(self) -> Derivation:
        return self._model.parser.parse(self._words)
