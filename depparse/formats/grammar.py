r"""NLTK's text format for context-free grammars, with or without weights.

::

    %start S
    S  -> NP VP [1.0]
    NP -> 'people' [0.6] | NP 'and' NP [0.3] | [0.1]    # the last is an empty rule

NLTK has no way to spell many of a treebank's symbols, nor a word with both kinds of quote. Each is
written under another name, with a comment that gives back the true one: ``#alias COMMA = ","``.
Two extensions are only read: a backslash escapes a character in a symbol (``\#``), and ``&"..."``
is a word spelled as a JSON string.
"""

from __future__ import annotations

import json
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from depparse.errors import InputError, LimitError
from depparse.support.limits import MAX_GRAMMAR_SYMBOLS
from depparse.support.public import public

_TOKEN = re.compile(
    r"""\s*(?:
        (?P<comment>\#.*)
      | (?P<arrow>-?->|[→⟶])
      | (?P<bar>\|)
      | \[(?P<weight>[^\]]*)\]
      | &(?P<json>"(?:[^"\\]|\\.)*")
      | (?P<word>'[^']*'|"[^"]*"|\u2018[^\u2019]*\u2019|\u201c[^\u201d]*\u201d)
      | (?P<continued>\\$)
      | (?P<symbol>(?:\\.|(?!-?->)[^\s'"\u2018\u201c|\[\]\#\\→⟶])+)
      | (?P<stray>\S)
    )""",
    re.VERBOSE,
)
_SPECIAL = re.compile(r"""[\s'"\u2018\u201c|\[\]#\\→⟶&]|(?<=-)>|^%|^ε$""")
_EMPTY = "ε"
_ALIAS = re.compile(r"""#alias (?:'([^']+)'|([^\s']+)) = ("(?:[^"\\]|\\.)+")\s*""")
_NLTK_SYMBOL = re.compile(r"(?!ε\Z|.*->)[\w/][\w/^<>-]*")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")


@public("depparse.constituency")
@dataclass(frozen=True, slots=True)
class Terminal:
    """A word on the right side of a rule. A plain string there is a symbol."""

    word: str

    def __str__(self) -> str:
        if self.word.isprintable():
            for quote in "'\"":
                if quote not in self.word:
                    return quote + self.word + quote
        return "&" + json.dumps(self.word)


@public("depparse.constituency")
class Rule(NamedTuple):
    """One rule of a context-free grammar.

    Attributes:
        lhs: The symbol on its left side.
        rhs: The symbols and `Terminal` words on its right side. There may be none.
        weight: Its weight, which is usually its probability given `lhs`.

    Examples:
        >>> print(Rule("PP", (Terminal("with"), "NP")))
        PP -> 'with' NP
    """

    lhs: str
    rhs: tuple[str | Terminal, ...]
    weight: float = 1.0

    def __str__(self) -> str:
        return " ".join([_spell(self.lhs), "->", *map(_spell, self.rhs)])


class GrammarText(NamedTuple):
    """What a grammar file holds."""

    rules: list[Rule]
    start: str
    weighted: bool


class _Token(NamedTuple):
    kind: str
    text: str
    line: int


def parse_grammar(lines: Iterable[tuple[int, str]], source: str | None = None) -> GrammarText:
    """Read a grammar from numbered lines."""
    rules: list[Rule] = []
    declared = None
    weighted = None
    aliases: dict[str | Terminal, str | Terminal] = {}
    for tokens in _statements(lines, aliases, source):
        if tokens[0].kind == "symbol" and tokens[0].text.startswith("%"):
            declared = _start_symbol(tokens, source)
            continue
        for rule, has_weight, line in _alternatives(tokens, source):
            if weighted is not None and has_weight != weighted:
                has = "a weight, but the first rule has none" if has_weight else "no weight"
                cause = f"{str(rule)[:80]} has {has}; give weights to all rules or to none"
                raise InputError(cause, source, line)
            weighted = has_weight
            rules.append(rule)
    if not rules:
        raise InputError("the grammar has no rules", source)
    start = _unescape(declared.text) if declared else rules[0].lhs
    if declared and all(rule.lhs != start for rule in rules):
        raise InputError(f"the start symbol {start[:80]} has no rules", source, declared.line)
    return _renamed(GrammarText(rules, start, bool(weighted)), aliases)


def format_grammar(grammar: GrammarText) -> Iterator[str]:
    """Yield the lines of a grammar file. Weights have no exponent, which NLTK would not read."""
    aliases = _aliases(grammar)
    rules, start, weighted = _renamed(grammar, aliases)
    yield f"%start {start}\n"
    for item, alias in aliases.items():
        yield f"#alias {alias} = {json.dumps(item.word if isinstance(item, Terminal) else item)}\n"
    for lhs, rhs, weight in rules:
        items = (item if isinstance(item, str) else _quoted(item.word) for item in rhs)
        rule = " ".join([lhs, "->", *items])
        yield f"{rule} [{Decimal(repr(weight)):f}]\n" if weighted else f"{rule}\n"


def _quoted(word: str) -> str:
    return f'"{word}"' if "'" in word else f"'{word}'"


