"""A derivation as the textbook's table: stack, buffer and action at each step."""

from collections.abc import Iterable, Iterator, Sequence

from depparse.support.text_metrics import cells, pad
from depparse.transitions.actions import Step
from depparse.transitions.configuration import Configuration

_SHOWN = 6  # words of the stack and of the buffer; more would make long sentences unreadable


def format_trace(words: Sequence[str], steps: Iterable[Step]) -> str:
    """Replay `steps` over `words`, one line a step, forced steps included.

    >>> steps = [("SHIFT", None), ("LEFT-ARC", "nsubj"), ("RIGHT-ARC", "root")]
    >>> print(format_trace(["Dogs", "bark"], steps))
    stack      buffer     action
    ROOT       Dogs bark  SHIFT
    ROOT Dogs  bark       LEFT-ARC nsubj (Dogs <- bark)
    ROOT       bark       RIGHT-ARC root (ROOT -> bark)
    ROOT bark
    """
    names = ["ROOT", *words]
    rows = [("stack", "buffer", "action")]
    for stack, buffer, action in _replay(Configuration(words), steps):
        top = ["..."] * (len(stack) > _SHOWN) + [names[word] for word in stack[-_SHOWN:]]
        front = [names[word] for word in buffer[:_SHOWN]] + ["..."] * (len(buffer) > _SHOWN)
        rows.append((" ".join(top), " ".join(front), action))
    widths = [max(cells(row[column]) for row in rows) + 2 for column in range(3)]
    return "\n".join("".join(map(pad, row, widths)).rstrip() for row in rows)


def _replay(
    now: Configuration, steps: Iterable[Step]
) -> Iterator[tuple[list[int], list[int], str]]:
    for move, label in steps:
        stack, buffer = now.stack, now.buffer
        now.apply(move, label)
        action = move
        if move.endswith("ARC"):
            arrow = "<-" if move == "LEFT-ARC" else "->"
            action += f" {now.steps[-1][1]} ({now.words[stack[-1]]} {arrow} {now.words[buffer[0]]})"
        yield stack, buffer, action
        if not now.is_final and now.front < buffer[0]:
            stack = stack + buffer
            while stack[-1] != now.front:
                yield stack, [], "REDUCE (forced)"
                stack = stack[:-1]
            yield stack, [], "UNSHIFT (forced)"
    yield now.stack, now.buffer, ""
