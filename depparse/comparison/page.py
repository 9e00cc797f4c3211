"""A comparison as one HTML page."""

import os
from collections.abc import Iterator, Mapping
from importlib.resources import files
from itertools import islice

from depparse.comparison import charts
from depparse.comparison.examples import choose, figure
from depparse.comparison.gold import Gold
from depparse.comparison.runs import Run
from depparse.comparison.tables import Report, Table, findings, tables
from depparse.render.page import page
from depparse.support.text_metrics import markup

_RELATIONS_CHARTED = 15
_KEY = (
    '<p class="legend"><span class="key crossing">non-projective</span> '
    '<span class="key wrong-head">wrong head</span> '
    '<span class="key wrong-label">right head, wrong label</span></p>'
)


def report(figures: Report, gold: Gold, runs: Mapping[str, Run], examples: int) -> str:
    """Return the whole page."""
    source = figures["settings"]["gold"]
    title = "Decoders compared" + (f" on {os.path.basename(source)}" if source else "")
    style = files("depparse.comparison").joinpath("report.css").read_text(encoding="utf-8")
    body = [*_figures(figures), *_disagreements(figures["disagreements"], gold, runs, examples)]
    return "".join(page(title, body, style))


def summary(figures: Report) -> str:
    """Return the findings and the scores, unstyled, for a notebook."""
    return _findings(figures) + _table(tables(figures)["scores"])


def _figures(figures: Report) -> Iterator[str]:
    made = tables(figures)
    yield _findings(figures)
    scores = _table(made["scores"]) + _table(made["non_projective"])
    yield _row(f"<div>{scores}</div>", _table(made["treebank"]))
    if "differences" in made:
        yield "<h2>Is the difference real?</h2>"
        charts = "".join(_intervals(figures, measure) for measure in ("LAS", "UAS"))
        yield _row(_table(made["differences"]), f"<div>{charts}</div>")
    yield "<h2>Where the errors are</h2>"
    for key, table in made.items():
        if key.startswith("by_"):
            yield _row(_dots(figures, key, table), _table(table))


def _findings(figures: Report) -> str:
    items = "".join(f"<li>{markup(line)}</li>" for line in findings(figures))
    return f'<ul class="findings">{items}</ul>'


def _intervals(figures: Report, measure: str) -> str:
    tests = {f"{p['first']} − {p['second']}": p[measure] for p in figures["differences"]}
    return charts.intervals(f"Difference in {measure}, with its 95% interval", tests)


def _dots(figures: Report, key: str, table: Table) -> str:
    series = {
        name: {
            group: each["LAS"] for group, each in islice(scores[key].items(), _RELATIONS_CHARTED)
        }
        for name, scores in figures["decoders"].items()
    }
    title = f"LAS {key.replace('_', ' ')}"
    if len(table.rows) > _RELATIONS_CHARTED:
        title += f", for the {_RELATIONS_CHARTED} commonest"
    return f"<div>{charts.dots(title, series)}{charts.legend(list(series))}</div>"


def _disagreements(
    numbers: list[int], gold: Gold, runs: Mapping[str, Run], examples: int
) -> Iterator[str]:
    if len(runs) < 2:
        return
    yield "<h2>Sentences on which they disagree</h2>"
    chosen = choose(gold, numbers, examples)
    said = f"They disagree on {len(numbers):,} of {len(gold.sentences):,} sentences."
    if len(chosen) < len(numbers):
        said += f" {len(chosen):,} are drawn; <code>--examples {len(numbers)}</code> draws all."
    if chosen:
        said += " Those with a non-projective gold tree come first, and short before long."
        said += " Point at a wrong arc to see what it should be."
    yield f"<p>{said}</p>{_KEY if chosen else ''}"
    for number in chosen:
        yield figure(gold, runs, number)


def _row(*parts: str) -> str:
    return f"<section>{''.join(parts)}</section>"


def _table(table: Table) -> str:
    def line(tag: str, row: list[str]) -> str:
        kinds = (' class="text"' if place < table.names else "" for place in range(len(row)))
        cells = (f"<{tag}{kind}>{markup(c)}</{tag}>" for kind, c in zip(kinds, row, strict=True))
        return f"<tr>{''.join(cells)}</tr>"

    rows = "\n".join(line("td", row) for row in table.rows)
    note = f'<p class="note">{markup(table.note)}</p>' if table.note else ""
    return (
        f'<div><h3>{markup(table.title)}</h3><div class="table" tabindex="0"><table><thead>'
        f"{line('th', table.header)}</thead><tbody>{rows}</tbody></table></div>{note}</div>"
    )