def _aliases(grammar: GrammarText) -> dict[str | Terminal, str | Terminal]:
    """Find an unused name for each symbol and word that NLTK could not read."""
    items = dict.fromkeys(item for lhs, rhs, _ in grammar.rules for item in (lhs, *rhs))
    taken, aliases = set(items), {}
    for item in {grammar.start: None} | items:
        if isinstance(item, Terminal):
            if not _CONTROL.search(item.word) and not ("'" in item.word and '"' in item.word):
                continue
            name = ascii(item.word.replace("'", "`"))[1:-1]
        elif _NLTK_SYMBOL.fullmatch(item):
            continue
        else:
            name = _in_words(item)
        alias, copies = type(item)(name), 1
        while alias in taken:
            copies += 1
            alias = type(item)(f"{name}_{copies}")
        taken.add(alias)
        aliases[item] = alias
    return aliases


def _in_words(symbol: str) -> str:
    """``PRP$`` is ``PRP_DOLLAR_SIGN``, and ``-LRB-`` is ``LRB``."""
    parts = re.findall(r"[^\Wε]+|[^-]", symbol)
    names = (p if re.match(r"[^\Wε]", p) else unicodedata.name(p, "MARK") for p in parts)
    return re.sub("[ -]", "_", "_".join(names)) or "DASH"


def _renamed(grammar: GrammarText, names: dict[Any, Any]) -> GrammarText:
    if not names:
        return grammar
    rules = [
        Rule(names.get(lhs, lhs), tuple(names.get(item, item) for item in rhs), weight)
        for lhs, rhs, weight in grammar.rules
    ]
    return GrammarText(rules, names.get(grammar.start, grammar.start), grammar.weighted)


def _statements(
    lines: Iterable[tuple[int, str]], aliases: dict[Any, Any], source: str | None
) -> Iterator[list[_Token]]:
    """Yield each rule's tokens, and note the aliases.

    A rule goes on after a final backslash, or before a first bar.
    """
    statement: list[_Token] = []
    continued = False
    size = 0
    for number, line in lines:
        if alias := _ALIAS.fullmatch(line):
            name = _word(_Token("json", alias[3], number), source)
            aliases |= {Terminal(alias[1]): Terminal(name)} if alias[1] else {alias[2]: name}
        tokens = []
        for match in _TOKEN.finditer(line.rstrip()):
            kind = str(match.lastgroup)
            if kind == "stray":
                hint = "a quote or bracket is not closed, or a symbol needs a backslash before it"
                raise InputError(f"unexpected {match[kind]}: {hint}", source, number)
            size += kind in ("symbol", "word", "json", "bar")
            if size > MAX_GRAMMAR_SYMBOLS:
                cause = f"the rules hold more than the limit of {MAX_GRAMMAR_SYMBOLS:,} symbols"
                raise LimitError(cause, source, number)
            if kind != "comment":
                tokens.append(_Token(kind, match[kind], number))
        if not tokens:
            continue
        if statement and not continued and tokens[0].kind != "bar":
            yield statement
            statement = []
        continued = tokens[-1].kind == "continued"
        statement += tokens[:-1] if continued else tokens
    if statement:
        yield statement


def _start_symbol(tokens: list[_Token], source: str | None) -> _Token:
    directive = "".join(token.text for token in tokens[:-1])
    if directive != "%start" or tokens[-1].kind != "symbol":
        cause = "the only directive is '%start SYMBOL'; comments start with #"
        raise InputError(cause, source, tokens[0].line)
    return tokens[-1]


def _alternatives(tokens: list[_Token], source: str | None) -> Iterator[tuple[Rule, bool, int]]:
    """Yield each rule of a statement, whether it has a weight, and its line."""
    if [token.kind for token in tokens[:2]] != ["symbol", "arrow"]:
        cause = "a rule starts with one symbol and an arrow, as in: NP -> Det 'cow' [0.5]"
        raise InputError(cause, source, tokens[0].line)
    lhs, line = _unescape(tokens[0].text), tokens[0].line
    rhs: list[str | Terminal] = []
    weight = None
    for token in [*tokens[2:], _Token("bar", "|", line)]:
        if token.kind == "bar":
            yield Rule(lhs, tuple(rhs), 1.0 if weight is None else weight), weight is not None, line
            rhs, weight = [], None
        elif token.kind == "arrow" or (token.kind == "weight" and weight is not None):
            cause = f"a second {token.kind} in one rule; is a line break or a | missing?"
            raise InputError(cause, source, token.line)
        elif token.kind == "weight":
            weight = _weight(token, source)
        elif token.kind == "symbol":
            if token.text != _EMPTY:
                rhs.append(_unescape(token.text))
        elif word := _word(token, source):
            rhs.append(Terminal(word))
        line = token.line


def _weight(token: _Token, source: str | None) -> float:
    try:
        weight = float(token.text)
    except ValueError:
        weight = math.nan
    if not 0 <= weight < math.inf:
        hint = "write it as [0.25]"
        if "=" in token.text:
            hint = "feature grammars need a file whose name ends in .fcfg"
        cause = f"[{token.text[:40]}] is not a weight of zero or more; {hint}"
        raise InputError(cause, source, token.line)
    return weight


def _word(token: _Token, source: str | None) -> str:
    if token.kind == "word":
        return token.text[1:-1]
    try:
        return str(json.loads(token.text)).encode().decode()  # refuses a lone surrogate
    except ValueError:
        raise InputError(f"{token.text[:40]} is not a JSON string", source, token.line) from None


def _unescape(symbol: str) -> str:
    return re.sub(r"\\(.)", r"\1", symbol) if "\\" in symbol else symbol


def _spell(item: str | Terminal) -> str:
    return str(item) if isinstance(item, Terminal) else _SPECIAL.sub(r"\\\g<0>", item)
