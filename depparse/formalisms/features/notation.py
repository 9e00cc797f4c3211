r"""NLTK's ``.fcfg`` files.

::

    % start S
    S[SEM=<?np(?vp)>] -> NP[NUM=?n, SEM=?np] VP[NUM=?n, SEM=?vp]
    VP/?gap           -> V[+TRANS] NP/?gap
    N[NUM=pl, SEM=<\x.cow(x)>] -> 'cows' | 'cattle'
"""

from __future__ import annotations

import re
from itertools import count
from typing import NamedTuple

from depparse.errors import InputError, warn
from depparse.formalisms.features.structures import (
    LENGTH,
    SLASH,
    TYPE,
    Formula,
    Group,
    Structure,
    Value,
    Variable,
    variables,
)
from depparse.formalisms.logic.notation import read_term
from depparse.formalisms.logic.terms import names, reduce
from depparse.formalisms.scanner import QUOTED, Scanner

# A rule goes on after a final backslash, before a first bar, and inside brackets.
_CONTINUED = r"(?:[^\S\n]+|#.*|\\[^\S\n]*(?:\n|\Z))*+"
_NAME = r"\??(?:(?!-?->)[\w-])+"
_FEATURE = r"""[^\s()<>"'\-=\[\],+#][^\s()<>"'\-=\[\],#]*"""
_TAG = r"\((\d+)\)"
_STRING = r"""[uU]?(?:'((?:[^'\\\n]|\\.)*)'|"((?:[^"\\\n]|\\.)*)"|‘([^’\n]*)’|“([^”\n]*)”)"""
_CONSTANTS: dict[str, Value] = {"True": True, "False": False, "None": None}


class FeatureRule(NamedTuple):
    """``lhs -> rhs``, where a string is a word."""

    lhs: Structure
    rhs: tuple[Structure | str, ...]


def name_of(symbol: Value) -> str:
    """Return a category's name, or a word after a quote mark: what must be equal for a match."""
    return str(dict(symbol.features)[TYPE]) if isinstance(symbol, Structure) else f"'{symbol}"


def read_rules(text: str, source: str | None) -> tuple[list[FeatureRule], Structure]:
    """Return a grammar's rules and its start category."""
    reader = _Reader(text, source)
    rules: list[FeatureRule] = []
    start, start_line = None, None
    while not reader.done():
        if directive := reader.take(r"%[^\S\n]*(\w*)"):
            if directive[1] != "start":
                cause = f"%{directive[1][:40]} is not supported; the only directive is %start"
                raise InputError(cause, source, text.count("\n", 0, directive.start()) + 1)
            start_line, start = reader.line, reader.category()
        else:
            rules += reader.alternatives()
    if not rules:
        raise InputError("the grammar has no rules", source)
    if start is None:  # what the first rule leaves open says nothing of a sentence
        features, identity = rules[0].lhs
        fixed = (f for f in features if f[0] == SLASH or not any(variables(f[1])))
        start = Structure(tuple(fixed), identity)
    defined = {name_of(rule.lhs) for rule in rules}
    if name_of(start) not in defined:
        raise InputError(f"the start symbol {name_of(start)[:60]} has no rules", source, start_line)
    used = {name_of(item) for rule in rules for item in rule.rhs if isinstance(item, Structure)}
    if undefined := ", ".join(name[:60] for name in sorted(used - defined)[:5]):
        warn(str(InputError(f"there is no rule for {undefined}; a word needs quotes", source)))
    return rules, start


