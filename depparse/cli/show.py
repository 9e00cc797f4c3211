"""`depparse show`: draw trees."""

from typing import Annotated, Literal

import typer

from depparse.cli.common import Encoding, ModelPath, Output


def command(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FILE…",
            help="CoNLL-U, CoNLL-X, Malt-TAB or bracketed trees. Default: standard input.",
        ),
    ] = None,
    text: Annotated[
        str | None, typer.Option("--text", metavar="TEXT", help="Parse and draw this, not files.")
    ] = None,
    model: ModelPath = None,
    sentences: Annotated[
        list[str] | None,
        typer.Option(
            "-s",
            "--sentence",
            metavar="WHICH",
            help="Draw only these: numbers from 1, such as 3,7-9, or a sent_id. Repeatable.",
        ),
    ] = None,
    to: Annotated[
        Literal["text", "svg", "html"] | None,
        typer.Option("--to", help="Default: as the name after -o ends, else text."),
    ] = None,
    output: Output = None,
    width: Annotated[
        int | None,
        typer.Option(
            "--width",
            metavar="N",
            min=0,
            help="Fold a picture wider than N pixels, or columns for text. 0: never.",
        ),
    ] = None,
    encoding: Encoding = None,
) -> None:
    """Draw dependency or constituency trees in the terminal, as SVG or as HTML."""
    from depparse.formats.inputs import check_present, list_inputs
    from depparse.formats.outputs import check_output, output_format
    from depparse.render import selection
    from depparse.render.output import write

    if text is not None and files:
        raise typer.BadParameter("give files or --text, not both")
    if text is None and model is not None:
        raise typer.BadParameter("-m goes with --text; the trees of a file are drawn as they are")
    medium = output_format(output, to, ["text", "svg", "html"])
    inputs = list_inputs(files, text)
    check_present(inputs, takes_text=True)
    check_output(output, [*inputs, model])
    if text is None:
        trees = (tree for each in inputs for tree in selection.read_any(each.source, encoding))
        chosen = selection.pick(trees, sentences or ())
    else:
        from depparse.parser import load

        chosen = selection.pick(load(model).stream(text), sentences or ())
    title = files[0] if files and len(files) == 1 and files != ["-"] else "Trees"
    write(chosen, output, medium, title=title, width=width)
