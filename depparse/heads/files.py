"""Convert whole files of trees."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from depparse.errors import InputError, warn
from depparse.formats import brackets
from depparse.formats.brackets import numbered_trees
from depparse.formats.comments import add_sent_id, add_text
from depparse.formats.files import Source, source_name
from depparse.heads.categories import PENN_LABELS, penn_category, plain_category
from depparse.heads.choosing import HeadChooser
from depparse.heads.convert import Labels, convert
from depparse.sentence import Sentence
from depparse.tree import Tree


def convert_file(
    source: Source, chooser: HeadChooser, labels: Labels, encoding: str | None
) -> Iterator[Sentence]:
    """Yield the trees of a file as dependencies, warning of those with no words."""
    name, line = source_name(source), 0
    for line, tree in numbered_trees(source, encoding):
        if lost := _bracketed_words(tree):
            warn(f"{name}:{line}: ({lost[0][:40]}) holds nothing, so it is dropped; is it a word?")
        try:
            yield convert(tree, chooser, labels)
        except InputError as error:
            if tree.words() and tree.unwrapped().label == "CODE":  # such as a speaker's name
                continue
            warn(f"{name}:{line}: {error.cause}; skipped")
    if not line:
        warn(f"{name}: holds no trees")


def _bracketed_words(tree: Tree) -> list[str]:
    """The labels of empty brackets that look more like words than like categories."""
    empty = (node.label for node in tree.subtrees() if not node.children)
    return [
        label
        for label in empty
        if label != label.upper() and penn_category(plain_category(label)[0]) not in PENN_LABELS
    ]


def numbered(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Give sentences the two comments that CoNLL-U asks for."""
    for number, sentence in enumerate(sentences, 1):
        add_text(sentence)
        add_sent_id(sentence, number)
        yield sentence


def tree_files(path: str) -> list[str]:
    """Return a file, or the files under a folder whose names mark them as trees."""
    return [path] if path == "-" else [each.name for each in brackets.tree_files([path])]
