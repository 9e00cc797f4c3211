"""A dependency tree for the terminal: a word to a line, so that length and script do not matter.

Each head has one upright trunk to the left of the words, from which an arrow runs to each of its
dependents. Where arcs cross, the arrow passes under the trunk.
"""

from depparse.entities import entity_tag
from depparse.render.boxes import DOWN, JOINTS, LEFT, RIGHT, UP
from depparse.sentence import Sentence
from depparse.support.text_metrics import cells, pad
from depparse.tree_index import children_of, subtree_of

# One very long word should not push every line's tags off the screen.
_WIDEST_COLUMN = 24


def draw(sentence: Sentence) -> str:
    """Return lines of number, arcs, word, relation, tag and entity."""
    columns = [
        [word.form for word in sentence],
        [word.deprel for word in sentence],
        [word.xpos if word.upos == "_" else word.upos for word in sentence],
        [entity_tag(word) for word in sentence],
    ]
    digits = len(str(len(sentence)))
    lines = [f"{number:{digits}} {arcs}" for number, arcs in enumerate(_arcs(sentence), 1)]
    for column in columns:
        if column is columns[0] or set(column) not in ({"_"}, {""}):
            width = min(max(map(cells, column), default=0), _WIDEST_COLUMN)
            for row, text in enumerate(column):
                lines[row] += f" {pad(text, width)} "
    return "\n".join(line.rstrip(" ") for line in lines)


def _arcs(sentence: Sentence) -> list[str]:
    trunks = _trunks(sentence)
    outermost = 1 + max((level for level, _ in trunks.values()), default=0)

    def column(level: int) -> int:
        return 3 * (outermost - level) - 1

    grid = [[" "] * column(0) for _ in sentence]
    for number, word in enumerate(sentence, 1):
        row = grid[number - 1]
        if word.head is not None:
            start = column(trunks[word.head][0]) if word.head else 0
            row[start:] = "─" * (len(row) - start)
            row[start + (2 if word.head else 1)] = ">"
        elif number in trunks:
            start = column(trunks[number][0])
            row[start:] = "─" * (len(row) - start)
    for head, (level, span) in trunks.items():
        for number in span:
            joint = UP * (number > span[0]) + DOWN * (number < span[-1])
            if number == head:
                joint += RIGHT + LEFT * (sentence[number - 1].head is not None)
            elif sentence[number - 1].head == head:
                joint += RIGHT
            grid[number - 1][column(level)] = JOINTS[joint]
    return ["".join(row) for row in grid]


def _trunks(sentence: Sentence) -> dict[int, tuple[int, range]]:
    """Give each head its lines, and a level beyond its dependents' that is free on those lines."""
    dependents = children_of([-1, *(word.head or 0 for word in sentence)])
    trunks: dict[int, tuple[int, range]] = {}
    taken: dict[int, int] = {}  # for each level, a bit for each line in use
    for head in reversed(subtree_of(dependents, 0)[1:]):
        if below := dependents[head]:
            span = range(min(head, below[0]), max(head, below[-1]) + 1)
            lines = (1 << span.stop) - (1 << span.start)
            level = 1 + max((trunks[word][0] for word in below if word in trunks), default=0)
            while taken.get(level, 0) & lines:
                level += 1
            taken[level] = taken.get(level, 0) | lines
            trunks[head] = level, span
    return trunks
