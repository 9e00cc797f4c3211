"""The model archive: one zip file with a JSON manifest, and arrays and graphs beside it.

Nothing in it is pickled, so opening a stranger's archive runs no code. A member's ending gives its
type: ``.npy`` is an array, ``.json`` is JSON, and anything else is bytes.
"""

import io
import json
import math
import os
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import IO, Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

from depparse.errors import DepparseError, ModelError
from depparse.formats.files import atomic_write
from depparse.support.limits import MAX_MODEL_BYTES, MAX_MODEL_JSON_BYTES
from depparse.support.types import PathLike

#: The newest version that is read, and the one that is written unless a manifest names a newer.
#: A file that needs nothing new keeps its bytes, and so the digest by which shards know it.
FORMAT_VERSION, _USUAL_VERSION = 3, 2
_MANIFEST = "manifest.json"

#: An array (named ``*.npy``), a JSON value (``*.json``) or bytes (any other name).
Member: TypeAlias = Any


def write_archive(
    target: PathLike | IO[bytes],
    manifest: Mapping[str, Any],
    members: Mapping[str, Member],
    *,
    compact: bool = False,
) -> None:
    """Write an archive, whole or not at all. Equal contents give equal bytes.

    `manifest` needs a ``"kind"``; the format's name and version are added here. Networks are
    compressed only if `compact`: they shrink by a tenth, and inflating them slows every start.
    """
    if isinstance(target, str | os.PathLike):
        with atomic_write(target) as file:
            write_archive(file, manifest, members, compact=compact)
        return
    with zipfile.ZipFile(target, "w") as archive:
        for name, member in {_MANIFEST: manifest, **members}.items():
            if name.rpartition("/")[2] == _MANIFEST:
                member = _stamped(member)
            data = _encode(name, member)
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            plain = name.endswith(".onnx") and not compact
            archive.writestr(entry, data, zipfile.ZIP_STORED if plain else zipfile.ZIP_DEFLATED)


def _stamped(manifest: Mapping[str, Any]) -> dict[str, Any]:
    """The format's name and version always come last: stored shards know a model by its bytes."""
    stamped = dict(manifest)
    is_newest = stamped.pop("format_version", None) == FORMAT_VERSION
    version = FORMAT_VERSION if is_newest else _USUAL_VERSION
    return stamped | {"format": "depparse", "format_version": version}


def _encode(name: str, member: Member) -> bytes:
    if name.endswith(".npy"):
        buffer = io.BytesIO()
        np.save(buffer, np.ascontiguousarray(member), allow_pickle=False)
        return buffer.getvalue()
    if name.endswith(".json"):
        indent = 2 if name == _MANIFEST else None
        return json.dumps(member, ensure_ascii=False, indent=indent).encode()
    return bytes(member)


