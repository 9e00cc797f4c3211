"""Percolate head words up a tree: each other child's head word depends on the head child's."""

from __future__ import annotations

from typing import Literal

from depparse.errors import InputError
from depparse.heads.labels import Phrase, likely_subject, malt_label, universal_tag
from depparse.heads.rules import HeadRules, load_rules
from depparse.sentence import Sentence, Word
from depparse.tree import Tree, as_written, split_label

Labels = Literal["malt", "collins", "none"]

# What textbook grammars call the heads that Collins' table knows by their Penn tags.
_PENN_TAGS = {
    "V": "VB", "Verb": "VB", "Aux": "MD", "P": "IN", "Prep": "IN", "Preposition": "IN",
    "N": "NN", "Noun": "NN", "Nom": "NX", "Nominal": "NX", "Adj": "JJ", "Adv": "RB",
}  # fmt: skip


def to_dependencies(
    tree: Tree,
    rules: HeadRules | None = None,
    *,
    labels: Labels = "malt",
) -> Sentence:
    """Convert a tree to a projective dependency tree with one root. Traces are dropped.

    ``labels`` chooses Malt-style relations (``SBJ``), Collins' parent/head/child triples
    (``S/VP/NP``), or none.
    """
    if labels not in ("malt", "collins", "none"):
        raise InputError(f"labels must be 'malt', 'collins' or 'none', not {labels!r}")
    table = rules or load_rules()
    tree = _with_words(tree).unwrapped()
    has_functions = any(
        split_label(node.label)[1] for node in tree.subtrees() if not node.is_preterminal
    )
    words: list[Word] = []

    def leaf(form: str) -> Phrase:
        words.append(Word(len(words) + 1, as_written(form)))
        return Phrase("_", (), len(words), "_", True)

    def attach(node: Tree, children: list[Phrase]) -> Phrase:
        category, functions = split_label(node.label)
        if node.is_preterminal:
            word = words[-1]
            word.xpos, word.upos = node.label or "_", universal_tag(category, "")
            return Phrase(category, (), len(words), category, True)
        index = _head(table, category, [child.category for child in children])
        head = children[index]
        subject = None if has_functions else likely_subject(category, children, index)
        for i, child in enumerate(children):
            word = words[child.head - 1]
            if child.is_word:
                word.upos = universal_tag(child.tag, category)
            if i == index:
                continue
            word.head = head.head
            relation = "SBJ" if i == subject else malt_label(category, head, child)
            if relation == "VC" and words[head.head - 1].upos == "VERB":
                words[head.head - 1].upos = "AUX"
            if labels == "malt":
                word.deprel = "P" if child.category in table.punctuation else relation
            elif labels == "collins":
                word.deprel = f"{category}/{head.category}/{child.category}"
        return Phrase(category, functions, head.head, head.tag, False)

    top = tree.fold(attach, leaf)
    root = words[top.head - 1]
    root.head, root.deprel = 0, "_" if labels == "none" else "ROOT"
    return Sentence(words)


def lexicalize(tree: Tree, rules: HeadRules | None = None) -> Tree:
    """Return the tree with each phrase's head word in its label, as in ``VP[ate]``.

    Traces and function tags are dropped.
    """
    table = rules or load_rules()

    def annotate(node: Tree, children: list[tuple[Tree | str, str, str]]) -> tuple[Tree, str, str]:
        category = split_label(node.label)[0]
        word = children[_head(table, category, [child[1] for child in children])][2]
        label = node.label if node.is_preterminal or not category else f"{category}[{word}]"
        return Tree(label, [child[0] for child in children]), category, word

    return _with_words(tree).fold(annotate, lambda word: (word, "_", word))[0]


def _head(table: HeadRules, parent: str, children: list[str]) -> int:
    if table is load_rules():
        parent, *children = (_PENN_TAGS.get(label, label) for label in (parent, *children))
    return table.head(parent, children)


def _with_words(tree: Tree) -> Tree:
    tree = tree.without_traces()
    if not tree.children:
        raise InputError("the tree has no words")
    return tree
