"""A folder of output shards, one an input, with a record of what each was made from."""

import hashlib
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
from types import ModuleType
from typing import IO

from depparse import __version__
from depparse.compat import first_release
from depparse.corpus.job import Job
from depparse.errors import DepparseError
from depparse.formats.compression import without_suffix
from depparse.formats.files import atomic_write, open_output
from depparse.formats.inputs import Input
from depparse.formats.outputs import check_apart
from depparse.support.types import PathLike

_RECORDS = ".depparse"
_PARTIAL = re.compile(r"\.(.+)\.[0-9a-f]{8}\.part")


@dataclass
class Shard:
    input: Input
    path: Path
    record: Path
    settings: list[str]  # digests: the one to record, then others that mean the same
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
        equals = (state | {"settings": settings} for settings in self.settings)
        return None not in state.values() and recorded in equals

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
        return {"input": self.digest, "settings": self.settings[0], "output": _digest(self.path)}


def plan(
    inputs: Sequence[Input], folder: PathLike, job: Job, model: PathLike | None
) -> list[Shard]:
    """Name a shard for each input, and clear away what a killed run left of them."""
    records = Path(folder, _RECORDS)
    names = _names(inputs, job.suffix, _on_any_disk)
    exact = _names(inputs, job.suffix, str)
    # Shards that differ only by case keep their names if this disk is seen to hold them apart.
    if exact != names:
        recorded = {str(file.relative_to(records)) for file in records.rglob("*.json")}
        if all(f"{name}.json" in recorded for name in set(exact) - set(names)):
            names = exact
    settings = _settings(job, model if records.is_dir() else None)
    shards = [
        Shard(each, Path(folder, name), records / f"{name}.json", settings)
        for each, name in zip(inputs, names, strict=True)
    ]
    check_apart([shard.path for shard in shards], [*inputs, model])
    _make_folder(Path(folder))
    ours = {(shard.path.parent, shard.path.name[:50]) for shard in shards}
    for parent in {parent for parent, _ in ours}:
        for file in parent.glob(".*.part"):
            if (match := _PARTIAL.fullmatch(file.name)) and (parent, match[1]) in ours:
                with suppress(OSError):
                    file.unlink()
    return shards


def _settings(job: Job, model: PathLike | None) -> list[str]:
    # A job that cannot say what it is never counts as done before.
    identity = job.identity() if job.identity else os.urandom(16).hex()
    form = job.plain if job.form == "auto" and job.plain != "text" else job.form
    if job.text_column is not None:
        form += f" {job.text_column!r} {job.id_column!r}"
    settings = [f"{__version__} {form} {job.encoding} {identity}"]
    if model is not None and os.path.isfile(model):
        for each in first_release.identities(identity, model):
            settings.append(f"{first_release.VERSION} {form} {job.encoding} {each}")
    return [hashlib.sha256(each.encode("utf-8", "replace")).hexdigest() for each in settings]


def _names(inputs: Sequence[Input], suffix: str, key: Callable[[str], str]) -> list[str]:
    """``a.txt.gz`` gives ``a.conllu``. Names that clash keep their endings, then their folders."""
    relative = [each.relative for each in inputs if each.relative is not None]
    if len(relative) < len(inputs):
        raise DepparseError("an output folder needs input files or folders, to name its shards")
    names = [os.path.splitext(without_suffix(str(path)))[0] for path in relative]
    for longer in (map(str, relative), _in_full([each.name for each in inputs])):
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