class Archive:
    """An archive's manifest and members, in memory. Every fault in them is a `ModelError`."""

    def __init__(self, name: str, members: dict[str, bytes]) -> None:
        self.name = name
        self._members = members
        if _MANIFEST not in members:
            raise ModelError("not a depparse model: the zip file has no manifest", name)
        manifest = self.json(_MANIFEST)
        if not isinstance(manifest, dict) or manifest.get("format") != "depparse":
            raise ModelError("not a depparse model: its manifest is another program's", name)
        version = manifest.get("format_version")
        self.check(type(version) is int and version >= 1, "it has no format version")
        if manifest["format_version"] > FORMAT_VERSION:
            raise ModelError(
                f"the model has format version {version}, newer than the {FORMAT_VERSION} "
                "that this depparse reads; upgrade depparse",
                name,
            )
        self.check(isinstance(manifest.get("kind"), str), "its manifest names no kind")
        self.manifest: dict[str, Any] = manifest

    def __contains__(self, member: str) -> bool:
        return member in self._members

    def check(self, condition: object, cause: str) -> None:
        """Refuse the archive as damaged unless `condition` holds."""
        if not condition:
            raise ModelError(f"the model is damaged: {cause}", self.name)

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Report as damage whatever goes wrong while objects are built from the members."""
        try:
            yield
        except ModelError as error:
            if error.source is None:
                raise ModelError(error.cause, self.name) from error
            raise
        except (DepparseError, ImportError):
            raise
        except Exception as error:
            cause = f"the model is damaged: {type(error).__name__}: {str(error)[:300]}"
            raise ModelError(cause, self.name) from error

    def data(self, member: str) -> bytes:
        """Return a member's bytes."""
        self.check(member in self._members, f"{member} is missing")
        return self._members[member]

    def json(self, member: str) -> Any:
        """Return a JSON member's value."""
        data = self.data(member)
        self.check(len(data) <= MAX_MODEL_JSON_BYTES, f"{member} is past the size limit")
        with self.reading():
            return json.loads(data)

    def array(
        self, member: str, dtype: DTypeLike | None = None, shape: Sequence[int | None] | None = None
    ) -> NDArray[Any]:
        """Return an array, checking its type and shape if given (None matches any length)."""
        data = self.data(member)
        with self.reading():
            # The header is checked before anything is allocated on its word.
            file = io.BytesIO(data)
            self.check(np.lib.format.read_magic(file) == (1, 0), f"{member} has an unknown header")
            found, fortran, stored = np.lib.format.read_array_header_1_0(file)
            self.check(
                stored.kind in "biuf" and not fortran, f"{member} is not an array of numbers"
            )
            size = math.prod(found) * stored.itemsize
            self.check(size == len(data) - file.tell(), f"{member} is cut off")
            array = np.frombuffer(data, stored, offset=file.tell()).reshape(found).copy()
        self.check(dtype is None or stored == dtype, f"{member} holds {stored}")
        if shape is not None:
            fits = len(shape) == len(found) and all(
                wanted in (None, length) for wanted, length in zip(shape, found, strict=True)
            )
            self.check(fits, f"{member} has the shape {found}")
        return array


def is_archive(path: PathLike) -> bool:
    """Whether a file starts as a zip file does, be it whole or not."""
    try:
        with open(path, "rb") as file:
            return file.read(4) == b"PK\x03\x04"
    except OSError:
        return False


def is_model(path: PathLike) -> bool:
    """Whether a file is a zip file with a manifest, or a cut-off one that may have had it."""
    if not is_archive(path):
        return False
    try:
        with zipfile.ZipFile(path) as archive:
            return _MANIFEST in archive.namelist()
    except Exception:  # zipfile raises a dozen unrelated types
        return True


def read_archive(
    source: PathLike | IO[bytes],
    *,
    folder: str | None = None,
    common: dict[str, bytes] | None = None,
) -> Archive:
    """Read a whole archive, verifying each member's checksum.

    Of an archive that holds several models, read those members that stand in `folder`, laid over
    those that stand in none. The latter are kept in `common`, and not read again if they are there.
    """
    name = os.fspath(source) if isinstance(source, str | os.PathLike) else "<model>"
    try:
        with zipfile.ZipFile(source) as archive:
            entries = archive.infolist()
            if folder is not None:
                own = [entry for entry in entries if entry.filename.startswith(f"{folder}/")]
                entries = [entry for entry in entries if "/" not in entry.filename] + own
            if sum(entry.file_size for entry in entries) > MAX_MODEL_BYTES:
                raise ModelError(
                    f"unpacks to more than the limit of {MAX_MODEL_BYTES:,} bytes", name
                )
            prefix = "" if folder is None else f"{folder}/"
            kept = {} if common is None else common
            members = {}
            for entry in entries:
                data = kept.get(entry.filename) or _unpack(archive, entry)
                if common is not None and "/" not in entry.filename:
                    data = common.setdefault(entry.filename, data)
                members[entry.filename.removeprefix(prefix)] = data
    except DepparseError:
        raise
    except (FileNotFoundError, IsADirectoryError, PermissionError) as error:
        raise ModelError(f"cannot read the model: {error.strerror}", name) from None
    except Exception as error:  # zipfile and its decompressors raise a dozen unrelated types
        if isinstance(source, str | os.PathLike) and not is_archive(source):
            raise ModelError("not a depparse model: it is not a zip file", name) from None
        raise ModelError(f"the model is cut off or damaged ({error})", name) from None
    return Archive(name, members)


def _unpack(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """Inflate no more than the stated size, which zipfile ensures only for these two methods."""
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile(f"{entry.filename} uses an unknown compression")
    with archive.open(entry) as file:
        return file.read(entry.file_size + 1)
