"""Convert whole files of trees."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from depparse.errors import InputError, warn
from depparse.formats.brackets import numbered_trees
from depparse.formats.files import source_name
from depparse.heads.convert import Labels, to_dependencies
from depparse.heads.rules import HeadRules
from depparse.sentence import Sentence

_TREE_FILES = {".mrg", ".ptb", ".psd", ".penn", ".tree", ".trees", ".parse"}


def convert_files(
    paths: Iterable[str], rules: HeadRules, labels: Labels, encoding: str | None
) -> Iterator[Sentence]:
    """Yield the trees of files and folders as dependencies, warning of those with no words."""
    for path in (file for given in paths for file in tree_files(given)):
        name, line = source_name(path), 0
        for line, tree in numbered_trees(path, encoding):
            try:
                yield to_dependencies(tree, rules, labels=labels)
            except InputError as error:
                warn(f"{name}:{line}: {error.cause}; skipped")
        if not line:
            warn(f"{name}: holds no trees")


def tree_files(path: str) -> list[str]:
    """Return a file, or the files under a folder whose names mark them as trees."""
    if path == "-" or not Path(path).is_dir():
        return [path]
    files = sorted(
        str(file)
        for file in Path(path).rglob("[!.]*")
        if file.is_file() and _TREE_FILES.intersection(map(str.lower, file.suffixes))
    )
    if not files:
        raise InputError(f"no file here ends in {', '.join(sorted(_TREE_FILES))}", path)
    return files
