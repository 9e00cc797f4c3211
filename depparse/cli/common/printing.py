"""JSON and tables for a reader at a terminal."""

import json
import shutil
import sys
from collections.abc import Iterable, Sequence

from depparse.support.text_metrics import visible


def print_json(value: object) -> None:
    """Print a value as indented JSON."""
    print(json.dumps(value, indent=2, ensure_ascii=False))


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
        table.add_row(*(Text(visible(cell)) for cell in cells))
    console = Console(width=shutil.get_terminal_size().columns if sys.stdout.isatty() else 1000)
    if title:
        console.print(Text(title, style="bold"))
    console.print(table)
