"""Write docs/commands.md and docs/api.md from the help texts, signatures and docstrings."""

import inspect
import re
from collections.abc import Iterator
from enum import EnumType
from importlib import import_module
from pathlib import Path
from typing import Any, get_args, get_type_hints

import typer

from depparse import cli

DOCS = Path(__file__).resolve().parent.parent / "docs"
MODULES = (
    "depparse", "depparse.decoders", "depparse.transitions", "depparse.constraints",
    "depparse.evaluation", "depparse.comparison", "depparse.render", "depparse.corpus",
    "depparse.extraction", "depparse.study", "depparse.heads", "depparse.constituency",
    "depparse.formalisms", "depparse.semantics",
)  # fmt: skip

COMMANDS = """# Command reference

Data goes to standard output or `-o`; progress and warnings go to standard error. `-` is standard
input. The exit status is 0 for success, 1 for bad input and 2 for bad usage. `python -m depparse`
is the same program. `scripts/write_reference.py` writes this page from each command's `--help`.
"""
API = """# API reference

These are the public names, which keep working in later releases. `help(name)` has each one's full
description and types. `scripts/write_reference.py` writes this page from the code.
"""


def cell(text: str) -> str:
    parts = " ".join(text.split()).replace("``", "`").replace("|", "\\|").split("`")
    parts[::2] = [part.replace("<", "&lt;") for part in parts[::2]]
    return "`".join(parts)


def choices(hint: Any) -> list[str]:
    if isinstance(hint, EnumType):
        return list(hint)
    if isinstance(hint, str):  # inside a Literal
        return [hint]
    return [choice for inner in get_args(hint) for choice in choices(inner)]


def command_lines(name: str, command: Any) -> Iterator[str]:
    if hasattr(command, "commands"):
        for word, inner in command.commands.items():
            yield from command_lines(f"{name} {word}", inner)
        return
    yield from (f"## {name}", "", cell(command.help), "", "| argument | meaning |", "|---|---|")
    hints = get_type_hints(inspect.unwrap(command.callback))
    for each in command.params:
        value = cell("|".join(choices(hints[each.name])) or each.metavar or each.name.upper())
        if each.param_type_name == "argument":
            form = re.sub(r"[][.…]", "", value) + "…" * (each.nargs == -1)
        else:
            form = ", ".join(each.opts + each.secondary_opts) + (
                "" if each.is_flag else f" {value}"
            )
        meaning = cell(each.help or "") + " Required." * each.required
        if each.default not in (None, False) and "default" not in meaning.lower():
            meaning += f" Default: {each.default}."
        yield f"| `{form}` | {meaning.strip()} |"
    yield ""


def signature(value: Any) -> str:
    """The parameters without their types, and without `self`."""
    plain = [
        each.replace(annotation=each.empty, default=default(each))
        for each in inspect.signature(value).parameters.values()
        if each.name != "self"
    ]
    return str(inspect.Signature(plain))


def default(parameter: inspect.Parameter) -> object:
    value = parameter.default
    simple = value is parameter.empty or isinstance(value, str | int | float | tuple | None)
    return value if simple and len(repr(value)) < 40 else ...


def row(name: str, value: Any) -> str:
    shown = ""
    if inspect.isroutine(value) or (inspect.isclass(value) and not issubclass(value, Exception)):
        shown = signature(value).replace("Ellipsis", "…")
    described = callable(value) or isinstance(value, property)
    summary = (inspect.getdoc(value) or "").split("\n\n")[0] if described else "A constant."
    return f"| `{name}{shown}` | {cell(summary)} |"


def api_lines() -> Iterator[str]:
    listed = set()
    for module in map(import_module, MODULES):
        yield from (f"## {module.__name__}", "", "| name | is |", "|---|---|")
        for name in module.__all__:
            value = getattr(module, name)
            yield row(name, value)
            if inspect.isclass(value) and value not in listed:
                listed.add(value)
                for member in vars(value):
                    inner = getattr(value, member)
                    home = getattr(getattr(inner, "fget", inner), "__module__", None) or ""
                    if member[0] != "_" and home.startswith("depparse") and inner.__doc__:
                        yield row(f"{name}.{member}", inner)
        yield ""


def pages() -> dict[Path, str]:
    command = typer.main.get_command(cli._application(cli._COMMANDS))
    return {
        DOCS / "commands.md": "\n".join([COMMANDS, *command_lines("depparse", command)]),
        DOCS / "api.md": "\n".join([API, *api_lines()]),
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, "utf-8")
