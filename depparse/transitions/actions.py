"""Actions are moves with labels: the classes that a trained model chooses among."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.errors import ModelError
from depparse.transitions.arc_eager import (
    LEFT_ARC,
    MOVE_NAMES,
    REDUCE,
    RIGHT_ARC,
    ROOT_ARC,
    SHIFT,
)
from depparse.transitions.pseudo_projective import LIFTED, UNSPECIFIED, deprojectivize

Step = tuple[str, str | None]
#: Heads and labels, with -1 and None for those that are unknown.
ProjectiveTree = tuple[Sequence[int], Sequence[str | None]]


class Actions:
    """Numbered actions: SHIFT, REDUCE, the left arcs, the right arcs, then the arcs from ROOT.

    A model passes an action's number to `apply_move` as its label.
    """

    def __init__(self, left: Sequence[str], right: Sequence[str], root: Sequence[str]) -> None:
        # Some RIGHT-ARC is the only legal move in some states, so there must be one of each kind.
        self._groups = [list(left), list(right) or [UNSPECIFIED], list(root) or ["root"]]
        pairs = [(SHIFT, "_"), (REDUCE, "_")]
        for move, labels in zip((LEFT_ARC, RIGHT_ARC, ROOT_ARC), self._groups, strict=True):
            pairs += [(move, label) for label in labels]
        self.moves = np.array([move for move, _ in pairs], np.int64)
        self.labels = [label for _, label in pairs]
        self._numbers = {pair: number for number, pair in enumerate(pairs)}

    def __len__(self) -> int:
        return len(self.labels)

    @classmethod
    def learn(cls, trees: Iterable[ProjectiveTree], *, max_lifted: int = 40) -> "Actions":
        """Collect the actions of projectivised trees, keeping the commonest lifted labels."""
        counts = Counter(arc for tree in trees for arc in _arcs(tree) if arc)
        lifted = [arc for arc, _ in counts.most_common() if LIFTED in arc[1]]
        kept = {(move, label.partition(LIFTED)[0]) for move, label in counts}
        kept.update(lifted[:max_lifted])
        return cls(
            *(
                sorted(label for move, label in kept if move == wanted)
                for wanted in (LEFT_ARC, RIGHT_ARC, ROOT_ARC)
            )
        )

    def subset(self, numbers: Iterable[int]) -> tuple["Actions", list[int]]:
        """Keep some actions. Also return the old number of each new one."""
        pairs = {(self.moves[number], self.labels[number]) for number in set(numbers)}
        kept = Actions(
            *(
                [label for label in labels if (move, label) in pairs] or labels[:1]
                for move, labels in zip((LEFT_ARC, RIGHT_ARC, ROOT_ARC), self._groups, strict=True)
            )
        )
        return kept, [self._numbers[pair] for pair in kept._numbers]

    def encode(self, tree: ProjectiveTree) -> NDArray[np.int64]:
        """Return the action that attaches each word of a tree given to `learn`.

        It is 0 for ROOT, and -1 for a word whose head or label is unknown.
        """
        return np.array([0, *(self._number(*arc) if arc else -1 for arc in _arcs(tree))], np.int64)

    def _number(self, move: int, label: str) -> int:
        return self._numbers.get((move, label)) or self._numbers[move, label.partition(LIFTED)[0]]

    def first_attaching(self, heads: NDArray[np.int64]) -> NDArray[np.int64]:
        """Return for each word of a tree the first action that attaches it, whatever its label."""
        moves = [_move(head, word) for word, head in enumerate(heads.tolist())]
        return np.searchsorted(self.moves, moves).astype(np.int64)

    def decode(
        self, heads: NDArray[np.integer[Any]], attaching: NDArray[np.integer[Any]]
    ) -> tuple[NDArray[np.int64], list[str]]:
        """Turn a final state's heads and actions (length n + 1) into a deprojectivised tree."""
        labels = ["_", *map(self.labels.__getitem__, attaching.tolist()[1:])]
        lowered, labels = deprojectivize(heads.tolist(), labels)
        return np.array(lowered, np.int64), labels

    def steps(self, taken: Iterable[int]) -> list[Step]:
        """Name a sequence of actions."""
        return [
            (MOVE_NAMES[self.moves[action]], self.labels[action] if action > REDUCE else None)
            for action in taken
        ]

    def store(self) -> list[list[str]]:
        """Return the actions as JSON."""
        return self._groups

    @classmethod
    def load(cls, stored: Any) -> "Actions":
        """Rebuild what `store` gave."""
        if not (
            isinstance(stored, list)
            and len(stored) == 3
            and all(isinstance(group, list) for group in stored)
            and all(isinstance(label, str) for group in stored for label in group)
        ):
            raise ModelError("the model's list of parser actions is damaged")
        return cls(*stored)


def _arcs(tree: ProjectiveTree) -> list[tuple[int, str] | None]:
    return [
        None if head < 0 or label is None else (_move(head, word), label)
        for word, (head, label) in enumerate(zip(*tree, strict=True))
        if word > 0
    ]


def _move(head: int, word: int) -> int:
    return ROOT_ARC if head == 0 else RIGHT_ARC if head < word else LEFT_ARC
