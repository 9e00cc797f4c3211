"""The differences of two annotations as a page, with the two trees of each sentence."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from importlib.resources import files
from itertools import groupby, islice

from depparse.comparison.examples import panel
from depparse.render.canvas import WRONG_HEAD, WRONG_LABEL
from depparse.render.dependency_svg import Mark
from depparse.render.page import page
from depparse.render.pictures import caption, direction
from depparse.sentence import check_length
from depparse.study.differences import TOKENIZATION, Annotations, Difference, Side
from depparse.support.limits import MAX_DRAWN_DIFFERENCES
from depparse.support.text_metrics import markup

CONFUSIONS_SHOWN = 15
CONFUSIONS_HEADER = ("Field", "In A", "In B", "Words")

_KEY = (
    '<p class="legend"><span class="key wrong-head">another head, or other words</span> '
    '<span class="key wrong-label">the same head, but another label, tag or lemma</span> '
    '<span class="key crossing">non-projective</span></p>'
)


def page_pieces(annotations: Annotations, names: tuple[str, str]) -> Iterator[str]:
    """Yield a page that stands alone. `names` say what A and B are."""
    style = files("depparse.comparison").joinpath("report.css").read_text(encoding="utf-8")
    return page(f"{names[0]} (A) against {names[1]} (B)", _body(annotations), style)


def _body(annotations: Annotations) -> Iterator[str]:
    yield f"<p>{markup(annotations.summary())}</p>"
    if not annotations.differences:
        return
    yield "<h2>The commonest confusions</h2><section><table>"
    yield _table_row("th", CONFUSIONS_HEADER)
    yield from (_table_row("td", row) for row in annotations.confusions(CONFUSIONS_SHOWN))
    yield f"</table></section><h2>The sentences</h2>{_KEY}"
    # A passage is a sentence, or several where the two cut the text into sentences differently.
    a, b = annotations.a, annotations.b
    starts = sorted({s for s, _ in a.sentence_spans} & {s for s, _ in b.sentence_spans})
    passages = groupby(annotations.differences, lambda each: bisect_right(starts, each.start))
    for number, differences in islice(passages, MAX_DRAWN_DIFFERENCES):
        end = starts[number] if number < len(starts) else len(a.text) + 1
        yield _figure(annotations, range(starts[number - 1], end), list(differences))
    if rest := sum(1 for _ in passages):
        yield f"<p>{rest:,} more sentences differ. <code>--to tsv</code> lists every word.</p>"


def _table_row(tag: str, row: Sequence[object]) -> str:
    *names, count = (markup(str(cell)) for cell in row)
    cells = "".join(f'<{tag} class="text">{name}</{tag}>' for name in names)
    return f"<tr>{cells}<{tag}>{count}</{tag}></tr>"


def _figure(annotations: Annotations, offsets: range, differences: list[Difference]) -> str:
    first = annotations.a.sentence_at(offsets.start)
    sentence = annotations.a.sentences[first]
    panels = [
        *_panels("A", annotations.a, offsets, differences),
        *_panels("B", annotations.b, offsets, differences),
    ]
    items = "".join(
        f"<li><b><bdi>{markup(each.word.form)}</bdi></b> {markup(each.described())}</li>"
        for each in differences
    )
    return (
        f'<figure class="example" dir="{direction(sentence)}">{caption(first + 1, sentence)}'
        f'<div class="panels">{"".join(panels)}</div><ul dir="ltr">{items}</ul></figure>'
    )


def _panels(name: str, side: Side, offsets: range, differences: list[Difference]) -> Iterator[str]:
    for position in range(side.sentence_at(offsets[0]), side.sentence_at(offsets[-1]) + 1):
        marks = {}
        for each in differences:
            place = each.a if name == "A" else each.b
            if place and place.position == position:
                is_moved = "head" in each.fields or TOKENIZATION in each.fields
                ink = WRONG_HEAD if is_moved else WRONG_LABEL
                marks[place.word.id] = Mark(ink, each.described())
        check_length(side.sentences[position])
        yield panel(name, "", side.sentences[position], marks)
