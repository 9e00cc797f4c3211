"""numba's cache on disk, made safe against upgrades, damaged files and a full disk.

numba checks only the file that defines a kernel. But the helpers, kernels and constants that it
takes from other files are compiled into it too, so here the key is the source of them all.
"""

import hashlib
import inspect
import os
import pickle
import re
import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba import config
from numba.core.caching import CompileResultCacheImpl, FunctionCache, IndexDataCacheFile

PACKAGE = Path(__file__).resolve().parent.parent

_MODULE = re.compile(r"\w+\.py")
_MAKES_KERNELS = re.compile(rb"from depparse\.support\.(compiling|deferred|kernel_helpers) import")
_IMPORT = re.compile(rb"from depparse\.([\w.]+) import (\([^)]*\)|.*)")
_CONSTANT = re.compile(rb"\b_?[A-Z][A-Z\d_]*\b")
# numba's three folders, of which it takes the first that it can write to.
_NAMED_FOLDER, _PACKAGE_FOLDER, _USER_FOLDER = CompileResultCacheImpl._locator_classes[:3]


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

    #: The same kernel's files in other folders, which are read even if they cannot be written.
    others: "Sequence[_CheckedFiles]" = ()

    def save(self, key: object, data: object) -> None:
        packed = self._dump((_source_digest(), key, data))
        super().save(key, (zlib.crc32(packed), packed))

    def load(self, key: object) -> object:
        for other in self.others:
            with suppress(Exception):  # a damaged pickle can raise anything
                if (data := other.load(key)) is not None:
                    return data
        if (entry := super().load(key)) is None or zlib.crc32(entry[1]) != entry[0]:
            return None
        digest, own_key, data = pickle.loads(entry[1])
        return data if (digest, own_key) == (_source_digest(), key) else None


class _ReadOnlyFolder(_PACKAGE_FOLDER):  # type: ignore[misc, valid-type]
    """The last resort, so that there is a cache to read from when no folder can be written."""

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "_ReadOnlyFolder":
        return cls(function, file)


class _Locating(CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_NAMED_FOLDER, _PACKAGE_FOLDER, _USER_FOLDER, _ReadOnlyFolder)


class KernelCache(FunctionCache):  # type: ignore[misc]
    """Whatever goes wrong with it, the kernel is compiled again and the work goes on."""

    _impl_class = _Locating

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        places = [_NAMED_FOLDER] if config.CACHE_DIR else [_PACKAGE_FOLDER, _USER_FOLDER]
        folders = [place(function, inspect.getfile(function)).get_cache_path() for place in places]
        self._cache_file = self._files(self.cache_path)
        self._cache_file.others = [self._files(each) for each in folders if each != self.cache_path]

    def _files(self, folder: str) -> _CheckedFiles:
        return _CheckedFiles(folder, self._impl.filename_base, _source_digest())

    @property
    def is_writable(self) -> bool:
        """Whether what is compiled now can be kept for later runs."""
        return not isinstance(self._impl.locator, _ReadOnlyFolder)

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
