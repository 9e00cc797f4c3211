"""Files of constituency trees in Penn brackets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from depparse.formats.files import Source, Target, open_output, read_lines, source_name
from depparse.tree import Tree, scan

__all__ = ["read_trees", "write_trees"]


def numbered_trees(source: Source, encoding: str | None = None) -> Iterator[tuple[int, Tree]]:
    """Yield each tree of a file with the number of its first line."""
    return scan(read_lines(source, encoding), source_name(source))


def read_trees(source: Source, encoding: str | None = None) -> Iterator[Tree]:
    """Yield the trees of a file lazily, as they stand: wrappers, traces and function tags stay.

    A tree may take any number of lines. ``-LRB-`` and ``-RRB-`` in a word become brackets.
    """
    return (tree for _, tree in numbered_trees(source, encoding))


def write_trees(trees: Iterable[Tree], target: Target = None, *, pretty: bool = False) -> None:
    """Write one tree a line, or indented with ``pretty``, to a file or to standard output."""
    with open_output(target) as output:
        for tree in [trees] if isinstance(trees, Tree) else trees:
            output.write(f"{tree.pretty()}\n\n" if pretty else f"{tree}\n")
