"""The cache never serves old or damaged code, and never stops the work."""

import inspect
import logging
import os
import shutil
import subprocess
import sys
import tempfile
from importlib import import_module, util
from pathlib import Path

import numba
import pytest

from depparse.support import compiling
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


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """A function in a package of its own, and a list of the folders that are read-only."""
    (tmp_path / "install").mkdir()
    (tmp_path / "install/doubling.py").write_text(inspect.getsource(double))
    spec = util.spec_from_file_location("depparse.doubling", tmp_path / "install/doubling.py")
    module = util.module_from_spec(spec)
    spec.loader.exec_module(module)
    monkeypatch.setitem(sys.modules, spec.name, module)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    for name in "HOME", "XDG_CACHE_HOME":
        monkeypatch.setenv(name, str(tmp_path / "home"))
    read_only, create = [], tempfile.TemporaryFile

    def guarded(dir):  # permissions would not stop root
        if any(Path(dir).is_relative_to(each) for each in read_only):
            raise PermissionError(dir)
        return create(dir=dir)

    monkeypatch.setattr(tempfile, "TemporaryFile", guarded)
    return module.double, read_only


@pytest.mark.parametrize(
    ("named", "read_only"), [("", ""), ("", "install"), ("named", ""), ("named", "named")]
)
def test_a_warm_cache_is_read_where_it_cannot_be_written(
    installed, tmp_path, monkeypatch, named, read_only
):
    monkeypatch.setattr(numba.config, "CACHE_DIR", named and str(tmp_path / named))
    assert kernel(installed[0])(2) == 4
    installed[1].append(tmp_path / read_only)
    again = kernel(installed[0])
    assert (again(2), bool(again.stats.cache_hits)) == (4, True)


def test_no_reuse_is_promised_if_nothing_can_be_kept(installed, tmp_path, caplog):
    installed[1].append(tmp_path)
    caplog.set_level(logging.INFO, "depparse")
    with numba.core.event.install_listener("numba:compile", compiling._FirstRunNotice()):
        assert kernel(installed[0])(2) == 4
    assert "NUMBA_CACHE_DIR" in caplog.text
    assert "reuse" not in caplog.text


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
