"""Context-free grammars, with or without weights, and the questions that they answer."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

from depparse.constituency.cfg import algorithms
from depparse.constituency.cfg.algorithms import Algorithm, Trace
from depparse.constituency.cfg.normal_form import chomsky_normal_form
from depparse.constituency.cfg.weighting import Skeleton, Weighting
from depparse.constituency.interface import Parse, Words, check_k, word_list
from depparse.constituency.parsers import semirings
from depparse.constituency.parsers.semirings import Semiring
from depparse.errors import InputError, LimitError, warn
from depparse.formats.files import Source, Target, open_output, read_lines, source_name
from depparse.formats.grammar import GrammarText, Rule, Terminal, format_grammar, parse_grammar
from depparse.support.limits import MAX_GRAMMAR_SYMBOLS, MAX_GRAMMAR_WORDS
from depparse.support.public import public
from depparse.tree import Tree

if TYPE_CHECKING:
    from depparse.constituency.parsers.chart import Chart

T = TypeVar("T")


@public("depparse.constituency")
class NoParseError(InputError):
    """The grammar has no parse for a sentence. The text says why."""


@public("depparse.constituency")
class Grammar:
    """Rules of any shape: empty, unary, long, or mixing words and symbols.

    >>> grammar = Grammar.from_string("N -> N N | 'fish'")
    >>> grammar.count("fish fish fish fish")
    5

    A sentence is a list of words, or a string that is split at spaces. `algorithm` is ``cky``,
    ``earley``, ``shift-reduce``, ``recursive-descent`` or ``breadth-first``. The last three
    backtrack, and call `trace` with a line for each move. All give the same answers, in the
    grammar's own rules.
    """

    def __init__(
        self, rules: Iterable[Rule], start: str | None = None, *, weighted: bool | None = None
    ) -> None:
        """Take the first rule's left side as `start` by default. A repeated rule counts once."""
        given = _checked(rules)
        self.weighted = any(rule.weight != 1 for rule in given) if weighted is None else weighted
        weights: dict[tuple[str, tuple[str | Terminal, ...]], float] = defaultdict(float)
        for lhs, rhs, weight in given:
            weights[lhs, rhs] = weights[lhs, rhs] + weight if self.weighted else 1.0
        self.rules = tuple(Rule(lhs, rhs, weight) for (lhs, rhs), weight in weights.items())
        self.start = given[0].lhs if start is None else start
        if all(rule.lhs != self.start for rule in given):
            raise InputError(f"the start symbol {self.start} has no rules")
        if math.inf in weights.values():
            raise InputError("the weights of a repeated rule add up to infinity")
        self._skeleton = Skeleton(self.rules, self.start)
        self._own = Weighting(self._skeleton, [semirings.log(rule.weight) for rule in self.rules])
        self._unit = Weighting(self._skeleton, [0.0] * len(self.rules))

    @classmethod
    def from_string(cls, text: str) -> Grammar:
        """Read a grammar in NLTK's text format."""
        return cls._from_lines(enumerate(text.removeprefix("\ufeff").splitlines(), 1), None)

    @classmethod
    def read(cls, source: Source, encoding: str | None = None) -> Grammar:
        """Read a file in NLTK's text format."""
        return cls._from_lines(read_lines(source, encoding), source_name(source))

    @classmethod
    def _from_lines(cls, lines: Iterable[tuple[int, str]], source: str | None) -> Grammar:
        rules, start, weighted = parse_grammar(lines, source)
        grammar = cls(rules, start, weighted=weighted)
        for doubt in _doubts(grammar, repeats=len(rules) - len(grammar.rules)):
            warn(f"{source}: {doubt}" if source else doubt)
        return grammar

    def write(self, target: Target) -> None:
        """Write NLTK's text format."""
        with open_output(target) as file:
            file.write(str(self))

    def recognize(self, words: Words, *, algorithm: str = "cky", trace: Trace = None) -> bool:
        """Whether the rules derive the sentence, whatever their weights."""
        return _start(algorithm, self._unit, words, trace).recognize()

    def count(self, words: Words, *, algorithm: str = "cky", trace: Trace = None) -> int | float:
        """Return the exact number of parses, or `math.inf`."""
        return _start(algorithm, self._unit, words, trace).count()

    def inside(
        self, words: Words, *, log: bool = False, algorithm: str = "cky", trace: Trace = None
    ) -> float:
        """Return the sentence's probability: the summed weight of its parses, or its logarithm."""
        score = _start(algorithm, self._own, words, trace).inside()
        if log:
            return math.inf if semirings.diverged(score) else score
        return semirings.exponentiate(score)

    def parses(
        self, words: Words, *, algorithm: str = "cky", trace: Trace = None
    ) -> Iterator[Parse]:
        """Yield all parses lazily, best first. With a cycle of rules there may be no last one."""
        return _start(algorithm, self._own, words, trace).parses()

    def best(
        self, words: Words, k: int = 1, *, algorithm: str = "cky", trace: Trace = None
    ) -> list[Parse]:
        """Return the `k` most probable parses, or as many as there are."""
        check_k(k)
        return list(islice(self.parses(words, algorithm=algorithm, trace=trace), min(k, 2**62)))

    def parse(self, words: Words, *, algorithm: str = "cky", trace: Trace = None) -> Tree:
        """Return the most probable tree, or raise `NoParseError`."""
        words = word_list(words)
        for parse in self.parses(words, algorithm=algorithm, trace=trace):
            return parse.tree
        raise NoParseError(f"no parse: {why_no_parse(self, words)}")

    def cheapest(
        self, words: Words, cost: Callable[[Rule], float] | None = None, *, algorithm: str = "cky"
    ) -> tuple[Tree, float]:
        """Return the tree whose rules have the least summed cost, and that sum.

        By default a rule's weight is its cost, so an unweighted grammar gives its smallest tree.
        """
        costs = [float(cost(rule)) if cost else rule.weight for rule in self.rules]
        if not all(abs(value) < 1e50 or value == math.inf for value in costs):
            raise InputError("a cost must be a number between -1e50 and 1e50, or infinity")
        words = word_list(words)
        weighting = Weighting(self._skeleton, [-value for value in costs])
        for tree, score in _start(algorithm, weighting, words, None).parses():
            return tree, 0.0 - score
        raise NoParseError(f"no parse: {why_no_parse(self, words)}")

    def total(self, words: Words, semiring: Semiring[T], weight: Callable[[Rule], T]) -> T:
        """Return the semiring's sum, over all parses, of the product of their rules' weights.

        A product takes a rule before its children, and those from left to right.
        """
        chart = self._unit.cky(checked_sentence(words), summing=False)
        return algorithms.total(chart, semiring, lambda position: weight(self.rules[position]))

    def chart(self, words: Words, *, viterbi: bool = False) -> Chart:
        """Return the CKY chart of inside sums, or of best scores with `viterbi`."""
        from depparse.constituency.parsers.chart import Chart

        filled = self._own.cky(checked_sentence(words), summing=not viterbi)
        return Chart(filled, summing=not viterbi, weighted=self.weighted)

    def to_cnf(self) -> Grammar:
        """Return a grammar in Chomsky normal form that gives each sentence the same probability."""
        proper = self.weighted and not _improper(self.rules, 1e-9)
        rules = chomsky_normal_form(self._own, summing=self.weighted, proper=proper)
        return Grammar(rules, weighted=self.weighted)

    def __str__(self) -> str:
        return "".join(format_grammar(GrammarText(list(self.rules), self.start, self.weighted)))

    def __repr__(self) -> str:
        return f"<Grammar of {len(self.rules):,} rules, start {self.start}>"


