"""Patterns compiled to functions that list the ways in which they match at a word.

A way is a tuple of (name, word id), with "" for a node that has no name. Two things keep the work
polynomial unless the names themselves multiply: a part with no names stops at its first way, and
a part that refers to no name outside it is matched once for each word.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence

from depparse.errors import LimitError
from depparse.extraction.patterns.attributes import WordTest
from depparse.extraction.patterns.graph import (
    ALONG_EDGES,
    BY_POSITION,
    Graph,
    basic_graph,
    chained,
    enhanced_graph,
)
from depparse.extraction.patterns.syntax import Condition, Group, Node, Relation
from depparse.sentence import Sentence
from depparse.support.limits import MAX_PATTERN_STEPS

Way = tuple[tuple[str, int], ...]
#: Takes the search, a word id and the way so far, and returns what may be added to that way.
Matcher = Callable[["Search", int, Way], Sequence[Way]]

_NOTHING_TO_ADD: Sequence[Way] = ((),)


class Search:
    """The state of matching in one sentence. Its graph is built when a relation first needs it."""

    __slots__ = ("_graph", "enhanced", "known", "sentence", "steps", "words")

    def __init__(self, sentence: Sentence, enhanced: bool, graph: Graph | None = None) -> None:
        self.sentence, self.words = sentence, sentence.words
        self.enhanced, self._graph = enhanced, graph
        self.known: dict[tuple[Matcher, int], Sequence[Way]] = {}
        self.steps = 0

    def graph(self) -> Graph:
        """Return the basic or the enhanced graph."""
        if self._graph is None:
            self._graph = (enhanced_graph if self.enhanced else basic_graph)(self.sentence)
        return self._graph

    def spend(self, steps: int) -> None:
        """Count work against the limit."""
        self.steps += steps
        if self.steps > MAX_PATTERN_STEPS:
            raise LimitError(
                f"matching ran past the limit of {MAX_PATTERN_STEPS:,} steps; "
                "name fewer nodes, or say more of each"
            )


def relations_in(part: Node | Condition) -> Iterator[Relation]:
    """Yield every relation of a part of a pattern, however deep."""
    if isinstance(part, Relation):
        yield part
        yield from relations_in(part.node)
    else:
        for inner in part.conditions if isinstance(part, Node) else part.parts:
            yield from relations_in(inner)


def _names(part: Node | Condition) -> set[str]:
    own = part.name if isinstance(part, Node) else ""
    return {own, *(relation.node.name for relation in relations_in(part))} - {""}


def word_test(node: Node) -> WordTest | None:
    """Join the tests of a node's attributes."""
    tests = node.tests
    if len(tests) < 2:
        return tests[0] if tests else None
    if len(tests) == 2:
        first, second = tests
        return lambda word: first(word) and second(word)
    return lambda word: all(test(word) for test in tests)


def compile_node(node: Node, repeated: Collection[str]) -> Matcher:
    """Match a node at a word that has passed its `word_test`. `repeated` names must agree."""
    name, is_root, refers_back = node.name, node.is_root, node.name in repeated
    rest = _compile_all(node.conditions, repeated) if node.conditions else None

    def match(search: Search, word: int, way: Way) -> Sequence[Way]:
        if is_root and word not in search.graph().roots:
            return ()
        if refers_back and any(key == name and other != word for key, other in way):
            return ()
        own = ((name, word),)
        if rest is None:
            return (own,)
        found = rest(search, word, way + own)
        return found and [own + more for more in found]

    return match


def _remembering(match: Matcher) -> Matcher:
    def remembered(search: Search, word: int, way: Way) -> Sequence[Way]:
        found = search.known.get((match, word))
        if found is None:
            found = search.known[match, word] = match(search, word, ())
        return found

    return remembered


def _candidates(relation: Relation) -> Callable[[Search, int], Sequence[int]]:
    symbol, label = relation.symbol, relation.label.accepts if relation.label else None
    if symbol in BY_POSITION:
        by_position = BY_POSITION[symbol]
        return lambda search, word: by_position(word, len(search.words))
    if symbol in ALONG_EDGES:
        along = ALONG_EDGES[symbol]
        return lambda search, word: along(search.graph(), word, label)

    def chain(search: Search, word: int) -> Sequence[int]:
        links = search.graph().below if symbol == ">>" else search.graph().above
        found, steps = chained(links, word, label, relation.distances)
        search.spend(2 * steps)
        return found

    return chain


def _compile_relation(relation: Relation, repeated: Collection[str]) -> Matcher:
    candidates, test = _candidates(relation), word_test(relation.node)
    inner, names = compile_node(relation.node, repeated), _names(relation)
    if relation.node.conditions and names.isdisjoint(repeated):
        inner = _remembering(inner)
    name = relation.node.name

    def match_leaf(search: Search, word: int, _: Way) -> Sequence[Way]:
        """The same as `match`, and faster, for a node that asks only about its own word."""
        others, words = candidates(search, word), search.words
        if not others:
            return ()
        found: list[Way] = []
        tried = 0
        for other in others:
            tried += 1
            if test is None or test(words[other - 1]):
                found.append(((name, other),))
                if not name:
                    break
        search.spend(tried + len(found))
        return found

    def match(search: Search, word: int, way: Way) -> Sequence[Way]:
        others = candidates(search, word)
        if not others:
            return ()
        found: list[Way] = []
        words, tried = search.words, 0
        for other in others:
            tried += 1
            if (test is None or test(words[other - 1])) and (ways := inner(search, other, way)):
                if not names:
                    found.append(ways[0])
                    break
                search.spend(len(ways) * len(ways[0]))
                found += ways
        search.spend(tried)
        return found

    is_leaf = not (relation.node.conditions or relation.node.is_root or name in repeated)
    return match_leaf if is_leaf else match


def _compile_all(parts: list[Condition], repeated: Collection[str]) -> Matcher:
    matchers = [_compile(part, repeated) for part in parts]
    if len(matchers) == 1:
        return matchers[0]
    is_free = [_names(part).isdisjoint(repeated) for part in parts]
    free = [matcher for matcher, alone in zip(matchers, is_free, strict=True) if alone]

    def match(search: Search, word: int, way: Way) -> Sequence[Way]:
        # One part that fails settles it, before the ways of the others are multiplied.
        settled = {}
        for matcher in free:
            settled[matcher] = ways = matcher(search, word, way)
            if not ways:
                return ()
        found = _NOTHING_TO_ADD
        for matcher in matchers:
            longer: list[Way] = []
            for start in found:
                ways = settled.get(matcher) or matcher(search, word, way + start)
                search.spend(1 + len(ways) * (len(start) + 1))
                longer += [start + more for more in ways]
            found = longer
        return found

    return match


def _compile(part: Condition, repeated: Collection[str]) -> Matcher:
    if not isinstance(part, Group):
        return _compile_relation(part, repeated)
    if part.operator == "|":
        choices = [_compile(inner, repeated) for inner in part.parts]
        most = None if _names(part) else 1
        return lambda search, word, way: [
            more for choice in choices for more in choice(search, word, way)
        ][:most]
    inner = _compile_all(part.parts, repeated)
    if part.operator == "!":
        return lambda search, word, way: () if inner(search, word, way) else _NOTHING_TO_ADD
    if part.operator == "?":
        return lambda search, word, way: inner(search, word, way) or _NOTHING_TO_ADD
    return inner
