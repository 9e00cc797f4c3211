"""The lemmas that a user lists for a parser, which prevail over the model's."""

from collections.abc import Iterable

from depparse.models.batch import Batch
from depparse.models.interface import Prediction
from depparse.models.lexicon import Entry
from depparse.models.schema import Field, read
from depparse.models.tokenizer.reading import as_read

# Taggers often confuse these two, above all for the rare words that a lexicon lists.
_ALIKE = {"NOUN": "PROPN", "PROPN": "NOUN"}


class UserLexicon:
    """Of several entries with the same form and UPOS, the last one counts."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self.entries = list(entries)
        self._listed: dict[tuple[str, str], str] = {}
        self._recased: dict[tuple[str, str], str] = {}
        for form, lemma, upos in self.entries:
            form = _spelling(form)
            self._listed[form, upos] = lemma
            self._recased[form[:1].upper() + form[1:], upos] = lemma
            self._recased[form.upper(), upos] = lemma
        self._spellings = {form for form, _ in (*self._listed, *self._recased)}

    @classmethod
    def load(cls, stored: object) -> "UserLexicon":
        """Rebuild one from its `entries` as JSON."""
        return cls(read(list[tuple[Field, Field, Field]], stored, "the user's lexicon"))

    def apply(self, given: Batch, prediction: Prediction) -> Prediction:
        """Give the listed words of one sentence their lemmas, but for those that are `given`."""
        lemmas = list(prediction.lemmas)
        for row, form in enumerate(map(_spelling, given.forms)):
            if form in self._spellings and given.lemmas[row] == "_":
                lemmas[row] = self._lemma(form, prediction.tags[row][0], row) or lemmas[row]
        return prediction._replace(lemmas=lemmas)

    def _lemma(self, form: str, upos: str, position: int) -> str | None:
        # In mid-sentence, the name "Apple" is not the listed word "apple".
        is_name = upos == "PROPN" and position > 0 and not form.isupper()
        for table in (self._listed,) if is_name else (self._listed, self._recased):
            for tag in (upos, "_", _ALIKE.get(upos, "_")):
                if (form, tag) in table:
                    return table[form, tag]
        return None


def _spelling(form: str) -> str:
    """The form as the tokenizer reads it, whatever its accents and apostrophes are made of."""
    return form if form.isascii() else " ".join(as_read(form)[0].replace("’", "'").split())