class _Reader(Scanner):
    def __init__(self, text: str, source: str | None) -> None:
        super().__init__(text, source)
        self._identities = (f"={number}" for number in count())
        self._tagged: dict[str, Structure | None] = {}

    def alternatives(self) -> list[FeatureRule]:
        lhs = self.category()
        self.take(_CONTINUED, tight=True)
        if self.peek(r"\n|\Z", tight=True):
            cause = "a rule needs an arrow, as in: NP[NUM=?n] -> Det N[NUM=?n]"
            raise InputError(cause, self.source, self.text.count("\n", 0, self.position) + 1)
        self.expect(r"-?->|[→⟶]", "an arrow after the rule's category")
        sides: list[list[Structure | str]] = [[]]
        while True:
            self.take(_CONTINUED, tight=True)
            if self.take(r"\|"):
                sides.append([])
            elif self.peek(r"\n|\Z", tight=True):
                return [FeatureRule(lhs, tuple(rhs)) for rhs in sides]
            elif word := self.take(QUOTED):
                sides[-1] += filter(None, [word[0][1:-1]])
            elif self.peek(r"\[\s*[\d.]+\s*\]"):
                raise self.error("weights are not supported in a feature grammar")
            elif not self.take(r"ε(?!\w)"):
                sides[-1].append(self.category())

    def category(self) -> Structure:
        self._tagged = {}
        if self.peek(r"\?|\["):
            what = "a category with no name, or with a variable for its name,"
            raise self.error(f"{what} is not supported; write NP[...], with no space before the [")
        if not self.peek(rf"(?:{_TAG}\s*)?\w"):
            self.expect("(?!)", "a category, or a word between two quotes")
        return self._structure()

    def _structure(self) -> Structure:
        tag = self.take(_TAG)
        if tag:
            if tag[1] in self._tagged:
                raise self.error(f"the tag {tag[0][:20]} is given twice")
            self._tagged[tag[1]] = None
        features: dict[str, Value] = {}
        if name := self.take(_NAME):
            features[TYPE] = Variable(name[0]) if name[0][0] == "?" else name[0]
        with self.nested():
            if self.take(r"\[", tight=True) if name else self.expect(r"\[", "a category"):
                listed = not name and not self.peek(rf"\]|[+-](?!\d){_FEATURE}|{_FEATURE}\s*(=|->)")
                self._features(features, listed)
            if self.take("/", tight=True):
                features[SLASH] = self._structure()
        structure = Structure(tuple(sorted(features.items())), next(self._identities))
        if tag:
            self._tagged[tag[1]] = structure
        return structure

    def _features(self, features: dict[str, Value], listed: bool) -> None:
        """Read up to a closing bracket. A list's features are its positions."""
        while not self.take(r"\]"):
            if listed:
                sign, name = "", f"{len(features):06}"
            else:
                sign, name = self.expect(rf"([+-]?)({_FEATURE})", "a feature or ']'").groups()
            if name[0] == "*" == name[-1]:
                raise self.error(f"the special feature {name[:40]} is not supported")
            if name in features:
                raise self.error(f"the feature {name[:40]} is given twice")
            line = self.line
            if sign:
                features[name] = sign == "+"
            elif target := self.take(rf"->\s*{_TAG}"):
                features[name] = self._target(target[1])
            else:
                if not listed:
                    self.expect("=", f"'=' and a value after {name[:40]}")
                features[name] = self._value()
            if not self.take(r",|(?=\])"):
                if self.line > line:
                    raise InputError("a ']' or ',' is missing", self.source, line)
                self.expect("(?!)", "',' or ']'")
        if listed:
            features[LENGTH] = len(features)

    def _target(self, tag: str) -> Structure:
        if structure := self._tagged.get(tag):
            return structure
        if tag in self._tagged:
            raise self.error("a feature structure that contains itself is not supported")
        raise self.error(f"no structure earlier in this category has the tag ({tag[:20]})")

    def _value(self) -> Value:
        if self.peek(rf"(?:{_TAG}\s*)?(?:{_NAME})?\[|{_NAME}/"):
            return self._structure()
        if match := self.take(r"\?\w+"):
            return Variable(match[0])
        if match := self.take(_STRING):
            return re.sub(r"""\\(['"\\])""", r"\1", match[match.lastindex or 0])
        if match := self.take(r"-?[0-9]{1,100}(?!\w)"):
            return int(match[0])
        if match := self.take(r"\w+"):
            return _CONSTANTS.get(match[0], match[0])
        if self.peek("<"):
            return self._formula()
        return self._group(self.expect(r"[({]", "a value")[0])

    def _formula(self) -> Formula:
        line = self.line
        text = self.expect(r"<((?:.|(?<=\\)\n)*?)(?<![-=])>", "a term between < and >")[1]
        text = re.sub(r"^app\((\?\w+)\s*,\s*(\?\w+)\)$", r"\1(\2)", text.replace("\\\n", " "))
        term = read_term(text, self.source, line)
        holes = list(dict.fromkeys(name for name in names(term) if name[0] in "?@"))
        term = reduce(term, {name: f"?{number}" for number, name in enumerate(holes)})
        return Formula(term, tuple(map(Variable, holes)))

    def _group(self, bracket: str) -> Group:
        closing = r"\)" if bracket == "(" else r"\}"
        members, joined = [], False
        with self.nested():
            while not self.take(rf"/?\s*{closing}"):
                members.append(self._value())
                joined |= (
                    self.expect(rf"[,+]|(?={closing})", f"',', '+' or '{closing[1]}'")[0] == "+"
                )
        return Group(bracket, joined, tuple(members))
