"""Sentences to and from the `TokenList` of the `conllu` package, with nothing lost."""

from collections.abc import Iterable
from typing import Any

from conllu import Metadata, Token, TokenList
from conllu.parser import DEFAULT_FIELD_PARSERS
from conllu.serializer import serialize_field

from depparse.errors import InputError
from depparse.formats.conll_layouts.plus import COLUMNS, Columns, names_columns, read_columns
from depparse.formats.conll_layouts.reading import SentenceReader
from depparse.sentence import Sentence

_DECLARATION = "global.columns"


def to_tokenlist(sentence: Sentence) -> TokenList:
    """Convert a sentence. The package's own reader would cut ``a=b=c``, and drop free comments."""
    lines = str(sentence).rstrip("\n").split("\n")
    rows = len(sentence.words) + len(sentence.multiword_tokens) + len(sentence.empty_nodes)
    comments = lines[:-rows]
    is_plus = len(comments) > len(sentence.comments)
    names = [name.lower() for name in (read_columns(lines[0]).names if is_plus else COLUMNS)]
    tokens = []
    for line in lines[-rows:]:
        cells = zip(names, line.split("\t"), strict=True)
        tokens.append(Token({name: _parsed(name, cell) for name, cell in cells}))
    return TokenList(tokens, _metadata(comments), default_fields=names)


def _parsed(name: str, cell: str) -> Any:
    if name in ("feats", "misc"):
        return None if cell == "_" else _pairs(cell.split("|"))
    return DEFAULT_FIELD_PARSERS[name]([cell], 0) if name in DEFAULT_FIELD_PARSERS else cell


def _pairs(items: Iterable[str]) -> dict[str, str | None]:
    """An item that a dict cannot hold as a pair, such as a key's second, is a key by itself."""
    pairs: dict[str, str | None] = {}
    for item in items:
        key, _, value = item.partition("=")
        if value and key not in pairs:
            pairs[key] = None if value == "_" else value
        else:
            pairs[item] = ""
    return pairs


def _metadata(comments: Iterable[str]) -> Metadata:
    """A free comment, or the second with one key, is a key with no value."""
    metadata = Metadata()
    for comment in comments:
        key, _, value = (part.strip() for part in comment[1:].partition("="))
        if key and value and key not in metadata:
            metadata[key] = value
        else:
            metadata[comment[1:].strip()] = None
    return metadata


def from_tokenlist(tokens: TokenList) -> Sentence:
    """Convert a `TokenList`, whose tokens may lack standard columns, and may have others."""
    if not tokens:
        raise InputError("the TokenList has no words")
    lines = [
        f"# {key} = {value}" if value else f"# {key}".rstrip()
        for key, value in tokens.metadata.items()
    ]
    names = _names(tokens)
    if names != COLUMNS:
        others = (line for line in lines if not names_columns(line))
        lines = [f"# {_DECLARATION} = {' '.join('_'.join(n.split()) for n in names)}", *others]
    for token in tokens:
        cells = {key.upper(): value for key, value in token.items()}
        row = (cells.get(name.upper(), token.get(name.lower())) for name in names)
        lines.append("\t".join(serialize_field(cell) or "_" for cell in row))
    return next(SentenceReader("<TokenList>", "conllu").sentences(enumerate(lines, 1)))


def _names(tokens: TokenList) -> tuple[str, ...]:
    """The columns that hold all that the tokens have. Only a file's first list declares them."""
    declared = tuple((tokens.metadata.get(_DECLARATION) or "").split())
    known = {name.upper() for name in declared}
    keys = dict.fromkeys(key.upper() for token in tokens for key in token)
    names = (*declared, *(key for key in keys if key not in known))
    return names if declared or Columns.of(names).extra or "ID" not in names else COLUMNS