def weighting_of(grammar: Grammar) -> Weighting:
    """Return a grammar's indexes under its own weights, for the rest of this package."""
    return grammar._own


def why_no_parse(grammar: Grammar, words: Sequence[str]) -> str:
    """Say why a sentence has no parse."""
    skeleton = grammar._skeleton
    if lacking := lacking_words(skeleton.spell(words), skeleton.vocabulary):
        return lacking
    with suppress(LimitError):
        chart = grammar._unit.earley(words)
        if chart.viable < len(words):
            return f"the grammar does not allow {words[chart.viable]!r} as word {chart.viable + 1}"
        if chart.edges(chart.root):
            return "each parse uses a rule that its weight rules out"
        return f"the words run out before {grammar.start} is complete"
    return "the grammar does not allow the words in this order"


def lacking_words(words: Iterable[str], vocabulary: Container[str]) -> str | None:
    """Name the words that a grammar lacks, if there are any."""
    unknown = dict.fromkeys(word for word in words if word not in vocabulary)
    return f"the grammar lacks {_listed(map(repr, unknown))}" if unknown else None


def _start(algorithm: str, weighting: Weighting, words: Words, trace: Trace) -> Algorithm:
    return algorithms.start(algorithm, weighting, checked_sentence(words), trace)


def checked_sentence(words: Words) -> list[str]:
    """Return a sentence's words, unless they are too many."""
    words = word_list(words)
    if len(words) > MAX_GRAMMAR_WORDS:
        raise LimitError(f"{len(words):,} words are over the limit of {MAX_GRAMMAR_WORDS}")
    return words


