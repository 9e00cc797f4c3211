"""The features of an entity pair, group by group. Each name reads ``what: value``."""

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise

from depparse.extraction.paths.content import category
from depparse.extraction.paths.text import arrow
from depparse.extraction.relations.pairs import FIRST, SECOND, PairPath
from depparse.extraction.vocabulary import word_class

_CLASS_DEPTHS = (6, 9, 12, 16)
# Longer paths and stretches of text never recur whole.
_LONGEST_WHOLE = 8
_FUNCTION_WORDS = frozenset({"case", "mark", "aux:pass", "cop", "compound:prt"})
_MODIFIERS = frozenset({"adjective", "adverb", "punctuation", "DET", "DT"})
_DISTANCES = (0, 1, 2, 3, 4, 5, 7, 10, 15, 20, 30)


class View:
    """A pair's path as strings. `lemmas` and `tags` have the entities' places at their ends."""

    def __init__(self, analysis: PairPath, classes: Mapping[str, str] | None) -> None:
        self.analysis, self._classes = analysis, classes
        self.route, self.arrows = analysis.route, analysis.path.arrows
        inner = self.route[1:-1]
        last = [SECOND] if self.arrows else []
        self.lemmas = [FIRST, *map(analysis.lemma, inner), *last]
        self.tags = [FIRST, *map(self.tag, inner), *last]
        # The entities' words and names in the order of the text.
        self.left, self.right = sorted((analysis.first, analysis.second))
        self.names = (FIRST, SECOND) if self.left is analysis.first else (SECOND, FIRST)

    def tag(self, number: int) -> str:
        word = self.analysis.graph.words[number]
        return word.xpos if word.upos == "_" else word.upos

    def classes(self, number: int) -> list[str]:
        """Return the ever smaller classes that a word is in."""
        if not self._classes:
            return []
        bits = word_class(self.analysis.form(number), self._classes)
        bits = bits or word_class(self.analysis.lemma(number), self._classes)
        return [bits[:depth] for depth in _CLASS_DEPTHS if bits]

    def walk(self, words: list[str]) -> str:
        """Write the whole path, with these in place of its words."""
        steps = zip(self.arrows, words[1:], strict=True)
        return words[0] + "".join(f" {step} {word}" for step, word in steps)


def path(view: View) -> Iterator[str]:
    """The path whole, and in overlapping pieces of one or two edges."""
    arrows, lemmas, tags, found = view.arrows, view.lemmas, view.tags, view.analysis.path
    yield f"path length: {min(len(arrows), 10)}"
    if len(arrows) <= _LONGEST_WHOLE:
        yield f"path: {view.walk(lemmas)}"
        yield f"path tags: {view.walk(tags)}"
        yield f"path relations: {' '.join(arrows)}"
        yield f"path directions: {' '.join(found.directions)}"
        yield f"path words: {' '.join(lemmas)}"
    top = next(i for i, word in enumerate(found.words) if word is found.ancestor)
    yield f"path ancestor: {lemmas[top]}"
    for i, step in enumerate(arrows):
        yield f"path step: {step}"
        yield f"path edge: {lemmas[i]} {step} {lemmas[i + 1]}"
        yield f"path edge tags: {tags[i]} {step} {tags[i + 1]}"
        yield f"path edge from: {lemmas[i]} {step}"
        yield f"path edge to: {step} {lemmas[i + 1]}"
    for i in range(1, len(arrows)):
        yield f"path word: {lemmas[i]}"
        yield f"path word start: {lemmas[i][:5]}"
        yield f"path turn: {arrows[i - 1]} {lemmas[i]} {arrows[i]}"
        yield f"path turn relations: {arrows[i - 1]} {arrows[i]}"
        for bits in view.classes(view.route[i])[1:3]:
            yield f"path word class: {bits}"


def path_pattern(view: View) -> Iterator[str]:
    """The path's words in the text's order, with the function words that hang between them."""
    analysis = view.analysis
    kept = dict(zip(view.route, view.lemmas, strict=True))
    left, right = sorted((view.route[0], view.route[-1]))
    for number in view.route:
        for other, relation, direction in analysis.graph.neighbors[number]:
            if left < other < right and direction == "down" and relation in _FUNCTION_WORDS:
                kept.setdefault(other, analysis.lemma(other))
    return _pieces("path pattern", [kept[number] for number in sorted(kept)], (1, 2, 3))


