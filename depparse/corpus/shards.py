"""A folder of output shards, one an input, with a record of what each was made from."""

import hashlib
import json
import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path
from types import ModuleType
from typing import IO

from depparse.errors import DepparseError
from depparse.formats.compression import without_suffix
from depparse.formats.files import atomic_write, open_output
from depparse.formats.inputs import Input
from depparse.formats.outputs import Reads, check_apart
from depparse.support.types import PathLike

_RECORDS = ".depparse"
_PARTIAL = re.compile(r"\.(.+)\.[0-9a-f]{8}\.part")


@dataclass
class Shard:
    input: Input
    path: Path
    record: Path
    settings: str
    digest: str | None = None  # of the input

    def note_input(self) -> None:
        """Call before the input is read, so that a change during the run shows afterwards."""
        self.digest = self.digest or _digest(self.input.name)

    def is_finished(self) -> bool:
        """Whether the shard is there, untouched, and made from this input with these settings."""
        try:
            recorded = json.loads(self.record.read_bytes())
        except (OSError, ValueError, RecursionError):
            return False
        self.note_input()
        state = self._state()
        return None not in state.values() and bool(recorded == state)

    @contextmanager
    def writing(self) -> Iterator[IO[str]]:
        """Write the shard whole or not at all, and then its record."""
        _make_folder(self.path.parent)
        with open_output(self.path) as output:
            yield output
        _make_folder(self.record.parent)
        with atomic_write(self.record) as file:
            file.write(json.dumps(self._state()).encode())

    def _state(self) -> dict[str, str | None]:
        return {"input": self.digest, "settings": self.settings, "output": _digest(self.path)}


def plan(
    inputs: Sequence[Input], folder: PathLike, suffix: str, settings: str, reads: Reads = ()
) -> list[Shard]:
    """Name a shard for each input, and clear away what a killed run left of them."""
    names = _names(inputs, suffix)
    records = Path(folder, _RECORDS)
    digest = hashlib.sha256(settings.encode("utf-8", "replace")).hexdigest()
    shards = [
        Shard(each, Path(folder, name), records / f"{name}.json", digest)
        for each, name in zip(inputs, names, strict=True)
    ]
    check_apart([shard.path for shard in shards], [*inputs, *reads])
    _make_folder(Path(folder))
    ours = {(shard.path.parent, shard.path.name[:50]) for shard in shards}
    for parent in {parent for parent, _ in ours}:
        for file in parent.glob(".*.part"):
            if (match := _PARTIAL.fullmatch(file.name)) and (parent, match[1]) in ours:
                with suppress(OSError):
                    file.unlink()
    return shards


def _names(inputs: Sequence[Input], suffix: str) -> list[str]:
    """``a.txt.gz`` gives ``a.conllu``. Names that clash keep their endings, then their folders."""
    relative = [each.relative for each in inputs if each.relative is not None]
    if len(relative) < len(inputs):
        raise DepparseError("an output folder needs input files or folders, to name its shards")
    names = [os.path.splitext(without_suffix(str(path)))[0] for path in relative]
    for longer in (map(str, relative), _in_full([each.name for each in inputs])):
        uses = Counter(map(_on_any_disk, names))
        names = [
            name if uses[_on_any_disk(name)] == 1 else other
            for name, other in zip(names, longer, strict=True)
        ]
    taken: set[str] = set()
    shards = []
    uses = Counter(names)
    for each, name in zip(inputs, names, strict=True):
        if uses[name] > 1:
            raise DepparseError(f"{each.name}: named twice, so two shards would share a name")
        numbered = (f"{name}~{number}" for number in count(2))
        free = next(n for n in chain([name], numbered) if _on_any_disk(n) not in taken)
        taken.add(_on_any_disk(free))
        shards.append(free + suffix)
    return shards


def _on_any_disk(name: str) -> str:
    """Some disks tell neither cases apart, nor the two ways of writing an accent."""
    return unicodedata.normalize("NFD", name).casefold()


def _in_full(names: list[str], paths: ModuleType = os.path) -> list[str]:
    """Each file's path below the folder that all share. On two drives, they share none."""
    absolute = [paths.abspath(name) for name in names]
    try:
        common = paths.commonpath([paths.dirname(path) for path in absolute])
    except ValueError:
        return [path.replace(":", "").lstrip("\\/") for path in absolute]
    return [paths.relpath(path, common) for path in absolute]


def _digest(path: PathLike) -> str | None:
    if not os.path.isfile(path):  # reading a pipe would use it up
        return None
    try:
        with open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise DepparseError(f"{folder}: cannot make the folder: {error.strerror}") from None
