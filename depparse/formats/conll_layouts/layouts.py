"""The table of layouts: the columns of files that have not CoNLL-U's ten, and do not name them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from depparse.errors import InputError
from depparse.formats.conll_layouts.plus import COLUMNS
from depparse.word_lists.tagsets import PENN_TAGS, UNIVERSAL_TAGS

Row = list[str]
Column = Sequence[str]


class Layout(NamedTuple):
    """The columns that a tool writes. POS is a tag of any set, and P before a name is predicted."""

    names: tuple[str, ...]
    widths: range

    @classmethod
    def of(cls, names: str) -> "Layout":
        listed = tuple(names.split())
        return cls(listed, range(len(listed), len(listed) + 1))


# CoNLL-2009 ends in a column for each predicate of the sentence, so its width varies.
_CONLL_2009 = Layout.of(
    "ID FORM LEMMA PLEMMA POS PPOS FEATS PFEATS HEAD PHEAD DEPREL PDEPREL FILLPRED PRED"
)._replace(widths=range(12, 10_000))
_MALT_TAB = (Layout.of("FORM XPOS HEAD"), Layout.of("FORM XPOS HEAD DEPREL"))
_NUMBERED = (
    Layout.of("ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL"),  # CoNLL-X, without projective heads
    Layout.of("ID FORM LEMMA UPOS XPOS FEATS"),  # CoNLL-X, not yet parsed
    Layout.of("ID FORM LEMMA POS HEAD DEPREL"),  # CoreNLP, without entities
    Layout.of("ID FORM LEMMA POS NER HEAD DEPREL"),  # CoreNLP
    _CONLL_2009,
)
#: The layouts that each name of a format allows, besides the ten standard columns.
FORMATS = {"conllu": (), "conllx": _NUMBERED, "malt": _MALT_TAB, "auto": _NUMBERED + _MALT_TAB}

_NO_HEAD = ("_", "-1")


def widths_of(format: str) -> frozenset[int]:
    """The numbers of columns that a format may have."""
    standard = [] if format == "malt" else [len(COLUMNS)]
    return frozenset(standard).union(*(layout.widths for layout in FORMATS[format]))


def widths_beside(width: int) -> range:
    """The numbers of columns that a file may have, if its first word has this many."""
    return _CONLL_2009.widths if width in _CONLL_2009.widths else range(width, width + 1)


def find_layout(rows: list[Row], format: str) -> Layout:
    """Return the layout that a sentence's rows fit. Their width alone does not tell."""
    columns = list(zip(*rows, strict=True))
    for layout in FORMATS[format]:
        if len(columns) in layout.widths and _fits(layout, columns):
            return layout
    raise InputError(
        f"these {len(columns)} columns are in no known order; name them in a first line, "
        "such as `# global.columns = ID FORM UPOS HEAD DEPREL`"
    )


def _fits(layout: Layout, columns: Sequence[Column]) -> bool:
    named = dict(zip(layout.names, columns, strict=False))
    if layout in _MALT_TAB:
        is_counted = list(columns[0]) == [str(n) for n in range(1, len(columns[0]) + 1)]
        return not is_counted or all(map(str.isupper, named["XPOS"]))  # else they are IDs
    heads = [named[name] for name in ("HEAD", "PHEAD") if name in named]
    # One bad head leaves the layout as it is, and is reported with its own line.
    if any(2 * sum(map(_is_head, column)) < len(column) for column in heads):
        return False
    if not any(cell.isdigit() for column in heads for cell in column):
        others = (column for column in columns[2:] if column != named["FORM"])
        if any(map(_holds_tree, others)):
            return False
    return "POS" not in named or not _are_tags(named["LEMMA"], named["FORM"])


def _are_tags(column: Column, forms: Column) -> bool:
    """Whether the column that should hold lemmas holds tags."""
    cells = {cell for cell, form in zip(column, forms, strict=True) if cell != form.upper()}
    return bool(cells) and (cells <= UNIVERSAL_TAGS or cells <= PENN_TAGS)


def _is_head(cell: str) -> bool:
    return cell.isdigit() or cell in _NO_HEAD


def _holds_tree(column: Column) -> bool:
    return "0" in column and all(map(_is_head, column))


def standard_rows(layout: Layout, rows: list[Row]) -> list[Row]:
    """Rewrite a sentence's rows in the ten standard columns. MISC takes what has no other place."""
    columns = list(zip(*rows, strict=True))
    named: dict[str, Column] = dict(zip(layout.names, columns, strict=False))
    named.setdefault("ID", [str(number) for number in range(1, len(rows) + 1)])
    if layout is _CONLL_2009:
        for name in ("HEAD", "PHEAD"):
            named[name] = ["_" if cell in _NO_HEAD else cell for cell in named[name]]
        for name in ("LEMMA", "POS", "FEATS", "HEAD", "DEPREL"):
            if set(named[name]) == {"_"}:
                named[name] = named[f"P{name}"]
        named["MISC"] = [_roles(row[len(layout.names) - 1 :]) for row in rows]
    if "POS" in named:
        named["XPOS"] = named["POS"]
        if UNIVERSAL_TAGS.issuperset(named["POS"]):
            named["UPOS"] = named["POS"]
    if "NER" in named:
        named["MISC"] = list(_entities(named["NER"]))
    unset = ["_"] * len(rows)
    return [list(row) for row in zip(*(named.get(name, unset) for name in COLUMNS), strict=True)]


def _roles(cells: list[str]) -> str:
    """A word's sense as a predicate, and its role for each of the sentence's predicates."""
    names = ["Pred", *(f"APred{number}" for number in range(1, len(cells)))]
    pairs = (f"{name}={cell}" for name, cell in zip(names, cells, strict=False) if cell != "_")
    return "|".join(pairs) or "_"


def _entities(types: Column) -> Iterator[str]:
    """CoreNLP gives each word a bare type, and means a run of one type as one entity."""
    for before, own in zip(["O", *types], types, strict=False):
        if own in ("O", "_"):
            yield "_"
        elif own[1:2] == "-":  # it has its B- or I- already
            yield f"NER={own}"
        else:
            yield f"NER={'I' if own == before else 'B'}-{own}"
