"""One tree as one LaTeX environment."""

from itertools import pairwise

from depparse.render.arc_layout import Arc, Port, lay_out
from depparse.render.canvas import ARC, TAG, WORD
from depparse.render.latex.escaping import escape
from depparse.render.tree_layout import Node, nodes_of
from depparse.sentence import Sentence
from depparse.tree import Tree

# The layout counts in the pixels of 16-pixel words, and LaTeX's words have 10 points.
_POINTS_A_PIXEL = 10 / 16
_EX_A_LEVEL = 3
_DEEPEST_INDENT = 40


def dependency(sentence: Sentence) -> str:
    """Return a ``dependency`` environment, whose arcs lie as low as they can without touching."""
    forms = [word.form for word in sentence]
    tags = [word.xpos if word.upos == "_" else word.upos for word in sentence]
    arcs = []
    for number, word in enumerate(sentence, 1):
        if word.head is not None:
            label = word.deprel if word.deprel != "_" else "" if word.head else "root"
            head = Port(word.head) if word.head else None
            arcs.append((Arc(head, Port(number), ARC.width(label)), label))
    widths = [max(WORD.width(form), TAG.width(tag)) for form, tag in zip(forms, tags, strict=True)]
    middles, _ = lay_out([0, *widths, 0], [arc for arc, _ in arcs])
    gaps = [
        round(_POINTS_A_PIXEL * (right - left - (left_width + right_width) / 2))
        for (left, left_width), (right, right_width) in pairwise(
            zip(middles[1:-1], widths, strict=True)
        )
    ]

    separators = [rf" \&[{gap}pt] " for gap in gaps] + [r" \\"]
    rows = ["".join(escape(form) + after for form, after in zip(forms, separators, strict=True))]
    if any(tag != "_" for tag in tags):
        small = ("" if tag == "_" else rf"\scriptsize {escape(tag)}" for tag in tags)
        rows.append(r" \& ".join(small) + r" \\")
    lines = [r"\begin{dependency}", r"  \begin{deptext}"]
    lines += [f"    {row}" for row in rows]
    lines.append(r"  \end{deptext}")
    lines += [f"  {_edge(arc, label)}" for arc, label in arcs]
    return "\n".join([*lines, r"\end{dependency}"])


def _edge(arc: Arc, label: str) -> str:
    options = f"edge height={_EX_A_LEVEL * arc.level}ex" + ("" if label else ", hide label")
    command = rf"\deproot[{options}]"
    if arc.head is not None:
        command = rf"\depedge[{options}]{{{arc.head.column}}}"
    return f"{command}{{{arc.dependent.column}}}{{{escape(label)}}}"


def forest(tree: Tree) -> str:
    """Return a ``forest`` environment, with the words on one line."""
    lines = [
        r"\begin{forest}",
        "  for tree={parent anchor=south, child anchor=north},",
        "  for tree={text height=1.6ex, text depth=0.4ex},",
        r"  where n children=0{tier=word, font=\itshape}{},",
    ]
    # None stands for the bracket that closes a phrase.
    pending: list[tuple[Node | None, int]] = [(nodes_of(tree)[0], 1)]
    while pending:
        node, depth = pending.pop()
        indent = "  " * min(depth, _DEEPEST_INDENT)
        if node is None:
            lines[-1] += "]"
        elif node.is_tag:
            lines.append(f"{indent}[{{{escape(node.text)}}} [{{{escape(node.children[0].text)}}}]]")
        else:
            lines.append(f"{indent}[{{{escape(node.text)}}}")
            pending += [(None, depth), *((child, depth + 1) for child in reversed(node.children))]
    return "\n".join([*lines, r"\end{forest}"])
