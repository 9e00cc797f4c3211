"""``depparse info``: what a model is, and what it was trained on."""

from collections.abc import Iterator
from typing import Annotated, Any

import typer

from depparse.cli.common import AsJson, ModelPath, print_json
from depparse.support.text_metrics import visible


def command(
    path: Annotated[
        str | None,
        typer.Argument(
            metavar="MODEL", help="A model or learned grammar. Default: the bundled English model."
        ),
    ] = None,
    model: ModelPath = None,
    as_json: AsJson = False,
) -> None:
    """Show what a model is, and what it was trained on."""
    from depparse.bundled.models import read_model
    from depparse.models.store import inherited

    if path and model:
        raise typer.BadParameter("name one model")
    manifest = read_model(path or model).manifest
    if as_json:
        print_json(manifest)
        return
    shown = {key: manifest[key] for key in ("kind", "format_version")} | manifest
    if "tokenizer" in shown:
        shown["tokenizer"] = "yes" if shown["tokenizer"] is not None else "none: it needs tokens"
    if "calibration" in shown:
        shown["calibration"] = "yes" if shown["calibration"] else "none"
    if terms := inherited(manifest).get("license"):
        own = "" if shown.get("license") in (None, terms) else f"{shown['license']}, and "
        shown["license"] = f"{own}{terms} (inherited from the model that training started from)"
    del shown["format"]
    for line in _outline(shown, 0):
        print(visible(line))


def _outline(values: dict[str, Any], depth: int) -> Iterator[str]:
    for key, value in values.items():
        name = f"{'  ' * depth}{key.replace('_', ' ')}:"
        if isinstance(value, dict) and depth < 4:
            yield name
            yield from _outline(value, depth + 1)
        elif isinstance(value, list):
            yield f"{name} {', '.join(map(str, value))}"
        else:
            yield f"{name} {'not given' if value is None else value}"
