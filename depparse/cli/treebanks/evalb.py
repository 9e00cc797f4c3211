"""``depparse evalb``: bracket scores."""

from typing import Annotated

import typer

from depparse.cli.common import AsJson, Encoding, print_json, print_table


def command(
    gold: Annotated[str, typer.Argument(metavar="GOLD", help="The right trees.")],
    test: Annotated[str, typer.Argument(metavar="TEST", help="The parses, in the same order.")],
    parameters: Annotated[
        str | None,
        typer.Option(
            "-p",
            "--parameters",
            metavar="PRM",
            help="An EVALB parameter file, to score as EVALB does. Default: Collins' settings.",
        ),
    ] = None,
    beta: Annotated[
        float | None,
        typer.Option(metavar="B", help="Also give F-beta, which weighs recall B times as much."),
    ] = None,
    sentences: Annotated[
        bool, typer.Option("--sentences", help="Also give each sentence's counts.")
    ] = False,
    as_json: AsJson = False,
    encoding: Encoding = None,
) -> None:
    """Score constituency parses against gold trees."""
    from depparse.evaluation.brackets import BracketSettings, SentenceScore
    from depparse.evaluation.brackets_files import evaluate_files

    settings = BracketSettings.read(parameters, encoding) if parameters else BracketSettings()
    scores = evaluate_files(gold, test, settings, encoding)
    figures, short = scores.to_dict(beta), scores.short.to_dict(beta)
    if as_json:
        each = {"by_sentence": [s._asdict() for s in scores.sentences]} if sentences else {}
        print_json({**figures, "short": {"cutoff": scores.cutoff, **short}, **each})
        return
    if sentences:
        header = [name.replace("_", " ") for name in ("sentence", *SentenceScore._fields)]
        print_table(header, ((n, *s) for n, s in enumerate(scores.sentences, 1)))
        print()
    rows = ((name.replace("_", " "), figures[name], short[name]) for name in figures)
    print_table(["", "all", f"up to {scores.cutoff} words"], rows)
