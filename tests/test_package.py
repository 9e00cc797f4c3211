"""Rules that hold for the package as a whole."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import depparse

PACKAGE = Path(depparse.__file__).parent
# A module imports only from its own layer and from those before it.
LAYERS = [
    "support errors",
    "sentence tree",
    "formats",
    "decoders transitions",
    "heads",
    "evaluation",
    "constituency",
    "models",
    "pipeline parser constraints training bundled",
    "extraction comparison corpus render",
    "cli __main__",
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names.split()}
# Conveniences such as `str(sentence)` and notebook pictures, imported only when called.
UPWARD = {(plain, other) for plain in ("sentence", "tree") for other in ("formats", "render")}


def imported(node):
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if isinstance(node, ast.ImportFrom):
        assert node.level == 0, "imports are absolute"
        return [f"{node.module}.{alias.name}" for alias in node.names]
    return []


def test_imports_follow_the_layer_order():
    faults = []
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}:
        own = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        module = ast.parse(path.read_text("utf-8"))
        for node in ast.walk(module):
            for name in imported(node):
                top, part, *_ = f"{name}.".split(".")
                excused = (own, part) in UPWARD and node not in module.body
                if top == "depparse" and LEVEL.get(part, 0) > LEVEL[own] and not excused:
                    faults.append(f"{path}:{node.lineno}: {name}")
    assert not faults


@pytest.mark.parametrize(
    ("arguments", "allowed"),
    [(["--help"], set()), (["parse", "--text", "So do I."], {"numpy", "onnxruntime"})],
)
def test_commands_import_only_what_they_use(arguments, allowed):
    program = (
        "import sys, depparse.cli; assert depparse.cli.run(sys.argv[1:]) == 0;"
        "print(*sys.modules, file=sys.stderr)"
    )
    result = subprocess.run(
        [sys.executable, "-c", program, *arguments], capture_output=True, text=True, check=True
    )
    heavy = {"numpy", "numba", "onnxruntime", "sklearn", "scipy", "networkx", "torch", "dask"}
    assert heavy & set(result.stderr.split()) == allowed


def test_every_public_name_exists_and_is_documented():
    assert all(getattr(depparse, name).__doc__ for name in depparse.__all__)
