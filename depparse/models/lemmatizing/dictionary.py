"""A language's dictionary of forms and their lemmas, which is simplemma's.

It is only ever consulted: its data has mixed licences, so none of it may go into a model.
"""

from functools import lru_cache

from depparse.models.lemmatizing.form_table import FormTable
from depparse.models.lemmatizing.records import Stretch
from depparse.support.deferred import afford_interpreting

# What a search of the stored records costs, in steps of the interpreter.
_LOOK_UP_STEPS = 75


class Dictionary:
    """One lemma for each form, whatever its part of speech. `name` is simplemma's code."""

    def __init__(self, name: str) -> None:
        from simplemma.strategies import RulesStrategy

        self._name = name
        self._rules = RulesStrategy()
        self._forms = _forms(name)
        #: The lemma of a form that is spelled just so, or None.
        self.lemma = lru_cache(50_000)(self._lemma)

    def _lemma(self, form: str) -> str | None:
        lemma = self._forms.reader().get(form)
        # A few entries have a stray full stop.
        return lemma if lemma is None or form.endswith(".") else lemma.rstrip(".") or None

    def has_start(self, start: str) -> bool:
        """Whether some form begins so."""
        return self._forms.reader().has_start(start)

    def by_ending(self, form: str) -> str | None:
        """The lemma of an unlisted form, if it has an ending that leaves no doubt."""
        return self._rules.get_lemma(form, self._name)


class _Forms:
    """A short job searches the stored records, which is slow but spares it numba's memory."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._records: Stretch | None = None
        self.table: FormTable | None = None

    def reader(self) -> FormTable | Stretch:
        """What to use for one look-up. Once that is the `table`, it always is."""
        if self.table:
            return self.table
        if afford_interpreting(_LOOK_UP_STEPS):
            records = self._records = self._records or Stretch.whole(self._name)
            return records
        self.table, self._records = FormTable(self._name), None
        return self.table


_forms = lru_cache(2)(_Forms)
