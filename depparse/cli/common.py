"""Options and output that several commands share."""

import json
import re
import shutil
import sys
from collections.abc import Iterable, Sequence
from typing import Annotated

import typer

Output = Annotated[
    str | None,
    typer.Option("-o", "--output", metavar="FILE", help="Write here, not to standard output."),
]
Encoding = Annotated[
    str | None,
    typer.Option(
        "--encoding", metavar="NAME", help="The input's encoding, if it is not UTF-8 or UTF-16."
    ),
]
ModelPath = Annotated[
    str | None,
    typer.Option(
        "-m",
        "--model",
        metavar="MODEL",
        help="A model file, or a language. Default: en.",
    ),
]
InlineText = Annotated[
    str | None, typer.Option("--text", metavar="TEXT", help="Parse this, not files.")
]
OutputOrFolder = Annotated[
    str | None,
    typer.Option(
        "-o",
        "--output",
        metavar="PATH",
        help="Write here, not to standard output. A folder (out/) gets a file for each input.",
    ),
]
Jobs = Annotated[
    int, typer.Option("-j", "--jobs", metavar="N", min=1, help="Use N cores, for the same output.")
]
Resume = Annotated[
    bool, typer.Option("--resume", help="Skip inputs whose file in -o FOLDER is up to date.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, not a table.")]


def print_json(value: object) -> None:
    """Print a value as indented JSON."""
    print(json.dumps(value, indent=2, ensure_ascii=False))


def printable(text: str) -> str:
    """Text from a stranger's file, without the control codes that a terminal would obey."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", "\ufffd", text)


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[object]], title: str | None = None
) -> None:
    """Print a table, with floats to two places. Cells are text, never markup."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for number, name in enumerate(header):
        table.add_column(Text(name), justify="right" if number else "left", overflow="fold")
    for row in rows:
        cells = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row)
        table.add_row(*(Text(printable(cell)) for cell in cells))
    console = Console(width=shutil.get_terminal_size().columns if sys.stdout.isatty() else 1000)
    if title:
        console.print(Text(title, style="bold"))
    console.print(table)
