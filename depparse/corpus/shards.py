"""A folder of output shards, one an input, with a record of what each was made from."""

import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from depparse.corpus.inputs import Input, check_apart
from depparse.errors import DepparseError
from depparse.formats.files import atomic_write, open_output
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


def plan(inputs: Sequence[Input], folder: PathLike, suffix: str, settings: str) -> list[Shard]:
    """Name a shard for each input, and clear away what a killed run left of them."""
    names = _names(inputs, suffix)
    records = Path(folder, _RECORDS)
    digest = hashlib.sha256(settings.encode("utf-8", "replace")).hexdigest()
    shards = [
        Shard(each, Path(folder, name), records / f"{name}.json", digest)
        for each, name in zip(inputs, names, strict=True)
    ]
    check_apart(inputs, [shard.path for shard in shards])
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
    absolute = [Path(os.path.abspath(each.name)) for each in inputs]
    common = os.path.commonpath([path.parent for path in absolute])
    names = [os.path.splitext(str(path).removesuffix(".gz"))[0] for path in relative]
    for longer in (relative, [path.relative_to(common) for path in absolute]):
        uses = Counter(names)
        names = [n if uses[n] == 1 else str(path) for n, path in zip(names, longer, strict=True)]
    uses = Counter(names)
    for each, name in zip(inputs, names, strict=True):
        if uses[name] > 1:
            raise DepparseError(f"{each.name}: named twice, so two shards would share a name")
    return [name + suffix for name in names]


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
