"""What matches are counted by: a field of a named node, the document, or a column of a table."""

from collections.abc import Callable, Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from depparse.errors import InputError
from depparse.extraction.patterns.attributes import COLUMNS, getter
from depparse.extraction.patterns.vocabulary import KEYS, Term
from depparse.sentence import Word

DOCUMENT = "doc"
#: Marks a table's column whose name would otherwise mean something else.
_COLUMN_MARK = "column:"


class Key(NamedTuple):
    """A key of the word at `node`, or else of the whole document: its name or a table's column."""

    name: str
    node: str | None = None
    #: A column of CoNLL-U or of the table. None stands for the document's name.
    column: str | None = None
    #: The name of one entry of FEATS or MISC.
    entry: str | None = None

    def reader(self) -> Callable[[Word], object]:
        """Return the function that reads this key from a word."""
        assert self.column is not None
        get, entry = getter(self.column), self.entry
        return get if entry is None else lambda word: _entry(get(word), entry)

    def terms(self) -> list[Term]:
        """What the input should have somewhere, if the key is not misspelled."""
        return [Term(KEYS[self.column], self.entry)] if self.column and self.entry else []


@lru_cache(maxsize=1 << 12)
def _entry(entries: str, wanted: str) -> str:
    pairs = (entry.partition("=") for entry in entries.split("|"))
    return next((value for name, _, value in pairs if name == wanted), "_")


def read_keys(given: str | Sequence[str], nodes: Sequence[str], *, has_table: bool) -> list[Key]:
    """Read keys such as ``"v.lemma,o.Number,doc"``, for a pattern that names these `nodes`."""
    names = [name.strip() for name in (given.split(",") if isinstance(given, str) else given)]
    if not names or not all(names):
        raise InputError(f"a key to count by is empty. {_choices(nodes)}")
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"the key {name!r} is given twice")
    return [_key(name, nodes, has_table) for name in names]


def _key(name: str, nodes: Sequence[str], has_table: bool) -> Key:
    node, dot, field = name.partition(".")
    if name == DOCUMENT:
        return Key(name)
    if dot and node in nodes:
        return _word_key(name, node, field, nodes)
    if has_table and name.startswith(_COLUMN_MARK):
        return Key(name, column=name.removeprefix(_COLUMN_MARK))
    if has_table and field not in COLUMNS:
        return Key(name, column=name)
    cause = f"the pattern names no node {node!r}" if dot else f"there is no key {name!r}"
    hint = f" For a column of that name, write {_COLUMN_MARK}{name}." if has_table else ""
    raise InputError(f"cannot count by {name!r}: {cause}. {_choices(nodes)}{hint}")


def _word_key(name: str, node: str, field: str, nodes: Sequence[str]) -> Key:
    column, _, entry = field.partition(".")
    if field.lower() in COLUMNS:
        return Key(name, node, COLUMNS[field.lower()])
    if column in KEYS and entry:
        return Key(name, node, column, entry)
    if field[:1].isupper() and not entry:
        return Key(name, node, "feats", field)
    close = get_close_matches(field, COLUMNS, 1, 0.75)
    guess = f"; did you mean {node}.{close[0]}?" if close else "."
    raise InputError(
        f"cannot count by {name!r}: there is no field {field!r}{guess} {_choices(nodes)}"
    )


def _choices(nodes: Sequence[str]) -> str:
    named = ", ".join(nodes) or "none; name one as in '{upos:VERB}=v'"
    fields = ", ".join(dict.fromkeys(COLUMNS.values()))
    return (
        f"A key is NODE.FIELD, {DOCUMENT}, or a column of a table read with --text-column.\n"
        f"The pattern's nodes: {named}\n"
        f"The fields: {fields}, a feature such as Tense, or an entry such as misc.SpaceAfter"
    )
