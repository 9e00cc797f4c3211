"""Every name, argument and flag in the references of each release still works."""

import ast
import inspect
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import pytest
import typer

from depparse import cli

RELEASES = sorted((Path(__file__).parent / "fixtures").glob("format-*"))
# None now stands for a choice that is made from the output's name or size.
NOW_CHOSEN = {("parse_files", "format"), ("Comparison.html", "examples")}


def sections(name):
    for release in RELEASES:
        for part in (release / name).read_text("utf-8").split("## ")[1:]:
            title, *entries = part.splitlines()
            yield pytest.param(title, entries, id=f"{release.name} {title}")


def check_signature(name, released, value):
    old = ast.parse(f"def f({released.replace('…', '...')}: pass").body[0].args
    now = {key: each for key, each in inspect.signature(value).parameters.items() if key != "self"}
    positional = [key for key, each in now.items() if each.kind == each.POSITIONAL_OR_KEYWORD]
    assert positional[: len(old.args)] == [each.arg for each in old.args], name
    defaults = [None] * (len(old.args) - len(old.defaults)) + old.defaults + old.kw_defaults
    for argument, default in zip(old.args + old.kwonlyargs, defaults, strict=True):
        parameter = now.pop(argument.arg)
        if default is not None:
            assert parameter.default is not parameter.empty, (name, argument.arg)
            expected = None if (name, argument.arg) in NOW_CHOSEN else ast.literal_eval(default)
            assert expected is ... or parameter.default == expected, (name, argument.arg)
    gathering = {each.kind for each in now.values() if each.default is each.empty}
    assert gathering <= {inspect.Parameter.VAR_KEYWORD, inspect.Parameter.VAR_POSITIONAL}, name
    assert not old.kwarg or inspect.Parameter.VAR_KEYWORD in gathering, name


@pytest.mark.parametrize(("module", "entries"), list(sections("api.txt")))
def test_names_and_their_arguments(module, entries):
    package = import_module(module)
    for entry in entries:
        name, _, arguments = entry.partition("(")
        assert name.partition(".")[0] in package.__all__
        value = attrgetter(name)(package)
        if arguments:
            check_signature(name, arguments, value)


@pytest.mark.parametrize(("title", "entries"), list(sections("commands.txt")))
def test_commands_and_their_flags(title, entries):
    _, *words = title.split()
    command = typer.main.get_command(cli._application(words[:1]))
    for word in words:
        command = command.commands[word]
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    released = [entry for entry in entries if entry[0] != "-"]
    assert [each.nargs < 0 for each in arguments] == [entry.endswith("…") for entry in released]
    options = {flag: each for each in command.params for flag in each.opts}
    required = ["file" for each in arguments if each.required]
    required += ["-o", "file"] if "-o" in options and options["-o"].required else []
    for entry in entries[len(released) :]:
        flags = [part.rstrip(",") for part in entry.split() if part[0] == "-"]
        [option] = {options[flag] for flag in flags}
        value = " ".join(entry.split()[len(flags) :])
        assert option.is_flag == (not value), entry
        for choice in value.split("|") if "|" in value and value.islower() else ():
            assert command.make_context(title, [*required, flags[0], choice]).params[option.name]
