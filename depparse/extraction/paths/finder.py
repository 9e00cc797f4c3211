"""Shortest paths between words and entities."""

from collections.abc import Sequence

from depparse.extraction.paths.text import DependencyPath, Place, TextGraph
from depparse.sentence import Sentence
from depparse.support.public import public


@public("depparse.extraction")
class PathFinder:
    """Finds many paths in one parsed sentence, or in the sentences of one text.

    Word ids count from 1, and run on through the sentences. Character offsets are those of the
    words, or else refer to `text`, which by default is the sentences' texts joined by spaces.
    """

    def __init__(
        self,
        sentences: Sentence | Sequence[Sentence],
        *,
        collapsed: bool = False,
        text: str | None = None,
    ) -> None:
        listed = [sentences] if isinstance(sentences, Sentence) else list(sentences)
        self._graph = TextGraph(listed, text, collapsed)

    def path(self, first: Place, second: Place) -> DependencyPath:
        """Return the shortest path from one place's head word to the other's."""
        graph = self._graph
        return graph.along(graph.route(graph.head(first), graph.head(second)))


def shortest_path(
    sentences: Sentence | Sequence[Sentence],
    first: Place,
    second: Place,
    *,
    collapsed: bool = False,
) -> DependencyPath:
    """Return the shortest path between two places, over the basic tree or the collapsed graph.

    A place is a `Word`, a word id, a pair of ids (first and last), or an `Entity` of characters.
    """
    return PathFinder(sentences, collapsed=collapsed).path(first, second)
