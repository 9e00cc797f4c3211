"""A folder of output shards, one an input, with a record of what each was made from."""

import json
import os
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path
from typing import IO

from depparse.corpus.identity import Identity, file_digest
from depparse.errors import DepparseError
from depparse.formats.compression import without_suffix
from depparse.formats.files import atomic_write, open_output
from depparse.formats.inputs import Input, in_full
from depparse.formats.outputs import check_apart
from depparse.support.types import PathLike

_RECORDS = ".depparse"
_PARTIAL = re.compile(r"\.(.+)\.[0-9a-f]{8}\.part")


@dataclass
class Shard:
    input: Input
    path: Path
    record: Path
    identity: Identity
    digest: str | None = None  # of the input

    def noted_input(self) -> Input:
        """Digest the input before it is read, so that a change during the run shows afterwards."""
        self.digest = self.digest or file_digest(self.input.name)
        return self.input

    def is_finished(self) -> bool:
        """Whether the shard is there, untouched, and made from this input with these settings."""
        try:
            recorded = json.loads(self.record.read_bytes())
            files, settings = (recorded["input"], recorded["output"]), recorded["settings"]
        except (OSError, ValueError, RecursionError, LookupError, TypeError):
            return False
        self.noted_input()
        is_untouched = None not in files and files == (self.digest, file_digest(self.path))
        return is_untouched and self.identity.matches(settings)

    @contextmanager
    def writing(self) -> Iterator[IO[str]]:
        """Write the shard whole or not at all, and then its record."""
        _make_folder(self.path.parent)
        with open_output(self.path) as output:
            yield output
        _make_folder(self.record.parent)
        record = {
            "input": self.digest,
            "settings": self.identity.digest,
            "output": file_digest(self.path),
        }
        with atomic_write(self.record) as file:
            file.write(json.dumps(record).encode())


def plan(inputs: Sequence[Input], folder: PathLike, suffix: str, identity: Identity) -> list[Shard]:
    """Name a shard for each input, and clear away what a killed run left of them."""
    records = Path(folder, _RECORDS)
    names = _names(inputs, suffix, _on_any_disk)
    exact = _names(inputs, suffix, str)
    # Shards that differ only by case keep their names if this disk is seen to hold them apart.
    if exact != names:
        recorded = {str(file.relative_to(records)) for file in records.rglob("*.json")}
        if all(f"{name}.json" in recorded for name in set(exact) - set(names)):
            names = exact
    shards = [
        Shard(each, Path(folder, name), records / f"{name}.json", identity)
        for each, name in zip(inputs, names, strict=True)
    ]
    check_apart([shard.path for shard in shards], [*inputs, *identity.files])
    _ = identity.digest  # a bad model fails here, before the folder is made
    _make_folder(Path(folder))
    ours = {(shard.path.parent, shard.path.name[:50]) for shard in shards}
    for parent in {parent for parent, _ in ours}:
        for file in parent.glob(".*.part"):
            if (match := _PARTIAL.fullmatch(file.name)) and (parent, match[1]) in ours:
                with suppress(OSError):
                    file.unlink()
    return shards


def _names(inputs: Sequence[Input], suffix: str, key: Callable[[str], str]) -> list[str]:
    """``a.txt.gz`` gives ``a.conllu``. Names that clash keep their endings, then their folders."""
    relative = [each.relative for each in inputs if each.relative is not None]
    if len(relative) < len(inputs):
        raise DepparseError("an output folder needs input files or folders, to name its shards")
    names = [os.path.splitext(without_suffix(str(path)))[0] for path in relative]
    for longer in (map(str, relative), in_full([each.name for each in inputs])):
        uses = Counter(map(key, names))
        names = [
            name if uses[key(name)] == 1 else other
            for name, other in zip(names, longer, strict=True)
        ]
    taken: set[str] = set()
    shards = []
    uses = Counter(names)
    for each, name in zip(inputs, names, strict=True):
        if uses[name] > 1:
            raise DepparseError(f"{each.name}: named twice, so two shards would share a name")
        numbered = (f"{name}~{number}" for number in count(2))
        free = next(n for n in chain([name], numbered) if key(n) not in taken)
        taken.add(key(free))
        shards.append(free + suffix)
    return shards


def _on_any_disk(name: str) -> str:
    """Some disks tell neither cases apart, nor the two ways of writing an accent."""
    return unicodedata.normalize("NFD", name).casefold()


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise DepparseError(f"{folder}: cannot make the folder: {error.strerror}") from None
