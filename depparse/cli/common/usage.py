"""How ``--help`` shows arguments: as ``FILE…``, where Typer would add their Python types."""

from typing import Any


def name_arguments(command: Any) -> None:
    """Change the arguments of a command that Typer built, and those of its subcommands."""
    for each in getattr(command, "commands", {}).values():
        name_arguments(each)
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            _name(parameter)


def _name(argument: Any) -> None:
    name = (argument.metavar or argument.name.upper()).strip("[].…") + "…" * (argument.nargs < 0)
    argument.get_help_record = lambda _: (name, argument.help or "")
    argument.get_usage_pieces = lambda _: [name if argument.required else f"[{name}]"]
