"""``depparse parse``: text or CoNLL to dependency trees."""

from typing import Annotated, Literal

import typer

from depparse.cli.common import (
    Encoding,
    Files,
    IdColumn,
    InlineText,
    InputForm,
    Jobs,
    ModelPath,
    OutputOrFolder,
    Resume,
    TextColumn,
)

app = typer.Typer()


@app.command()
def parse(
    files: Files = None,
    text: InlineText = None,
    model: ModelPath = None,
    output: OutputOrFolder = None,
    form: InputForm = "auto",
    text_column: TextColumn = None,
    id_column: IdColumn = None,
    to: Annotated[
        Literal["conllu", "conllx", "csv", "tsv", "jsonl"] | None,
        typer.Option(
            "--to",
            metavar="FORMAT",
            help="conllu or conllx; or csv, tsv or jsonl, with a row for each word. "
            "Default: as the name after -o ends, else conllu.",
        ),
    ] = None,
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
    enhanced: Annotated[
        bool,
        typer.Option(
            "--enhanced",
            help="Fill DEPS with enhanced dependencies. With --keep-heads, of the trees given.",
        ),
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
    """Parse text, tables or CoNLL files to dependency trees."""
    from depparse.corpus import parse_files
    from depparse.parser import load

    parse_files(
        load(model),
        files or [],
        output,
        text=text,
        form=form,
        encoding=encoding,
        text_column=text_column,
        id_column=id_column,
        format=to,
        decoder=decoder,
        retag=retag,
        confidence=confidence,
        keep_heads=keep_heads,
        best=best,
        trace=trace,
        enhanced=enhanced,
        jobs=jobs,
        scheduler=scheduler,
        resume=resume,
    ).check()
