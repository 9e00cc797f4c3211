"""`depparse eval`: score a dependency parser's output."""

import logging
from typing import Annotated

import typer

from depparse.cli.common import AsJson, Encoding, print_json, print_table

# No tagger gets so many words right.
_TOO_MANY_TO_GUESS = 500

Gold = Annotated[
    str, typer.Argument(metavar="GOLD", help="The right trees: CoNLL-U, CoNLL-X or Malt-TAB.")
]
NoPunctuation = Annotated[
    bool, typer.Option("--no-punct", help="Leave punctuation out of the attachment scores.")
]
Subtypes = Annotated[
    bool, typer.Option("--subtypes", help="Compare whole labels, such as nsubj:pass.")
]


def command(
    gold: Gold,
    system: Annotated[
        str, typer.Argument(metavar="SYSTEM", help="A parse of the same text; - is standard input.")
    ] = "-",
    no_punctuation: NoPunctuation = False,
    subtypes: Subtypes = False,
    by_relation: Annotated[
        bool, typer.Option("--by-relation", help="Add precision and recall for each relation.")
    ] = False,
    attachments: Annotated[
        bool,
        typer.Option(
            "--pp", help="Add accuracy on prepositional phrases that follow a verb's object."
        ),
    ] = False,
    partial: Annotated[
        bool | None,
        typer.Option(
            "--partial/--no-partial",
            help="Score only the values that GOLD gives. Default: if it is plainly unfinished.",
            show_default=False,
        ),
    ] = None,
    as_json: AsJson = False,
    encoding: Encoding = None,
) -> None:
    """Score dependency trees: UAS, LAS and the other CoNLL 2018 metrics."""
    from depparse import evaluation
    from depparse.errors import warn
    from depparse.evaluation.conventions import load_treebank
    from depparse.evaluation.partial import describe
    from depparse.evaluation.scores import percent

    if gold == system == "-":
        raise typer.BadParameter("only one of GOLD and SYSTEM can be standard input")
    expected = load_treebank(gold, "gold standard", encoding)
    given = load_treebank(system, "system output", encoding)
    result = evaluation.evaluate(
        expected, given, punctuation=not no_punctuation, subtypes=subtypes, partial=partial
    )
    if partial and result.unset:
        warn(f"{gold}: {describe(result.unset, result['Words'].gold)}")
    if not result.labelled and result["UAS"].gold:
        warn(f"{gold} has no relations, so LAS is the same as UAS")
    tags = result["UPOS"]
    is_tagged = any(word.upos != "_" for sentence in expected for word in sentence)
    if is_tagged and tags.correct == tags.gold >= _TOO_MANY_TO_GUESS and result.las < 100:
        logging.getLogger("depparse").info(
            "every tag is right, so the tags were probably given, which raises the other scores; "
            "`parse --retag` predicts them"
        )
    phrases = None
    if attachments:
        from depparse.extraction import score_attachments

        phrases = score_attachments(expected, given)
        if not phrases.total:
            warn(f"{gold} has no prepositional phrase after a verb's object")

    if as_json:
        report: dict[str, object] = dict(result.to_dict())
        if result.unset:
            report["unset"] = result.unset
        if by_relation:
            report["relations"] = {name: s.to_dict() for name, s in result.relations.items()}
        if phrases is not None:
            report["PP"] = phrases.to_dict()
        print_json(report)
        return
    print_table(
        ["Metric", "Precision", "Recall", "F1", "Aligned accuracy"],
        (
            [name, s.precision, s.recall, s.f1, "" if s.aligned is None else s.aligned_accuracy]
            for name, s in result.items()
            if s.gold  # else GOLD lacks what it compares, as CLAS does without UD's relations
        ),
    )
    if by_relation and result.relations:
        print()
        print_table(
            ["Relation", "Precision", "Recall", "F1", "Gold", "System"],
            (
                [name, s.precision, s.recall, s.f1, s.gold, s.system]
                for name, s in result.relations.items()
            ),
        )
    if phrases is not None:
        counts = {
            "to the verb": (phrases.verb_correct, phrases.verb_total),
            "to the noun": (phrases.noun_correct, phrases.noun_total),
            "all": (phrases.correct, phrases.total),
        }
        print()
        print_table(
            ["PP attachment", "Accuracy", "Correct", "Gold"],
            ([name, percent(*pair) if pair[1] else "", *pair] for name, pair in counts.items()),
        )
