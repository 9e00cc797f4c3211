"""Shortest routes between the words of one sentence, as lists of word ids."""

from __future__ import annotations

from depparse.extraction.paths.collapse import collapsed_edges
from depparse.extraction.paths.content import ContentTree
from depparse.sentence import Sentence


class Routes:
    """Routes in one sentence's tree. `edges` maps (head, dependent) to a label."""

    def __init__(self, heads: list[int], edges: dict[tuple[int, int], str]) -> None:
        self.heads, self.edges = heads, edges
        self.depths = [0] * len(heads)
        for start in range(1, len(heads)):
            node, climbed = start, []
            while node and not self.depths[node]:
                climbed.append(node)
                node = heads[node]
            for depth, below in enumerate(reversed(climbed), self.depths[node] + 1):
                self.depths[below] = depth

    def route(self, source: int, target: int) -> list[int]:
        """Climb from the deeper end until the two meet."""
        up, down = [source], [target]
        while up[-1] != down[-1]:
            deeper = up if self.depths[up[-1]] >= self.depths[down[-1]] else down
            deeper.append(self.heads[deeper[-1]])
        return up + down[-2::-1]


class _GraphRoutes(Routes):
    """Routes in a collapsed graph that shared edges have made more than a tree."""

    def __init__(self, heads: list[int], edges: dict[tuple[int, int], str]) -> None:
        import networkx

        super().__init__(heads, edges)
        self._graph: networkx.Graph[int] = networkx.Graph()
        self._graph.add_edges_from(edges.keys())
        self._search = networkx.single_source_shortest_path
        self._last: tuple[int, dict[int, list[int]]] = (-1, {})

    def route(self, source: int, target: int) -> list[int]:
        if source > target:  # so that a tie is broken in the same way from either end
            return self.route(target, source)[::-1]
        searched, routes = self._last
        if searched != source:
            routes = self._search(self._graph, source)
            self._last = source, routes
        return routes[target]


def routes_in(sentence: Sentence, collapsed: bool) -> Routes:
    """Prepare a sentence for many searches."""
    if not collapsed:
        heads = sentence.heads()
        return Routes(heads, {(heads[i], i): w.deprel for i, w in enumerate(sentence.words, 1)})
    tree = ContentTree(sentence)
    edges = collapsed_edges(tree)
    return (_GraphRoutes if len(edges) > len(sentence) else Routes)(tree.heads, edges)
