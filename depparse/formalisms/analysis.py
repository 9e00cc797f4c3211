"""A tree that knows what it means, and how it was derived."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from depparse.support.public import public
from depparse.tree import Tree


@public("depparse.formalisms")
class Analysis(Tree):
    """A node of a parse by a `Formalism`. Its label holds no meaning, so its brackets stay plain.

    The parses of one sentence share the nodes that they have in common.
    """

    __slots__ = ("_derivation", "_meaning")

    def __init__(
        self,
        label: str,
        children: Iterable[Tree | str] = (),
        meaning: object = None,
        derivation: Tree | None = None,
    ) -> None:
        super().__init__(label, children)
        self._meaning = meaning  # spelled out only if it is asked for
        self._derivation = derivation

    @property
    def meaning(self) -> str | None:
        """The node's ``SEM`` value or CCG semantics, in NLTK's notation, if it has any."""
        return None if self._meaning is None else str(self._meaning)

    @property
    def derivation(self) -> Tree | None:
        """At the root of a TSG or TAG parse: which elementary tree went where."""
        return self._derivation

    def __reduce__(self) -> tuple[Any, ...]:
        return Analysis, (self.label, self.children, self.meaning, self._derivation)
