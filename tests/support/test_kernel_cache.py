"""The cache never serves old or damaged code, and never stops the work."""

import inspect
import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import numba
import pytest

from depparse.support.compiling import kernel
from depparse.support.deferred import Deferred
from depparse.support.kernel_cache import PACKAGE, kernel_files
from depparse.support.kernel_helpers import helpers

HELPER = """from depparse.support.deferred import jitable
@jitable
def helper():
    return {}
"""
KERNEL = """from depparse.constant import TENS
from depparse.helper import helper
from depparse.support.compiling import kernel
@kernel
def answer():
    return 10 * TENS + helper()
"""
PROGRAM = """
import resource, sys
resource.setrlimit(resource.RLIMIT_FSIZE, [int(sys.argv[1])] * 2)
from depparse.answer import answer
print(answer(), "cached" if answer.stats.cache_hits else "compiled")
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_an_upgrade_of_another_file_is_noticed_even_on_a_full_disk(tmp_path):
    package = tmp_path / "depparse"
    shutil.copytree(PACKAGE / "support", package / "support", ignore=lambda *_: ["__pycache__"])
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path / "c")}

    def answer(room=-1, **files):
        for name, text in files.items():
            (package / f"{name}.py").write_text(text)
        command = [sys.executable, "-B", "-c", PROGRAM, str(room)]
        return subprocess.check_output(command, env=environment, cwd=tmp_path, text=True).strip()

    first = {"__init__": "", "answer": KERNEL, "helper": HELPER.format(1), "constant": "TENS = 4"}
    assert answer(**first) == "41 compiled"
    assert answer(unrelated="A = 1") == "41 cached"
    assert answer(constant="TENS = 5") == "51 compiled"
    # There is room for the new index, but not for the new code.
    assert answer(room=2_000, helper=HELPER.format(2)) == "52 compiled"
    assert answer() == "52 compiled"


def double(number):
    return 2 * number


def zeroed(content):
    middle = len(content) // 2
    return content[:middle] + bytes(64) + content[middle + 64 :]


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", [lambda _: b"", lambda content: content[:40], zeroed])
def test_a_damaged_file_is_replaced(tmp_path, monkeypatch, ending, damage):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(double, "__module__", "depparse.errors")
    assert kernel(double)(2) == 4
    [path] = tmp_path.rglob(f"*.{ending}")
    path.write_bytes(damage(path.read_bytes()))
    for cached in (False, True):
        again = kernel(double)
        assert (again(2), bool(again.stats.cache_hits)) == (4, cached)


def test_the_key_covers_every_kernel_and_helper():
    files, functions = set(kernel_files()), []
    for path in PACKAGE.rglob("*.py"):
        if any(word in path.read_text("utf-8") for word in ("@kernel", "Deferred(", "@jitable")):
            name = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
            for value in vars(import_module(name)).values():
                if isinstance(value, Deferred):
                    functions.append(value.interpreted)
                elif isinstance(value, numba.core.dispatcher.Dispatcher):
                    functions.append(value.py_func)
    own = [each for each in [*functions, *helpers] if each.__module__.startswith("depparse.")]
    assert len(own) > 50
    assert {Path(inspect.getfile(each)).resolve() for each in own} <= files
    assert PACKAGE / "parser.py" not in files
