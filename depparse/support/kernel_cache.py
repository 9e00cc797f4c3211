"""numba's cache on disk, made safe against upgrades, damaged files and a full disk.

numba checks only the file that defines a kernel. But the helpers, kernels and constants that it
takes from other files are compiled into it too, so here the key is the source of them all.
"""

import hashlib
import os
import pickle
import re
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile

PACKAGE = Path(__file__).resolve().parent.parent

_MODULE = re.compile(r"\w+\.py")
_MAKES_KERNELS = re.compile(rb"from depparse\.support\.(compiling|deferred|kernel_helpers) import")
_IMPORT = re.compile(rb"from depparse\.([\w.]+) import (\([^)]*\)|.*)")
_CONSTANT = re.compile(rb"\b_?[A-Z][A-Z\d_]*\b")


def kernel_files() -> list[Path]:
    """The files that make kernels or helpers, and those from which they import a constant."""
    found = set()
    for folder, inner, names in os.walk(PACKAGE):
        inner[:] = [name for name in inner if name != "__pycache__"]
        for path in (Path(folder, name) for name in names if _MODULE.fullmatch(name)):
            if _MAKES_KERNELS.search(source := path.read_bytes()):
                found.add(path)
                found.update(
                    PACKAGE / f"{module.decode().replace('.', '/')}.py"
                    for module, imported in _IMPORT.findall(source)
                    if _CONSTANT.search(imported)
                )
    return sorted(path for path in found if path.exists())


@cache
def _source_digest() -> str:
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in kernel_files())).hexdigest()


class _CheckedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """Each entry has a checksum, and says what it was compiled from.

    The index is written first. If the entry then is not, the index points at older code.
    """

    def save(self, key: object, data: object) -> None:
        packed = self._dump((_source_digest(), key, data))
        super().save(key, (zlib.crc32(packed), packed))

    def load(self, key: object) -> object:
        if (entry := super().load(key)) is None or zlib.crc32(entry[1]) != entry[0]:
            return None
        digest, own_key, data = pickle.loads(entry[1])
        return data if (digest, own_key) == (_source_digest(), key) else None


class KernelCache(FunctionCache):  # type: ignore[misc]
    """Whatever goes wrong with it, the kernel is compiled again and the work goes on."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _CheckedFiles(
            self.cache_path, self._impl.filename_base, _source_digest()
        )

    def load_overload(self, signature: object, context: object) -> object:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged pickle can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        with suppress(Exception):  # the disk is full, or a damaged index could not be replaced
            super().save_overload(signature, compiled)
