"""Every benchmark and recipe can be imported, so that no move in the package breaks one unseen."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
# Imports inside functions are run too, since benchmarks put off the heavy ones.
IMPORT_ALL = """
import ast, importlib, pathlib, sys
for name in sys.argv[1:]:
    source = pathlib.Path(importlib.import_module(name).__file__).read_text("utf-8")
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom) and node.module.startswith(("depparse", "recipes")):
            exec(ast.unparse(node), {})
"""


@pytest.mark.parametrize(("folder", "home"), [("benchmarks", "benchmarks"), ("recipes", ".")])
def test_every_program_can_be_imported(folder, home):
    pytest.importorskip("torch")
    paths = sorted((ROOT / folder).rglob("*.py"))
    names = [".".join(path.relative_to(ROOT / home).with_suffix("").parts) for path in paths]
    assert len(names) > 20
    command = [sys.executable, "-c", IMPORT_ALL, *names]
    result = subprocess.run(command, cwd=ROOT / home, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def test_scripts_are_only_the_checks_and_the_tools():
    assert len([path for path in (ROOT / "scripts").iterdir() if path.is_file()]) <= 10
