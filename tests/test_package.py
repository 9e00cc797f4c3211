"""Rules that hold for the package as a whole."""

import ast
import doctest
import subprocess
import sys
import tomllib
from functools import cache
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

import pytest

import depparse

PACKAGE = Path(depparse.__file__).parent
MODULES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted(PACKAGE.rglob("*.py"))
    if path != PACKAGE / "__init__.py"
}
# A module imports only from its own row and from those above it.
LAYERS = [
    "support errors",
    "sentence tree tree_index phrases word_lists",
    "formats",
    "decoders transitions",
    "heads evaluation",
    "models compat",
    "constituency",
    "formalisms",
    "enhanced pipeline parser constraints training bundled",
    "extraction",
    "semantics comparison corpus render integrations",
    "cli __main__",
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names.split()}
# Conveniences that reach down, inside a function: `str(sentence)`, pictures in a notebook, and
# `constituency.load`, which opens a grammar of any formalism.
DOWNWARD = {
    *((plain, other) for plain in ("sentence", "tree") for other in ("formats", "render")),
    ("constituency", "formalisms"),
}
MOST_FILES = 16


def statements(node):
    """All statements inside a node, but those that only a type checker reads."""
    for child in ast.iter_child_nodes(node):
        if not (isinstance(child, ast.If) and ast.unparse(child.test) == "TYPE_CHECKING"):
            yield child
            if not isinstance(child, ast.expr):
                yield from statements(child)


def row_name(module):
    return module.partition(".")[0]


@cache
def imports(module):
    """The package's modules that this one imports, at its top or in a function."""
    found, source = set(), ast.parse(MODULES[module].read_text("utf-8"))
    for node in statements(source):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{module}: imports are absolute"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        for name in (name[len("depparse.") :] for name in names if name.startswith("depparse.")):
            name = name if name in MODULES else name.rpartition(".")[0]
            excused = (row_name(module), row_name(name)) in DOWNWARD and node not in source.body
            if name and name != module and not excused:
                assert name in MODULES, f"{module} imports {name}, which has no file"
                found.add(name)
    return found


def test_imports_follow_the_layer_order():
    assert {row_name(module) for module in MODULES} - LEVEL.keys() == set()
    faults = [
        f"{module} imports {other}"
        for module in MODULES
        for other in imports(module)
        if LEVEL[row_name(other)] > LEVEL[row_name(module)]
    ]
    assert faults == []


def test_no_imports_run_in_a_circle():
    TopologicalSorter({module: imports(module) for module in MODULES}).prepare()


def test_files_are_plainly_named_and_few_to_a_folder():
    hidden = [path.name for path in PACKAGE.rglob("_*.py")]
    assert set(hidden) == {"__init__.py", "__main__.py"}
    for init in PACKAGE.rglob("__init__.py"):
        files = [path.name for path in init.parent.iterdir() if path.is_file()]
        assert len(files) <= MOST_FILES, init.parent
        assert ast.get_docstring(ast.parse(init.read_text("utf-8"))), f"{init} says nothing"


def test_the_tests_mirror_the_package():
    tests = Path(__file__).parent
    folders = {path.parent.relative_to(tests) for path in tests.rglob("test_*.py")}
    assert [folder for folder in folders if not (PACKAGE / folder).is_dir()] == []


def test_the_wheel_takes_every_data_file():
    settings = tomllib.loads((PACKAGE.parent / "pyproject.toml").read_text("utf-8"))
    patterns = ["*.py", *settings["tool"]["setuptools"]["package-data"]["*"]]
    files = [p for p in PACKAGE.rglob("*") if p.is_file() and "__pycache__" not in p.parts]
    assert [path for path in files if not any(map(path.match, patterns))] == []


@pytest.mark.parametrize("module", [m for m in MODULES if ">>>" in MODULES[m].read_text("utf-8")])
def test_the_examples_in_docstrings(module):
    # doctest's own finder would pass over a public class, whose `__module__` is its package.
    names, path = vars(import_module(f"depparse.{module}")), MODULES[module]
    assert failed_examples(path, names) == 0


def test_the_example_in_the_package_docstring():
    assert failed_examples(PACKAGE / "__init__.py", {}) == 0


def failed_examples(path, names):
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS, verbose=False)
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            text, line = ast.get_docstring(node) or "", getattr(node, "lineno", 0)
            runner.run(doctest.DocTestParser().get_doctest(text, names, path.stem, str(path), line))
    assert runner.tries
    return runner.failures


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