def branches(view: View) -> Iterator[str]:
    """The edges that leave the path: determiners, negation, particles, the entities' heads."""
    analysis, on_path = view.analysis, set(view.route)
    for i, number in enumerate(view.route):
        place = view.lemmas[i] if i in (0, len(view.arrows)) else "PATH"
        for other, relation, direction in analysis.graph.neighbors[number] if number else ():
            if other not in on_path:
                step = arrow(relation, direction)
                yield f"branch relation: {place} {step}"
                yield f"branch: {place} {step} {analysis.lemma(other)}"
                if place == "PATH":
                    yield f"branch from: {view.lemmas[i]} {step}"


def entities(view: View) -> Iterator[str]:
    """The entities' own words and types."""
    analysis = view.analysis
    heads = view.route[0], view.route[-1]
    yield f"entity heads: {analysis.lemma(heads[0])} {analysis.lemma(heads[1])}"
    if analysis.pair.first.type or analysis.pair.second.type:
        yield f"entity types: {analysis.pair.first.type} {analysis.pair.second.type}"
    for name, head, span in zip(
        (FIRST, SECOND), heads, (analysis.first, analysis.second), strict=True
    ):
        lemma = analysis.lemma(head)
        yield f"{name} head: {lemma}"
        yield f"entity head: {lemma}"
        yield f"{name} tag: {analysis.graph.words[head].xpos} {view.tag(head)}"
        yield f"{name} start: {lemma[:5]}"
        for size in (2, 3, 4):
            yield f"{name} ending: {lemma[-size:]}"
        for number in span:
            yield f"{name} word: {analysis.form(number)}"


def entity_classes(view: View) -> Iterator[str]:
    """The classes of the entities' heads."""
    for name, head in ((FIRST, view.route[0]), (SECOND, view.route[-1])):
        for bits in view.classes(head):
            yield f"{name} class: {bits}"
            yield f"entity class: {bits}"


def surface(view: View) -> Iterator[str]:
    """The text between the entities and beside them, which a wrong parse leaves intact."""
    analysis = view.analysis
    left, right, names = view.left, view.right, view.names
    between = range(left[-1] + 1, right[0])
    forms = [names[0], *map(analysis.form, between), names[1]]
    yield f"surface order: {' '.join(names)}"
    yield f"surface distance: {max(step for step in _DISTANCES if step <= len(between))}"
    yield f"surface entities between: {min(sum(n in analysis.types for n in between), 4)}"
    if len(between) <= _LONGEST_WHOLE:
        yield f"surface between: {' '.join(forms)}"
        yield f"surface tags between: {' '.join(map(view.tag, between))}"
    for one, other in pairwise(forms):
        yield f"surface bigram: {one} {other}"
    for number in between:
        yield f"surface word: {analysis.form(number)}"
        yield f"surface word start: {analysis.lemma(number)[:5]}"
    for side, near, far in (
        ("before", left[0] - 1, left[0] - 2),
        ("after", right[-1] + 1, right[-1] + 2),
    ):
        for what, number in ((f"just {side}", near), (side, near), (side, far)):
            if 0 < number < len(analysis.graph.words):
                yield f"surface {what}: {analysis.form(number)}"


def surface_pattern(view: View) -> Iterator[str]:
    """The verbs and function words between the entities. Modifiers go, and other words blur."""
    items = []
    for number in range(view.left[-1] + 1, view.right[0]):
        word = view.analysis.graph.words[number]
        kind = category(word)
        if kind in ("verb", "preposition") or word.upos in ("PART", "PRON"):
            items.append(view.analysis.lemma(number))
        elif kind not in _MODIFIERS and word.upos != "NUM" and items and items[-1] != "_":
            items.append("_")
    if items and items[-1] == "_":  # most likely part of the second entity's phrase
        items.pop()
    return _pieces("surface pattern", [view.names[0], *items, view.names[1]], (2, 3))


def _pieces(name: str, items: list[str], sizes: tuple[int, ...]) -> Iterator[str]:
    if len(items) <= _LONGEST_WHOLE:
        yield f"{name}: {' '.join(items)}"
    for size in sizes:
        for start in range(len(items) - size + 1):
            yield f"{name}: {' '.join(items[start : start + size])}"


#: Each group's templates, with the length of the vector that each one's features make together.
GROUPS: dict[str, dict[Callable[[View], Iterator[str]], float]] = {
    "path": {path: 0.8, path_pattern: 0.7},
    "branches": {branches: 0.5},
    "entities": {entities: 1.7, entity_classes: 0.7},
    "surface": {surface: 0.8, surface_pattern: 0.7},
}