def _checked(rules: Iterable[Rule]) -> list[Rule]:
    checked = []
    size = 0
    for lhs, rhs, weight in rules:
        names = [lhs, *(item.word if isinstance(item, Terminal) else item for item in rhs)]
        if isinstance(rhs, str) or not all(name and isinstance(name, str) for name in names):
            raise InputError(f"a rule takes a symbol and a tuple of symbols and Terminals: {lhs!r}")
        for symbol in [lhs, *(item for item in rhs if isinstance(item, str))]:
            if symbol[-1].isspace() or len(symbol.splitlines()) > 1:
                raise InputError(f"the symbol {symbol[:60]!r} ends in a space or has a line break")
        if not 0 <= weight < math.inf:
            raise InputError(f"the weight of a rule for {lhs} is {weight}, not zero or more")
        size += len(names)
        if size > MAX_GRAMMAR_SYMBOLS:
            raise LimitError(f"the rules hold over the limit of {MAX_GRAMMAR_SYMBOLS:,} symbols")
        checked.append(Rule(lhs, tuple(rhs), float(weight)))
    if not checked:
        raise InputError("the grammar has no rules")
    return checked


def _improper(rules: Iterable[Rule], tolerance: float) -> dict[str, float]:
    """Return the symbols whose weights do not sum to one, with their sums."""
    sums: dict[str, float] = defaultdict(float)
    for rule in rules:
        sums[rule.lhs] += rule.weight
    return {symbol: total for symbol, total in sums.items() if abs(total - 1) > tolerance}


def _doubts(grammar: Grammar, repeats: int) -> Iterator[str]:
    """Yield what is legal in a written grammar but may well be a slip."""
    defined = {rule.lhs for rule in grammar.rules}
    used = dict.fromkeys(i for rule in grammar.rules for i in rule.rhs if isinstance(i, str))
    if undefined := [symbol for symbol in used if symbol not in defined]:
        yield f"there is no rule for {_listed(undefined)}; a word needs quotes"
    if grammar.weighted and repeats:
        yield "some rules are written more than once; their weights are added"
    if grammar.weighted and (sums := _improper(grammar.rules, 1e-4)):
        listed = _listed(f"{symbol} ({total:.5g})" for symbol, total in sums.items())
        yield f"the weights do not sum to one for {listed}; they are used as they stand"


def _listed(items: Iterable[str]) -> str:
    names = [item[:60] for item in items]
    return ", ".join(names[:5]) + (f" and {len(names) - 5:,} more" if len(names) > 5 else "")
