"""`depparse compare`: decoders and other parsers against one gold standard."""

from typing import Annotated

import typer

from depparse.cli.common import AsJson, Encoding, ModelPath, print_json
from depparse.cli.treebanks.eval import Gold, NoPunctuation, Subtypes


def command(
    gold: Gold,
    model: ModelPath = None,
    systems: Annotated[
        list[str] | None,
        typer.Option("--system", metavar="FILE", help="Add another parser's output. Repeatable."),
    ] = None,
    no_model: Annotated[
        bool, typer.Option("--no-model", help="Compare the --system files alone.")
    ] = False,
    gold_tags: Annotated[
        bool, typer.Option("--gold-tags", help="Give the model GOLD's tags, in place of its own.")
    ] = False,
    no_punctuation: NoPunctuation = False,
    subtypes: Subtypes = False,
    as_json: AsJson = False,
    html: Annotated[
        str | None,
        typer.Option("--html", metavar="FILE", help="Also write a page with charts and trees."),
    ] = None,
    examples: Annotated[
        int | None,
        typer.Option(
            "--examples",
            metavar="N",
            min=0,
            help="The most sentences on that page. Default: as many as keep it under 1 MB.",
        ),
    ] = None,
    samples: Annotated[
        int, typer.Option("--samples", metavar="N", min=1, help="Samples in each bootstrap test.")
    ] = 10_000,
    seed: Annotated[
        int, typer.Option("--seed", metavar="N", min=0, help="The bootstrap's seed.")
    ] = 0,
    encoding: Encoding = None,
) -> None:
    """Compare a model's decoders: what projectivity costs, where, and whether that is chance."""
    from depparse import comparison
    from depparse.formats.files import open_output
    from depparse.formats.outputs import check_output, output_format
    from depparse.parser import load

    inputs = [gold, *(systems or [])]
    if no_model and (model or gold_tags or not systems):
        raise typer.BadParameter("--no-model needs --system, and excludes -m and --gold-tags")
    if inputs.count("-") > 1:
        raise typer.BadParameter("only one file can be standard input")
    if html == "-" and as_json:
        raise typer.BadParameter("--json and --html - would both write to standard output")
    check_output(html, [*inputs, model])
    output_format(html, None, ["html"], flag="")

    result = comparison.compare(
        gold,
        None if no_model else load(model),
        systems=systems or (),
        gold_tags=gold_tags,
        punctuation=not no_punctuation,
        subtypes=subtypes,
        samples=samples,
        seed=seed,
        encoding=encoding,
    )
    if html is not None:
        with open_output(html) as page:
            page.write(result.html(examples=examples))
    if as_json:
        print_json(result.to_dict())
    elif html != "-":
        print(result)
