"""``depparse evalb``: bracket scores."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from depparse.cli.common import AsJson, Encoding, print_json, print_table

if TYPE_CHECKING:
    from collections.abc import Sequence

    from depparse.evaluation.brackets import SentenceScore

_FAULTS = ("missing", "extra")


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
        bool,
        typer.Option("--sentences", help="Also give each sentence's counts and wrong brackets."),
    ] = False,
    as_json: AsJson = False,
    encoding: Encoding = None,
) -> None:
    """Score constituency parses against gold trees."""
    from depparse.evaluation.brackets import BracketSettings
    from depparse.evaluation.brackets_files import evaluate_files

    settings = BracketSettings.read(parameters, encoding) if parameters else BracketSettings()
    scores = evaluate_files(gold, test, settings, encoding)
    figures, short = scores.to_dict(beta), scores.short.to_dict(beta)
    if as_json:
        each = {"by_sentence": list(map(_as_json, scores.sentences))} if sentences else {}
        print_json({**figures, "short": {"cutoff": scores.cutoff, **short}, **each})
        return
    if sentences:
        _print_sentences(scores.sentences)
    rows = ((name.replace("_", " "), figures[name], short[name]) for name in figures)
    print_table(["", "all", f"up to {scores.cutoff} words"], rows)


def _as_json(sentence: "SentenceScore") -> dict[str, Any]:
    brackets = {fault: [each._asdict() for each in getattr(sentence, fault)] for fault in _FAULTS}
    return sentence._asdict() | brackets


def _print_sentences(sentences: "Sequence[SentenceScore]") -> None:
    """Print a table of each sentence's counts, and then one of the wrong brackets."""
    counts = [name for name in sentences[0]._fields if name not in _FAULTS]
    numbered = list(enumerate(sentences, 1))
    print_table(
        ["sentence", *(name.replace("_", " ") for name in counts)],
        ((number, *(getattr(each, name) for name in counts)) for number, each in numbered),
    )
    print()
    wrong = [
        (number, fault, f"{label} {start}-{end}".lstrip(), text)
        for number, each in numbered
        for fault in _FAULTS
        for label, start, end, text in getattr(each, fault)
    ]
    if wrong:
        print_table(["sentence", "fault", "bracket", "words"], wrong)
        print()
