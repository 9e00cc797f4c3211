"""The sentences on which contenders disagree, drawn side by side with the wrong arcs marked."""

from collections.abc import Iterator, Mapping, Sequence

from depparse.comparison.gold import Gold
from depparse.comparison.runs import NO_HEAD, Run
from depparse.render import dependency_svg
from depparse.render.canvas import MARGIN, WRONG_HEAD, WRONG_LABEL, document
from depparse.render.dependency_svg import Mark
from depparse.render.pictures import caption, direction
from depparse.sentence import Sentence, Word
from depparse.support.text_metrics import markup

# Shrunk by a fifth at most, two pictures fit side by side on a laptop's screen.
_WIDTH = 800
# A wider picture would be too small to read on a phone, so it is also drawn in shorter rows.
_PHONE_WIDTH = 420


def choose(gold: Gold, disagreements: Sequence[int], most: int) -> list[int]:
    """Take sentences with a non-projective gold tree first, and of each kind the short ones."""
    numbers = [number - 1 for number in disagreements]
    return sorted(numbers, key=lambda n: (not gold.gap_degrees[n], gold.lengths[n]))[:most]


def figure(gold: Gold, runs: Mapping[str, Run], number: int) -> str:
    """Draw the gold tree and each distinct parse of one sentence."""
    sentence, span = gold.sentences[number], gold.span(number)
    alike: dict[object, list[str]] = {}
    for name, run in runs.items():
        key = tuple(run.heads[span].tolist()), tuple(run.labels[span]), tuple(run.tags[span])
        alike.setdefault(key, []).append(name)

    expected = sentence.copy()
    for word, label in zip(expected, gold.labels[span], strict=True):
        word.deprel = label
    panels = [panel("gold", "", expected, {})]
    for names in alike.values():
        run = runs[names[0]]
        parse = Sentence(list(_words(sentence, run, span)))
        marks = dict(_marks(gold, run, span, expected))
        errors = f"{len(marks)} wrong" if marks else "all right"
        panels.append(panel(", ".join(names), errors, parse, marks))
    return (
        f'<figure class="example" id="sentence-{number + 1}" dir="{direction(sentence)}">'
        f'{caption(number + 1, sentence)}<div class="panels">{"".join(panels)}</div></figure>'
    )


def _words(sentence: Sentence, run: Run, span: slice) -> Iterator[Word]:
    columns = sentence, run.tags[span], run.heads[span].tolist(), run.labels[span]
    for number, (word, tag, head, label) in enumerate(zip(*columns, strict=True), 1):
        yield Word(
            number, word.form, upos=tag, head=None if head == NO_HEAD else head, deprel=label
        )


def _marks(gold: Gold, run: Run, span: slice, expected: Sentence) -> Iterator[tuple[int, Mark]]:
    for number, (word, place) in enumerate(
        zip(expected, range(span.start, span.stop), strict=True)
    ):
        if not gold.scored[place] or run.both_right[place]:
            continue
        if run.head_right[place]:
            yield number + 1, Mark(WRONG_LABEL, f"the label should be {word.deprel}")
        else:
            head = f"{expected[word.head - 1].form} (word {word.head})" if word.head else "ROOT"
            yield number + 1, Mark(WRONG_HEAD, f"the head should be {head}")


def panel(name: str, remark: str, sentence: Sentence, marks: Mapping[int, Mark]) -> str:
    """Draw one tree under its name, for a page with report.css. `remark` is markup."""
    rows, description = dependency_svg.draw(sentence, _WIDTH, marks), f"The tree of {name}"
    pictures = {"picture": rows}
    if max(row.width for row in rows) + 2 * MARGIN > _PHONE_WIDTH:
        folded = dependency_svg.draw(sentence, _PHONE_WIDTH, marks)
        pictures = {"picture wide": rows, "picture narrow": folded}
    drawn = [f'<div class="{k}">{document(v, description)}</div>' for k, v in pictures.items()]
    return (
        f'<div class="panel"><h3><bdi dir="ltr">{markup(name)} <span class="name">{remark}</span>'
        f"</bdi></h3>{''.join(drawn)}</div>"
    )
