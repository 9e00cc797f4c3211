"""The frame of the page: for each sentence, its buttons, the line that tells a step, and panels."""

from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files
from itertools import chain, islice

from depparse.formats.files import open_output
from depparse.render.page import page
from depparse.render.steps.timelines import only_at
from depparse.support.text_metrics import markup

_BUTTONS = """<div class="controls">
<button type="button" data-go="first">First</button>
<button type="button" data-go="previous">← Back</button>
<button type="button" data-go="next">Next →</button>
<button type="button" data-go="last">Last</button>
<output></output>
</div>"""


def section(
    words: Sequence[str], told: Sequence[tuple[str, Sequence[str]]], panels: Sequence[str]
) -> str:
    """Return one sentence's part of the page. `told` has each step's line and further details."""
    lines = (f"<p{only_at(step)}>{markup(line)}</p>" for step, (line, _) in enumerate(told))
    details = (
        f"<ul{only_at(step)}>{''.join(f'<li>{markup(each)}</li>' for each in more)}</ul>"
        for step, (_, more) in enumerate(told)
        if more
    )
    return "\n".join(
        [
            f'<section class="stepper" data-count="{len(told)}" tabindex="-1">',
            f'<h2 dir="auto">{markup(" ".join(words))}</h2>',
            _BUTTONS,
            '<div class="told" aria-live="polite">',
            *lines,
            '</div>\n<div class="panels">',
            *(f'<div class="panel">{panel}</div>' for panel in panels),
            '</div>\n<div class="details">',
            *details,
            "</div>\n</section>",
        ]
    )


def pieces(title: str, sections: Iterable[str]) -> Iterator[str]:
    """Yield the whole page, a sentence at a time."""
    folder = files("depparse.render.steps")
    script = f"<script>\n{folder.joinpath('steps.js').read_text(encoding='utf-8')}</script>"
    hint = "<noscript><p>The buttons on this page need JavaScript.</p></noscript>"
    style = folder.joinpath("steps.css").read_text(encoding="utf-8")
    return page(title, chain([hint], sections, [script]), style)


def write(title: str, sections: Iterable[str], path: str | None) -> None:
    """Write the page to a file, or to standard output."""
    # Input that is wrong from the start is refused before the page's opening is written.
    sections = iter(sections)
    first = list(islice(sections, 1))
    with open_output(path) as output:
        output.writelines(pieces(title, chain(first, sections)))
