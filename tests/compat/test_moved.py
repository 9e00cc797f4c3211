"""Pickles of each release still load, and new ones name only public modules."""

import gzip
import inspect
import json
import pickle
import subprocess
import sys
import typing
from importlib import import_module
from importlib.util import find_spec

import pytest
from released_pickles import CASES, STORED, public_names

from depparse.compat import moved

PICKLES = STORED.resolve() / "pickles"
RELEASED = [
    pytest.param(path.parent, name, answer, id=f"{path.parents[1].name} {name}")
    for path in sorted(PICKLES.parents[1].glob("format-*/pickles/answers.json"))
    for name, answer in json.loads(path.read_text("utf-8")).items()
]


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.InconsistentVersionWarning")
@pytest.mark.parametrize(("folder", "name", "expected"), RELEASED)
def test_a_released_pickle_answers_as_it_did(folder, name, expected):
    old = pickle.loads(gzip.decompress((folder / f"{name}.pickle.gz").read_bytes()))
    for each in (old, pickle.loads(pickle.dumps(old))):
        assert json.loads(json.dumps(CASES[name][1](each))) == expected


def test_a_released_pickle_loads_before_depparse_is_imported():
    program = "import gzip, pickle, sys; print(pickle.load(gzip.open(sys.argv[1])).start)"
    command = [sys.executable, "-c", program, PICKLES / "used-grammar.pickle.gz"]
    assert subprocess.check_output(command, text=True) == "S\n"


def test_the_table_leads_from_modules_that_are_gone_to_some_that_exist():
    for former, present in moved.MODULES.items():
        assert import_module(f"depparse.{former}").__spec__.origin is None, former
        assert find_spec(f"depparse.{present}").origin, present
    for former in moved.NAMES:
        module, name = former.split(":")
        assert callable(getattr(import_module(f"depparse.{module}"), name))


def test_what_never_existed_is_still_missing():
    with pytest.raises(ModuleNotFoundError):
        import_module("depparse._nothing")
    assert not hasattr(import_module("depparse._limits"), "NOTHING")
    assert not hasattr(import_module("depparse.parser"), "NOTHING")


@pytest.mark.parametrize("language", ["en", "de"])
def test_a_bundled_model_imports_only_the_table_of_names(language):
    program = "import sys, depparse; depparse.load(sys.argv[1]).parse('So.'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", program, language], text=True).split()
    assert [name for name in modules if name.startswith("depparse.compat.")] == [moved.__name__]


def test_public_classes_go_by_their_public_names():
    names = public_names()
    classes = {value for value in names.values() if inspect.isclass(value)}
    assert [c for c in classes if names.get(f"{c.__module__}:{c.__name__}") is not c] == []


@pytest.mark.parametrize("name", ["depparse:Sentence", "depparse.extraction:EntityPair"])
def test_a_public_class_keeps_its_type_hints(name):
    module, cls = name.split(":")
    program = f"import typing, {module}; assert typing.get_type_hints({module}.{cls})"
    subprocess.run([sys.executable, "-c", program], check=True)
    assert typing.get_type_hints(public_names()["depparse.constituency:Rule"])["lhs"] is str


@pytest.mark.parametrize(
    "first",
    [
        "import depparse.decoders.eisner, depparse.decoders.k_best, depparse.comparison.compare",
        "from depparse.decoders.marginals import log_partition",
        "import depparse.decoders._eisner, depparse.comparison._compare, depparse.parser",
    ],
)
def test_a_function_is_not_hidden_by_the_module_of_its_name(first):
    program = f"""{first}
from depparse import comparison, decoders
import depparse.decoders.marginals, depparse.comparison.compare
assert all(callable(getattr(m, name)) for m in (comparison, decoders) for name in m.__all__)
"""
    subprocess.run([sys.executable, "-c", program], check=True)
