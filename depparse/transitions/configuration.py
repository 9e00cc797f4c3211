"""Arc-eager one step at a time, in plain Python terms, over the kernels that the models use."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from depparse.errors import InputError
from depparse.support.public import public
from depparse.transitions import arc_eager
from depparse.transitions.actions import Step
from depparse.transitions.arc_eager import LEFT_ARC, MOVE_NAMES
from depparse.transitions.notation import read_move
from depparse.transitions.pseudo_projective import UNSPECIFIED, projectivize


@public("depparse.transitions")
class Configuration:
    """The stack, the buffer and the arcs so far. Words count from 1, and 0 is ROOT.

    >>> now = Configuration(["People", "want", "to", "be", "free"])
    >>> now.apply("SHIFT")
    >>> now.apply("LEFT-ARC", "nsubj")
    >>> now.apply("RIGHT-ARC", "root")
    >>> now.stack, now.buffer, now.heads
    ([0, 2], [3, 4, 5], [-1, 2, 0, -1, -1, -1])
    """

    #: The REDUCEs that the last UNSHIFT has made unasked, which a derivation may still spell out.
    _forced_reduces = 0
    #: How many were spelled out in all. They count in the number of a step, but change nothing.
    _spelled_out = 0

    def __init__(self, words: Sequence[str]) -> None:
        self.words = ["ROOT", *words]
        self.deprels = ["_"] * len(self.words)
        self.steps: list[Step] = []
        self._state = arc_eager.new_state(len(words))

    @property
    def stack(self) -> list[int]:
        """The stack, from ROOT to the top."""
        items = [self.top]
        while items[-1] != 0:
            items.append(int(self._state[arc_eager.BELOW, items[-1]]))
        return items[::-1]

    @property
    def top(self) -> int:
        """The top of the stack, in constant time."""
        return int(self._state[arc_eager.TOP, 0])

    @property
    def front(self) -> int:
        """The first word of the buffer, in constant time."""
        return int(self._state[arc_eager.FRONT, 0])

    @property
    def buffer(self) -> list[int]:
        """The words still to be read."""
        return list(range(self.front, self._state[arc_eager.END, 0]))

    @property
    def heads(self) -> list[int]:
        """The head of each word, or -1 while it has none."""
        heads: list[int] = self._state[arc_eager.HEAD, :-1].tolist()
        return heads

    @property
    def is_final(self) -> bool:
        """Whether the tree is complete."""
        return arc_eager.is_final(self._state)

    @property
    def legal(self) -> list[str]:
        """The moves that can be made now."""
        return list(self._legal_codes())

    def apply(self, move: str, label: str | None = None) -> None:
        """Make a move. An arc without a label is labelled `root` or `dep`.

        A move may be spelled in any case, as ``SH``, ``RE``, ``LA`` or ``RA``, and with its label,
        as ``LA(nsubj)``. Once the tree is complete, REDUCE may clear the stack, as in textbooks.
        An illegal move raises `ValueError`, which names the step and the condition that it breaks.
        """
        try:
            move, written_label = read_move(move)
        except InputError as error:
            raise InputError(f"step {self._moves_asked + 1}: {error}") from None
        codes = self._legal_codes()
        if self.is_final and self.top != 0:
            codes["REDUCE"] = arc_eager.REDUCE
        if move == "REDUCE" and move not in codes and self._forced_reduces:
            self._forced_reduces -= 1
            self._spelled_out += 1
            return
        if move not in codes:
            raise InputError(
                f"step {self._moves_asked + 1}: {move} is not legal here: {self._obstacle(move)}; "
                f"legal moves: {', '.join(codes) or 'none'}"
            )
        if codes[move] >= LEFT_ARC:
            label = label or written_label or ("root" if self.top == 0 else UNSPECIFIED)
            self.deprels[self.top if codes[move] == LEFT_ARC else self.front] = label
        else:
            label = None
        self.steps.append((move, label))
        front = self.front
        arc_eager.apply_move(self._state, codes[move], 0)
        self._forced_reduces = 0
        while front > self.front:  # UNSHIFT has popped the words above the one that it returned
            front = int(self._state[arc_eager.BELOW, front])
            self._forced_reduces += 1

    def costs(self, gold: Sequence[int]) -> dict[str, int]:
        """The dynamic oracle: how many arcs of a projective tree each legal move would lose."""
        from depparse.transitions.oracles import move_costs  # parsing alone needs no numba

        if len(gold) != len(self.words):
            raise ValueError(f"expected {len(self.words)} heads, ROOT's included; got {len(gold)}")
        costs = move_costs(self._state, _buildable(gold))
        return {name: costs[code] for name, code in self._legal_codes().items()}

    @property
    def _moves_asked(self) -> int:
        return len(self.steps) + self._spelled_out

    def _obstacle(self, move: str) -> str:
        """Return the condition that an illegal move breaks."""
        top, head = self.words[self.top], self.heads[self.top]
        if self.is_final and move != "REDUCE":
            return "the buffer is empty"
        if move == "SHIFT" and self._state[arc_eager.END, 0] < len(self.words):
            front = self.words[self.front]
            return f"the buffer ran out while {front!r} had no head, so that word must be attached"
        if move == "SHIFT":
            return f"{self.words[self.front]!r} is the last word, and would be left without a head"
        if self.top == 0:
            cannot = "is never popped" if move == "REDUCE" else "cannot have a head"
            return f"the top of the stack is ROOT, which {cannot}"
        if move == "LEFT-ARC":
            return f"the top of the stack, {top!r}, already has a head, {self.words[head]!r}"
        if head < 0:
            return f"the top of the stack, {top!r}, has no head yet"
        return f"{top!r} is the root word, and without it the words left would need a second root"

    def _legal_codes(self) -> dict[str, int]:
        legal = 0 if self.is_final else arc_eager.legal_moves(self._state)
        return {name: code for code, name in enumerate(MOVE_NAMES) if legal >> code & 1}


def run(
    words: Sequence[str],
    score: Callable[[Configuration, str, str | None], float],
    labels: Sequence[str] = (UNSPECIFIED,),
) -> Configuration:
    """Parse greedily: take the legal action with the best ``score(configuration, move, label)``.

    `labels` are offered for arcs between words; the arc from ROOT is labelled `root`.

    >>> run(["a", "b", "c"], lambda now, move, label: move == "SHIFT").heads
    [-1, 3, 3, 0]
    """
    if not labels:
        raise ValueError("at least one label is needed")
    now = Configuration(words)
    while not now.is_final:
        arc_labels = ["root"] if now.top == 0 else labels
        actions: list[Step] = [
            (move, label)
            for move in now.legal
            for label in (arc_labels if move.endswith("ARC") else [None])
        ]
        now.apply(*max(actions, key=lambda action: score(now, *action)))
    return now


def oracle_steps(heads: Sequence[int], deprels: Sequence[str]) -> list[Step]:
    """The static oracle: the steps that build a projective tree. Item 0 of each list is ROOT's.

    >>> oracle_steps([-1, 2, 0], ["_", "nsubj", "root"])
    [('SHIFT', None), ('LEFT-ARC', 'nsubj'), ('RIGHT-ARC', 'root')]
    """
    from depparse.transitions.oracles import static_move

    if len(heads) != len(deprels):
        raise ValueError(f"{len(heads)} heads but {len(deprels)} labels")
    gold = _buildable(heads)
    now = Configuration(["_"] * (len(heads) - 1))
    while not now.is_final:
        move = static_move(now._state, gold)
        now.apply(MOVE_NAMES[move], deprels[now.top if move == LEFT_ARC else now.front])
    return now.steps


def _buildable(heads: Sequence[int]) -> NDArray[np.int64]:
    projective, _ = projectivize(heads, ["_"] * len(heads))
    if projective[1:] != list(heads[1:]):
        raise ValueError("the tree has crossing arcs or several roots: projectivize it first")
    return np.array(projective, np.int64)
