"""Convert whole files of trees."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from depparse.errors import InputError, warn
from depparse.formats import brackets
from depparse.formats.brackets import numbered_trees
from depparse.formats.comments import add_sent_id, add_text
from depparse.formats.files import Source, source_name
from depparse.heads.convert import Labels, to_dependencies
from depparse.heads.rules import HeadRules
from depparse.sentence import Sentence


def convert_file(
    source: Source, rules: HeadRules, labels: Labels, encoding: str | None
) -> Iterator[Sentence]:
    """Yield the trees of a file as dependencies, warning of those with no words."""
    name, line = source_name(source), 0
    for line, tree in numbered_trees(source, encoding):
        try:
            yield to_dependencies(tree, rules, labels=labels)
        except InputError as error:
            warn(f"{name}:{line}: {error.cause}; skipped")
    if not line:
        warn(f"{name}: holds no trees")


def numbered(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Give sentences the two comments that CoNLL-U asks for."""
    for number, sentence in enumerate(sentences, 1):
        add_text(sentence)
        add_sent_id(sentence, number)
        yield sentence


def tree_files(path: str) -> list[str]:
    """Return a file, or the files under a folder whose names mark them as trees."""
    return [path] if path == "-" else [each.name for each in brackets.tree_files([path])]
