r"""NLTK's ``.lex`` files: the primitive categories, families of categories, and words.

::

    :- S, NP, N
    TV :: (S\NP)/NP
    eats => TV {\y x.eat(x,y)}
    and  => var\.,var/.,var
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from depparse.errors import InputError, LimitError, warn
from depparse.formalisms.ccg.categories import (
    BACKWARD,
    FORWARD,
    Atom,
    Category,
    Functor,
    Variable,
    check_size,
    parts,
)
from depparse.formalisms.logic.notation import read_term
from depparse.formalisms.logic.terms import Term
from depparse.formalisms.scanner import Scanner

_NAME = r"[^\W\d]\w*"
_ARROW = re.compile(r"::|(?<![-=])[-=]+>|[→⇒]|:=")
_ANY = Variable(0)
_COORDINATOR = Functor(Functor(_ANY, BACKWARD, _ANY, ".,"), FORWARD, _ANY, ".,")


class Entry(NamedTuple):
    """One use of a word."""

    category: Category
    meaning: Term | None


@dataclass
class Lexicon:
    """What a file holds. The first primitive is the category of a sentence."""

    primitives: dict[str, None] = field(default_factory=dict)
    families: dict[str, Entry] = field(default_factory=dict)
    entries: dict[str, dict[Entry, None]] = field(default_factory=dict)  # sets, in a fixed order
    rules: str = ""  # as the %rules line names them

    @property
    def standard(self) -> bool:
        """Whether the rules are the textbooks', and not NLTK's."""
        return self.rules == "standard"


def read_lexicon(text: str, source: str | None) -> Lexicon:
    """Read and check a lexicon."""
    lexicon = Lexicon()
    meaningless = []
    for number, line in enumerate(text.split("\n"), 1):
        line = line.partition("#")[0].strip()
        scanner = Scanner(line, source, number)
        if scanner.take(":-"):
            while not scanner.done():
                lexicon.primitives[scanner.expect(_NAME, "a primitive category, such as NP")[0]] = (
                    None
                )
                scanner.take(",")
        elif arrow := _ARROW.search(line, 1):
            word, scanner.position = line[: arrow.start()].strip(), arrow.end()
            if len(word.split()) > 1:
                raise scanner.error(f"{word[:40]!r} is several words; give each its own entry")
            entry = _entry(scanner, lexicon)
            if arrow[0] == "::":
                lexicon.families[word] = entry
            else:
                lexicon.entries.setdefault(word, {})[entry] = None
                meaningless += [number] * (entry.meaning is None)
        elif scanner.take("%"):
            wanted = "'%rules standard' or '%rules nltk', the only directives"
            lexicon.rules = scanner.expect(r"rules\s+(standard|nltk)$", wanted)[1]
        elif line:
            raise scanner.error("a line is ':- S, NP', 'Family :: CATEGORY' or 'word => CATEGORY'")
    if not lexicon.entries or not lexicon.primitives:
        raise InputError("a lexicon needs a line such as ':- S, NP', and words", source)
    if meaningless and any(e.meaning for word in lexicon.entries.values() for e in word):
        cause = "this word has no {meaning}, though others do; a phrase with it will have none"
        warn(str(InputError(cause, source, meaningless[0])))
    return lexicon


def _entry(scanner: Scanner, lexicon: Lexicon) -> Entry:
    alone = scanner.peek(rf"({_NAME})\s*(?:\{{|$)")
    name = alone[1] if alone else ""
    if name.lower() == "conj" and name not in lexicon.families:
        scanner.take(_NAME)
        category: Category = _COORDINATOR
    else:
        category = read_category(scanner, lexicon)
    meaning = lexicon.families[name].meaning if name in lexicon.families else None
    if term := scanner.take(r"\{([^{}]*)\}"):
        meaning = read_term(term[1], scanner.source, scanner.line)
    scanner.expect(r"\Z", "a slash, a {meaning} in braces, or the end of the line")
    return Entry(category, meaning)


def read_category(scanner: Scanner, lexicon: Lexicon) -> Category:
    r"""Read a category. Slashes group to the left: ``S\NP/NP`` is ``(S\NP)/NP``."""
    category = _operand(scanner, lexicon)
    while slash := scanner.take(r"([/\\])(_|[.,]{0,2})"):
        marks = "".join(sorted(set(slash[2]), reverse=True))
        category = Functor(category, slash[1], _operand(scanner, lexicon), marks)
        try:
            check_size(sum(isinstance(part, Functor) for part in parts(category)))
        except LimitError as error:
            raise scanner.error(error.cause, LimitError) from None
    return category


def _operand(scanner: Scanner, lexicon: Lexicon) -> Category:
    if scanner.take(r"\("):
        with scanner.nested():
            category = read_category(scanner, lexicon)
        scanner.expect(r"\)", "a slash or ')'")
        return category
    name = scanner.expect(_NAME, "a category")[0]
    if name == "var" or name in lexicon.families:
        if scanner.peek(r"\["):
            raise scanner.error(f"only a primitive category takes features, and not {name[:40]}")
        return _ANY if name == "var" else lexicon.families[name].category
    if name not in lexicon.primitives:
        cause = f"{name[:40]} is neither a family nor a primitive; list it on the ':-' line above"
        raise scanner.error(cause)
    if not scanner.peek(r"\["):
        return Atom(name)
    listed = scanner.expect(r"\[\s*\w+(?:\s*,\s*\w+)*\s*\]", "features, as in NP[sg,nom]")[0]
    # CCGbank's S[X] takes any feature and passes it on, as a bare S does under the standard rules.
    return Atom(
        name, frozenset(re.findall(r"\w+", listed)) - ({"X"} if lexicon.standard else set())
    )
