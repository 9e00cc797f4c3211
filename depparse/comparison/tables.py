"""A comparison's figures as tables, for the terminal and the page alike."""

import textwrap
from typing import NamedTuple

from depparse.comparison.findings import MEASURES, Report, findings, p_value, shown_difference
from depparse.evaluation.scores import percent
from depparse.support.text_metrics import cells, visible

_GROUPINGS = {
    "by_projectivity": ("By kind of sentence", "Gold tree"),
    "by_arc_length": ("By arc length", "Gold length"),
    "by_sentence_length": ("By sentence length", "Length"),
    "by_relation": ("By relation", "Gold relation"),
}
_NOTE_WIDTH = 80


class Table(NamedTuple):
    """Cells as they are printed. The first `names` columns are words, the others figures."""

    title: str
    header: list[str]
    rows: list[list[str]]
    note: str = ""
    names: int = 1


def tables(report: Report) -> dict[str, Table]:
    """Return the tables that have any rows, in reading order."""
    every = {
        "scores": _scores(report),
        "differences": _differences(report),
        "non_projective": _non_projective(report),
        "treebank": _treebank(report["treebank"]),
        **{key: _breakdown(report, key) for key in _GROUPINGS},
    }
    return {key: table for key, table in every.items() if table.rows}


def as_text(report: Report) -> str:
    """Return the tables in aligned columns, with the scores first.

    A terminal shows only the end, so the text closes with the main scores and the findings.
    """
    made = tables(report)
    scores = made["scores"]
    brief = Table("In short", scores.header[:3], [row[:3] for row in scores.rows])
    closing = "\n".join(f"- {visible(line)}" for line in findings(report))
    return "\n\n".join([*map(_aligned, [*made.values(), brief]), closing])


def _aligned(table: Table) -> str:
    grid = [table.header, *table.rows]
    widths = [max(map(cells, column)) for column in zip(*grid, strict=True)]

    def line(row: list[str]) -> str:
        padded = []
        for place, (cell, width) in enumerate(zip(row, widths, strict=True)):
            space = " " * (width - cells(cell))
            padded.append(visible(cell) + space if place < table.names else space + visible(cell))
        return "  ".join(padded).rstrip()

    rule = "─" * (sum(widths) + 2 * len(widths) - 2)
    lines = [table.title, line(table.header), rule, *map(line, table.rows)]
    return "\n".join(lines + textwrap.wrap(table.note, _NOTE_WIDTH))


def _scores(report: Report) -> Table:
    settings = report["settings"]
    header = ["Decoder", "UAS", "LAS", "Exact match"]
    columns = [("UAS", ".2f"), ("LAS", ".2f"), ("exact_match", ".2f")]
    note = f"Punctuation is {'scored' if settings['punctuation'] else 'left out'}, and subtypes of "
    note += f"relations {'count' if settings['subtypes'] else 'are ignored'}."
    if settings["model"]:
        header += ["Decoding, words/s", "With the model"]
        columns += [("words_per_second", ",.0f"), ("words_per_second_with_model", ",.0f")]
        tags = "gold tags" if settings["gold_tags"] else "its own tags"
        note = (
            f"The {settings['model']} model has gold words and {tags}. {note} Decoding is search "
            "and labelling; the last column adds tagging and scoring."
        )
    rows = [
        [name, *(_figure(scores[key], form) for key, form in columns)]
        for name, scores in report["decoders"].items()
    ]
    return Table("Scores", header, rows, note)


def _treebank(treebank: Report) -> Table:
    def counted(name: str, count: int, whole: int) -> list[str]:
        return [name, f"{count:,}", _figure(percent(count, whole))]

    words, sentences = treebank["words"], treebank["sentences"]
    rows = [
        ["Sentences", f"{sentences:,}", ""],
        counted("  non-projective", treebank["non_projective_sentences"]["count"], sentences),
        *(counted(f"  gap degree {d}", n, sentences) for d, n in treebank["gap_degrees"].items()),
        ["Scored arcs", f"{words:,}", ""],
        counted("  non-projective", treebank["non_projective_arcs"]["count"], words),
        ["Best UAS of any projective tree", "", _figure(treebank["best_projective_UAS"])],
    ]
    return Table("The treebank", ["", "Count", "%"], rows)


def _non_projective(report: Report) -> Table:
    rows = []
    for name, scores in report["decoders"].items():
        arcs = scores["non_projective"]
        counts = f"{arcs['system']:,}", f"{arcs['gold']:,}"
        rows.append([name, _figure(arcs["precision"]), _figure(arcs["recall"]), *counts])
    note = (
        "Precision is over the arcs that are non-projective in the parse, and recall over those "
        "in the gold tree. An arc is right if its head is, whether or not it crosses in the other."
    )
    return Table(
        "Non-projective arcs", ["Decoder", "Precision", "Recall", "Predicted", "Gold"], rows, note
    )


def _differences(report: Report) -> Table:
    rows = []
    for pair in report["differences"]:
        names = f"{pair['first']} − {pair['second']}"
        for key, measure in MEASURES.items():
            if test := pair.get(key):
                interval = f"{test['low']:+.2f} to {test['high']:+.2f}"
                gap = f"{shown_difference(report, pair, key):+.2f}"
                rows.append([names, measure, gap, interval, p_value(test)])
                names = ""
    note = (
        f"Paired bootstrap over sentences, {report['settings']['samples']:,} samples. "
        "Each p is two-sided, and not corrected for the number of tests."
    )
    header = ["Pair", "Measure", "Difference", "95% interval", "p"]
    return Table("Differences", header, rows, note, names=2)


def _breakdown(report: Report, key: str) -> Table:
    title, heading = _GROUPINGS[key]
    groups = [scores[key] for scores in report["decoders"].values()]
    rows = [
        [
            name,
            f"{group['words']:,}",
            *(f"{each[name]['UAS']:5.1f} /{each[name]['LAS']:5.1f}" for each in groups),
        ]
        for name, group in groups[0].items()
    ]
    return Table(f"{title}: UAS / LAS", [heading, "Words", *report["decoders"]], rows)


def _figure(value: float | None, form: str = ".2f") -> str:
    return "-" if value is None else format(value, form)
