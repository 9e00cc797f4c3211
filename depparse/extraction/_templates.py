"""The features of an entity pair, group by group. Each name reads ``what: value``."""

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise

from depparse.extraction._analysis import FIRST, SECOND, Analysis
from depparse.extraction._text import arrow
from depparse.extraction._words import word_class

_CLASS_DEPTHS = (6, 9, 12, 16)
# Longer paths and stretches of text never recur whole.
_LONGEST_WHOLE = 8
_DISTANCES = (0, 1, 2, 3, 4, 5, 7, 10, 15, 20, 30)


class View:
    """A pair's path as strings. `lemmas` and `tags` have the entities' places at their ends."""

    def __init__(self, analysis: Analysis, classes: Mapping[str, str] | None) -> None:
        self.analysis, self._classes = analysis, classes
        self.route, self.arrows = analysis.route, analysis.path.arrows
        inner = self.route[1:-1]
        last = [SECOND] if self.arrows else []
        self.lemmas = [FIRST, *map(analysis.lemma, inner), *last]
        self.tags = [FIRST, *map(self.tag, inner), *last]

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
        for bits in view.classes(head):
            yield f"{name} class: {bits}"


def surface(view: View) -> Iterator[str]:
    """The text between the entities and beside them, which a wrong parse leaves intact."""
    analysis = view.analysis
    left, right = sorted((analysis.first, analysis.second))
    between = range(left[-1] + 1, right[0])
    names = (FIRST, SECOND) if left is analysis.first else (SECOND, FIRST)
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


#: Each group's features, and the length of the vector that they make together.
GROUPS: dict[str, tuple[Callable[[View], Iterator[str]], float]] = {
    "path": (path, 1.0),
    "branches": (branches, 0.5),
    "entities": (entities, 1.0),
    "surface": (surface, 1.0),
}
