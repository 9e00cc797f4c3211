"""The matches of a search as a page of trees."""

from collections.abc import Iterable, Iterator

from depparse.extraction.patterns.results import Hit, marked_text
from depparse.render import dependency_svg, pictures
from depparse.render.canvas import Ink, document
from depparse.render.page import page
from depparse.support.text_metrics import markup

_STYLE = ".match { color: var(--wrong-head); }\nmark { padding: 0 2px; border-radius: 3px; }\n"


def page_pieces(hits: Iterable[Hit], title: str) -> Iterator[str]:
    """A web page with each sentence's basic tree, and the arcs of its matches in colour."""
    ink = Ink("match", "#c9252d", 12)

    def figure(hit: Hit) -> str:
        marks = {}
        for match in hit.matches:
            names = {word.id: name for name, word in match.items() if word}
            ids = {word.id for word in match.words}
            for word in match.words:
                if word.head in ids or len(ids) == 1:
                    marks[word.id] = dependency_svg.Mark(ink, names.get(word.id, "matched"))
        canvases = dependency_svg.draw(hit.sentence, pictures.PIXELS, marks)
        return (
            f'<figure dir="{pictures.direction(hit.sentence)}"><figcaption><span class="name">'
            f'<bdi dir="ltr">{markup(hit.place())}</bdi></span> '
            f"{marked_text(hit, '<mark>', '</mark>', markup)}</figcaption>"
            f'<div class="picture">{document(canvases, hit.sentence.text)}</div></figure>'
        )

    return page(title, map(figure, hits), _STYLE)
