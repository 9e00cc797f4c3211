"""``depparse parse``: text or CoNLL to dependency trees."""

from enum import StrEnum
from typing import Annotated

import typer

from depparse.cli.common import Encoding, InlineText, Jobs, ModelPath, OutputOrFolder, Resume

app = typer.Typer()


class Form(StrEnum):
    auto = "auto"
    text = "text"
    lines = "lines"
    tokens = "tokens"
    conllu = "conllu"
    conllx = "conllx"


class Format(StrEnum):
    conllu = "conllu"
    conllx = "conllx"


@app.command()
def parse(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FILE", help="Files, gzipped or not, and folders. Default: standard input."
        ),
    ] = None,
    text: InlineText = None,
    model: ModelPath = None,
    output: OutputOrFolder = None,
    form: Annotated[
        Form,
        typer.Option(
            "--from",
            help="text: running text. lines: one raw sentence a line. tokens: one sentence a "
            "line, split at spaces. auto: CoNLL if it looks like that, else text.",
        ),
    ] = Form.auto,
    to: Annotated[Format, typer.Option("--to", help="The output format.")] = Format.conllu,
    encoding: Encoding = None,
    decoder: Annotated[
        str | None,
        typer.Option(
            "--decoder", metavar="NAME", help="mst, eisner or arc-eager. Default: the model's best."
        ),
    ] = None,
    retag: Annotated[
        bool, typer.Option("--retag", help="Predict all tags and lemmas, even those given.")
    ] = False,
    keep_heads: Annotated[
        bool,
        typer.Option("--keep-heads", help="Keep the heads and labels given, and fill in the rest."),
    ] = False,
    confidence: Annotated[
        bool, typer.Option("--confidence", help="Write each arc's probability to MISC.")
    ] = False,
    best: Annotated[
        int | None,
        typer.Option("--best", metavar="K", min=1, help="Write each sentence's K best trees."),
    ] = None,
    trace: Annotated[
        bool,
        typer.Option("--trace", help="Show arc-eager's stack, buffer and action at each step."),
    ] = False,
    jobs: Jobs = 1,
    scheduler: Annotated[
        str | None,
        typer.Option(
            "--scheduler", metavar="ADDRESS", help="Parse on this Dask cluster. Needs -o FOLDER."
        ),
    ] = None,
    resume: Resume = False,
) -> None:
    """Parse text or CoNLL files to dependency trees."""
    from depparse.corpus import parse_files
    from depparse.parser import load

    parse_files(
        load(model),
        files or [],
        output,
        text=text,
        form=form.value,
        encoding=encoding,
        format=to.value,
        decoder=decoder,
        retag=retag,
        confidence=confidence,
        keep_heads=keep_heads,
        best=best,
        trace=trace,
        jobs=jobs,
        scheduler=scheduler,
        resume=resume,
    ).check()
