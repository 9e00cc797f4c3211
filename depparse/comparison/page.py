"""A comparison as one HTML page."""

import os
from collections.abc import Iterable, Iterator, Mapping
from importlib.resources import files
from itertools import islice

from depparse.comparison import charts
from depparse.comparison.examples import choose, figure
from depparse.comparison.findings import Report, findings
from depparse.comparison.gold import Gold
from depparse.comparison.runs import Run
from depparse.comparison.tables import Table, tables
from depparse.render.page import page
from depparse.support.text_metrics import markup

_RELATIONS_CHARTED = 15
# Unless a number of sentences is asked for, this many at most are drawn, on a page of this size.
_EXAMPLES, _PAGE_BYTES = 200, 950_000
_KEY = (
    '<p class="legend"><span class="key crossing">non-projective</span> '
    '<span class="key wrong-head">wrong head</span> '
    '<span class="key wrong-label">right head, wrong label</span></p>'
)


def report(figures: Report, gold: Gold, runs: Mapping[str, Run], examples: int | None) -> str:
    """Return the whole page."""
    source = figures["settings"]["gold"]
    title = "Decoders compared" + (f" on {os.path.basename(source)}" if source else "")
    style = files("depparse.comparison").joinpath("report.css").read_text(encoding="utf-8")
    body = list(_figures(figures))
    if len(runs) > 1:
        numbers = figures["disagreements"]
        chosen = choose(gold, numbers, _EXAMPLES if examples is None else examples)
        drawn: Iterable[str] = (figure(gold, runs, number) for number in chosen)
        if examples is None:
            drawn = _fitting(drawn, _PAGE_BYTES - len("".join(body).encode()))
        body += _disagreements(len(numbers), len(gold.sentences), list(drawn))
    return "".join(page(title, body, style))


def summary(figures: Report) -> str:
    """Return the scores and the findings, unstyled, for a notebook."""
    return _table(tables(figures)["scores"]) + _findings(figures)


def _figures(figures: Report) -> Iterator[str]:
    made = tables(figures)
    yield _row(_table(made["scores"]), _findings(figures))
    if "differences" in made:
        yield "<h2>Is the difference real?</h2>"
        charts = "".join(_intervals(figures, measure) for measure in ("LAS", "UAS"))
        yield _row(_table(made["differences"]), f"<div>{charts}</div>")
    yield "<h2>Crossing arcs</h2>"
    yield _row(_table(made["non_projective"]), _table(made["treebank"]))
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
    return charts.dots(title, series)


def _fitting(pictures: Iterable[str], room: int) -> Iterator[str]:
    for picture in pictures:
        if (size := len(picture.encode())) <= room:
            room -= size
            yield picture
        elif size <= _PAGE_BYTES // 2:  # one giant sentence is passed over, and ends nothing
            return


def _disagreements(count: int, sentences: int, drawn: list[str]) -> list[str]:
    said = f"They disagree on {count:,} of {sentences:,} sentences."
    if len(drawn) < count:
        said += f" {len(drawn):,} are drawn; <code>--examples {count}</code> draws all."
    if drawn:
        said += " Those with a non-projective gold tree come first, and short before long."
        said += " Point at a wrong arc to see what it should be."
    heading = "<h2>Sentences on which they disagree</h2>"
    return [heading, f"<p>{said}</p>{_KEY if drawn else ''}", *drawn]


def _row(*parts: str) -> str:
    return f"<section>{''.join(parts)}</section>"


def _breakable(cell: str) -> str:
    """A file's name may break anywhere, so that it cannot push a table off a narrow screen."""
    long = max(map(len, cell.replace("-", " ").split(" "))) > 10
    return f'<span class="long">{markup(cell)}</span>' if long else markup(cell)


def _table(table: Table) -> str:
    def line(tag: str, row: list[str]) -> str:
        kinds = (' class="text"' if place < table.names else "" for place in range(len(row)))
        cells = (f"<{tag}{k}>{_breakable(c)}</{tag}>" for k, c in zip(kinds, row, strict=True))
        return f"<tr>{''.join(cells)}</tr>"

    rows = "\n".join(line("td", row) for row in table.rows)
    note = f'<p class="note">{markup(table.note)}</p>' if table.note else ""
    return (
        f'<div><h3>{markup(table.title)}</h3><div class="table" tabindex="0"><table><thead>'
        f"{line('th', table.header)}</thead><tbody>{rows}</tbody></table></div>{note}</div>"
    )
