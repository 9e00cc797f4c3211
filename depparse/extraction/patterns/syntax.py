"""Semgrex patterns (Chambers et al. 2007), read by recursive descent.

pattern    = clause (":" clause)*
clause     = node [choice]
node       = ["!"] ("{" attributes "}" | "[" nodes "]" | "(" clause ")") ["=" name]
choice     = sequence ("|" sequence)*
sequence   = condition (["&"] condition)*
condition  = ["!" | "?"] ("[" choice "]" | "(" choice ")" | relation [label] node)
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NoReturn, TypeVar

from depparse.errors import InputError, LimitError
from depparse.extraction.patterns import attributes, values, vocabulary
from depparse.extraction.patterns.attributes import COLUMNS, WordTest
from depparse.extraction.patterns.graph import LABELLED, RELATIONS
from depparse.extraction.patterns.values import WILDCARD, Value
from depparse.extraction.patterns.vocabulary import Term
from depparse.support.limits import MAX_PATTERN_DEPTH, MAX_PATTERN_NODES
from depparse.support.text_metrics import cells, visible

_Part = TypeVar("_Part")
_SYMBOLS = sorted(set(RELATIONS) - {":"}, key=len, reverse=True)
_DISTANCES = r"(\d{1,9})(?:\s*,\s*(\d{1,9}))?\s*"
_RELATION = re.compile(rf"(?:{_DISTANCES})?({'|'.join(map(re.escape, _SYMBOLS))})")
_SPACE = re.compile(r"\s*")
_WORD = r"(?:\w|[^\s\x00-\x7f])++"  # `\w` alone leaves out accents and vowel signs
_NAME = re.compile(_WORD)
_LABEL = re.compile(rf"{_WORD}(?:[:@-]{_WORD})*|%")
_ATTRIBUTE = re.compile(r"\w+(?:\[\w+\])?")
_REGEX = re.compile(r"/((?:\\.|[^\\/])*+)/(i\b)?", re.DOTALL)
_PLAIN = re.compile(r"[^\s;{}]+")
_RUN_ON = re.compile(r"(?<=.)[,&](?=[A-Za-z]+!?:)")
_VARIABLE_GROUP = re.compile(r"#\d+%\w")
#: Parts of Semgrex that are refused wherever they stand, so that none is taken for a slip.
_UNSUPPORTED = {
    re.compile(r"::\s*uniq"): "':: uniq' is not supported; drop repeated rows from the table",
    re.compile(r"::"): "operations after '::' are not supported",
    re.compile(r"@"): "'@', which aligns two graphs, is not supported",
    re.compile(r"#\s*[;}]"): "'{#}', the empty word of an alignment, is not supported",
    _VARIABLE_GROUP: "variable groups, as in #1%name, are not supported",
}


@dataclass
class Node:
    """A word that passes all `tests` and meets all `conditions`.

    `required` holds the columns that a test pins down, which rule out most sentences at a glance.
    """

    tests: list[WordTest] = field(default_factory=list)
    required: list[tuple[str, Value]] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    is_root: bool = False
    name: str = ""

    def add_test(self, test: WordTest, negated: bool) -> None:
        """Ask that a word pass a test or, if `negated`, that it fail it."""
        self.tests.append((lambda word: not test(word)) if negated else test)


@dataclass
class Relation:
    """There is a `node` that stands so to the word. `distances` bound the length of a chain."""

    symbol: str
    node: Node
    label: Value | None = None
    distances: tuple[int, int] | None = None


@dataclass
class Group:
    """All of the `parts` ("&"), any of them ("|"), not all ("!"), or all if possible ("?")."""

    operator: str
    parts: list[Condition]


Condition = Relation | Group


class PatternReader:
    """Reads a pattern. `names` then holds each use of a name, and `terms` each label, tag and
    feature that it spells out.
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self.names: list[str] = []
        self.terms: list[Term] = []
        self._at = self._depth = self._nodes = self._negations = 0

    def read(self) -> Node:
        """Return the first node, from which the rest hangs."""
        first = self._clause()
        while self._next() == ":" and not self.text.startswith("::", self._at):
            self._at += 1
            first.conditions.append(Relation(":", self._clause()))
        if self._next():
            self._fail(self._expected_relation())
        return first

    def _next(self) -> str:
        """Pass any spaces, and return the next character."""
        self._at = _SPACE.match(self.text, self._at).end()  # type: ignore[union-attr]
        return self.text[self._at : self._at + 1]

    def _take(self, mark: str) -> bool:
        self._next()
        found = self.text.startswith(mark, self._at)
        self._at += found * len(mark)
        return found

    def _match(self, token: re.Pattern[str]) -> re.Match[str] | None:
        self._next()
        if found := token.match(self.text, self._at):
            self._at = found.end()
        return found

    def _fail(
        self, cause: str, at: int | None = None, kind: type[InputError] = InputError
    ) -> NoReturn:
        at = self._at if at is None else at
        for mark, refusal in _UNSUPPORTED.items():
            if mark.match(self.text, at):
                cause = f"Semgrex's {refusal}"
                break
        before, after = (re.sub(r"\s", " ", part) for part in (self.text[:at], self.text[at:]))
        before = visible(before if len(before) <= 70 else "…" + before[-69:])
        after = visible(after if len(after) <= 70 else after[:69] + "…")
        place = f"  {before}{after}\n  {' ' * cells(before)}^"
        raise kind(f"bad pattern at character {at + 1}: {cause}\n{place}")

    def _expected_relation(self) -> str:
        if self._next() in (")", "]", "}"):
            return f"this {self._next()!r} closes nothing"
        return "expected a relation, such as >nsubj, <, >>, $++ or ."

    def _bracketed(self, inside: Callable[[], _Part]) -> _Part:
        opening, closer = self._at, {"(": ")", "[": "]"}[self._next()]
        self._depth += 1
        if self._depth > MAX_PATTERN_DEPTH:
            self._fail(f"brackets nest past the limit of {MAX_PATTERN_DEPTH}", kind=LimitError)
        self._at += 1
        part = inside()
        if not self._take(closer):
            self._fail(f"expected {closer!r}, to close the bracket at character {opening + 1}")
        self._depth -= 1
        return part

    def _clause(self) -> Node:
        node = self._node()
        if self._starts_condition():
            node.conditions.append(self._choice())
        return node

    def _node(self) -> Node:
        negated = self._take("!")
        self._negations += negated
        if self._next() == "{":
            node = self._description()
        elif self._next() == "(":
            node = self._bracketed(self._clause)
        elif self._next() == "[":
            node = self._bracketed(self._alternatives)
        else:
            self._fail("expected a node in braces, such as {} or {lemma:buy}")
        self._negations -= negated
        if negated:
            node = Node(conditions=[Group("!", [Relation("==", node)])])
        if self._next() == "=" and not self.text.startswith("==", self._at):
            if node.name:
                self._fail(f"this node already has the name {node.name!r}")
            self._at += 1
            node.name = self._name()
        return node

    def _name(self) -> str:
        name = self._match(_NAME) or self._fail("expected a name after '='")
        if self._negations and name[0] not in self.names:
            self._fail("a node under '!' matches no word, so it cannot get a name", name.start())
        self.names.append(name[0])
        return name[0]

    def _alternatives(self) -> Node:
        choices: list[Condition] = []
        while not choices or self._take("|"):
            parts: list[Condition] = [Relation("==", self._node())]
            while self._take("&"):
                parts.append(Relation("==", self._node()))
            choices.append(Group("&", parts))
        return Node(conditions=[Group("|", choices)])

    def _description(self) -> Node:
        self._nodes += 1
        if self._nodes > MAX_PATTERN_NODES:
            self._fail(
                f"there are more nodes than the limit of {MAX_PATTERN_NODES}", kind=LimitError
            )
        node = Node()
        self._attributes(node, "")
        return node

    def _attributes(self, node: Node, inside: str) -> None:
        """Read from "{" to "}": a node's attributes, or those `inside` FEATS or MISC."""
        self._at += 1
        while not self._take("}"):
            if not inside and self._take("$"):
                node.is_root = True
            elif inside:
                self._feature(node, inside, self._key())
            else:
                self._attribute(node)
            if not self._take(";") and self._next() != "}":
                self._fail("expected ';' before another attribute, or '}'")

    def _attribute(self, node: Node) -> None:
        found = self._match(_ATTRIBUTE) or self._fail("expected an attribute such as lemma, or '}'")
        name = found[0].lower()
        if name not in COLUMNS:
            if not found[0][0].isupper():
                self._fail(attributes.unknown_attribute(name), found.start())
            self._feature(node, "feats", values.literal(found[0]))
            return
        column, negated = COLUMNS[name], self._colon(found[0])
        if column in ("feats", "misc") and not negated and self._next() == "{":
            self._attributes(node, column)
            return
        value = self._value(column in ("feats", "misc", "deps"))
        if column == "upos":
            value = attributes.in_capitals_too(value)
        node.add_test(attributes.column_test(name, value), negated)
        if not attributes.names_universal_tags(name, value):
            if column not in ("id", "head", "ner") and not negated:
                node.required.append((column, value))
            if column in vocabulary.VALUES:
                self._note(vocabulary.VALUES[column], value)

    def _key(self) -> Value:
        if self._next() == "/":
            return self._expression()
        found = self._match(_ATTRIBUTE) or self._fail("expected a name such as Tense, or '}'")
        return WILDCARD if found[0] == WILDCARD.text else values.literal(found[0])

    def _feature(self, node: Node, column: str, key: Value) -> None:
        """Read what follows the name of one entry of FEATS or MISC."""
        negated = self._colon(key.text)
        value = self._value(may_have_bars=False)
        node.add_test(attributes.feature_test(column, key, value), negated)
        self._note(vocabulary.KEYS[column], key)
        if column == "feats" and key.is_literal and value.is_literal:
            self.terms.append(Term(vocabulary.FEATURE_VALUE, f"{key.text}={value.text}"))

    def _colon(self, after: str) -> bool:
        """Read ":" or "!:", and return whether the value is negated."""
        negated = self._take("!:")
        if not negated and not self._take(":"):
            self._fail(f"expected ':' and a value after {after!r}")
        return negated

    def _note(self, kind: str, value: Value) -> None:
        if value.is_literal:
            self.terms.append(Term(kind, value.text))

    def _value(self, may_have_bars: bool) -> Value:
        if self._next() == "/":
            return self._expression()
        found = self._match(_PLAIN) or self._fail("expected a value, or a /regular expression/")
        if run_on := _RUN_ON.search(found[0]):
            self._fail("attributes are separated by ';'", found.start() + run_on.start())
        if group := _VARIABLE_GROUP.search(found[0], 1):
            self._fail("expected a value", found.start() + group.start())
        if "|" in found[0].strip("|") and not may_have_bars:
            self._fail(f"alternatives need slashes: /{visible(found[0])}/", found.start())
        return WILDCARD if found[0] == WILDCARD.text else values.literal(found[0])

    def _expression(self) -> Value:
        found = self._match(_REGEX) or self._fail("this regular expression has no closing '/'")
        try:
            return values.expression(found[1], ignore_case=bool(found[2]))
        except ValueError as error:
            cause, place = error.args
        self._fail(f"in the regular expression, {visible(cause)}", found.start(1) + place)

    def _starts_condition(self) -> bool:
        return self._next() in ("!", "?", "[", "(") or bool(_RELATION.match(self.text, self._at))

    def _choice(self) -> Condition:
        choices: list[Condition] = []
        while not choices or self._take("|"):
            parts = [self._condition()]
            while self._take("&") or self._starts_condition():
                parts.append(self._condition())
            choices.append(parts[0] if len(parts) == 1 else Group("&", parts))
        return choices[0] if len(choices) == 1 else Group("|", choices)

    def _condition(self) -> Condition:
        operator = "!" if self._take("!") else "?" if self._take("?") else ""
        self._negations += operator == "!"
        part = self._bracketed(self._choice) if self._next() in ("[", "(") else self._relation()
        self._negations -= operator == "!"
        return Group(operator, [part]) if operator else part

    def _relation(self) -> Relation:
        found = self._match(_RELATION) or self._fail(self._expected_relation())
        symbol, label = found[3], None
        distances = (int(found[1]), int(found[2] or found[1])) if found[1] else None
        if distances and (symbol not in (">>", "<<") or distances[0] > distances[1]):
            self._fail("distances go from least to most, before >> or <<: 1,2>>", found.start())
        self._next()
        place = self._at
        if self._next() == "/":
            label = self._expression()
        elif (name := self._match(_LABEL)) and name[0] != "%":
            label = values.literal(name[0])
            self._note(vocabulary.EDGE_LABEL, label)
        if label and symbol not in LABELLED:
            self._fail(f"expected a node in braces, as {symbol!r} takes no label", place)
        if self._next() in ("=", "~"):
            self._fail("Semgrex's names for edges and relations are not supported; name a node")
        return Relation(symbol, self._node(), label, distances)
