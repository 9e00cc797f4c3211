"""Enhanced Universal Dependencies from a basic tree, after Schuster and Manning (2016)."""

from depparse.enhanced.conjuncts import Edges, share_among_conjuncts
from depparse.enhanced.markers import MARKED, is_english, marked_label, registered_label
from depparse.enhanced.relatives import (
    is_passive,
    relative_gap,
    relative_word,
    stranded_preposition,
)
from depparse.sentence import Sentence, base_relation, check_length
from depparse.tree_index import IndexedTree
from depparse.word_lists.english import SUBJECT_CONTROL


def enhance(sentence: Sentence, language: str | None = None) -> None:
    """Fill the DEPS of a parsed sentence, in place, from its HEAD and DEPREL.

    Any earlier enhanced graph is replaced, its empty nodes too. None is added. `language` is the
    English name of the sentence's language. Without it, the words must show whether it is English.
    """
    check_length(sentence)
    incoming: list[list[str]] = [[] for _ in range(len(sentence) + 1)]
    for (head, node), label in enhanced_edges(IndexedTree(sentence), language):
        incoming[node].append(f"{head}:{'dep' if label == '_' else label}")
    for word, edges in zip(sentence.words, incoming[1:], strict=True):
        word.deps = "|".join(edges)
    sentence.empty_nodes.clear()


def enhanced_edges(
    tree: IndexedTree, language: str | None = None
) -> list[tuple[tuple[int, int], str]]:
    """Return the enhanced graph of a basic tree: each head and dependent with a label, in order."""
    english = is_english(tree) if language is None else language == "English"
    order = tree.top_down()
    heads, labels, relations = tree.heads, tree.labels, tree.relations
    edges: Edges = {}
    for node in order:
        label = labels[node]
        if relations[node] in MARKED:
            label = marked_label(tree, node, label, english)
        edges[heads[node], node] = label

    def conjunct_label(node: int, label: str) -> str:
        relation = base_relation(label)
        if relation == "parataxis":
            return ""
        own = marked_label(tree, node, relation, english)
        plain = label in (relation, marked_label(tree, tree.heads[node], relation, english))
        return own if own != relation and plain else label

    share_among_conjuncts(
        tree, edges, lambda node, label: _shared_subject(tree, node, label), conjunct_label
    )
    _add_controlled_subjects(tree, order, edges)
    predicates = _link_relative_clauses(tree, edges, english)
    labelled = [*edges.items(), *((arc, "ref") for arc in predicates)]
    return sorted(edge for edge in labelled if edge[0][0] != edge[0][1])


def _shared_subject(tree: IndexedTree, conjunct: int, label: str) -> str:
    """The label of a subject under a later conjunct, whose voice may be another."""
    word = tree.words[conjunct]
    if "Mood=Imp" in word.feats or tree.labelled(conjunct, "expl"):
        return ""
    relation = base_relation(label)
    if is_passive(tree, conjunct):
        return f"{relation}:pass"
    if label.endswith(":pass") and word.xpos == "VBN" and not tree.labelled(conjunct, "aux"):
        return label
    return relation if label.endswith(":pass") else label


def _add_controlled_subjects(tree: IndexedTree, order: list[int], edges: Edges) -> None:
    """The subject of an `xcomp` is its head's object, or else its head's subject."""
    if "xcomp" not in tree.labels:
        return
    below: list[list[int]] = [[] for _ in tree.words]
    for head, node in edges:
        below[head].append(node)

    def dependents(head: int, *relations: str) -> list[int]:
        return [node for node in below[head] if base_relation(edges[head, node]) in relations]

    controlling = {head for (head, _), label in edges.items() if label.startswith("xcomp")}
    for head in filter(controlling.__contains__, order):
        objects = dependents(head, "iobj") or dependents(head, "obj")
        if tree.words[head].lemma in SUBJECT_CONTROL:
            objects = []
        controllers = objects or dependents(head, "nsubj", "csubj")
        for complement in dependents(head, "xcomp"):
            if tree.having(complement, "nsubj", "csubj"):
                continue
            for controller in controllers:
                relation = "csubj" if tree.relations[controller] == "csubj" else "nsubj"
                if (complement, controller) not in edges:
                    edges[complement, controller] = f"{relation}:xsubj"
                    below[complement].append(controller)


def _link_relative_clauses(tree: IndexedTree, edges: Edges, english: bool) -> list[tuple[int, int]]:
    """Put the noun in the place of its relative pronoun, which becomes its `ref`.

    A pronoun that is the predicate of its clause keeps its edge from the noun. Those edges are
    returned, as they are to have `ref` for a second label.
    """
    predicates: list[tuple[int, int]] = []
    clauses = [arc for arc, label in edges.items() if label in ("acl:relcl", "advcl:relcl", "acl")]
    if not clauses:
        return predicates
    above: list[list[int]] = [[] for _ in tree.words]
    for head, node in edges:
        above[node].append(head)
    for noun, clause in clauses:
        pronoun = relative_word(tree, clause)
        if pronoun == clause:  # "the man that he was"
            predicates.append((noun, clause))
            for subject in tree.labelled(clause, "nsubj"):
                edges.pop((clause, subject), None)
                edges.setdefault((noun, subject), "nsubj")
        elif pronoun:
            for head in above[pronoun]:
                label = edges.pop((head, pronoun), "")
                if label == "advmod":
                    label = "obl"
                elif label.startswith("det"):  # "v jehož domě": a noun is no determiner
                    label = label.replace("det", "nmod")
                elif label.startswith("nsubj") and tree.words[noun].upos == "VERB":
                    label = label.replace("nsubj", "csubj")
                if label:
                    edges.setdefault((head, noun), label)
            above[pronoun] = []
            edges[noun, pronoun] = "ref"
        elif english and tree.labels[clause] == "acl:relcl":
            _fill_gap(tree, noun, clause, edges)
    return predicates


def _fill_gap(tree: IndexedTree, noun: int, clause: int, edges: Edges) -> None:
    """Give the noun its role in an English relative clause that has no pronoun."""
    verb, role = relative_gap(tree, noun, clause)
    if stranded := stranded_preposition(tree, verb):
        edges.pop((verb, stranded), None)
        edges[noun, stranded] = "case"
        role = registered_label("obl", tree.spelling([stranded]))
    if role:
        edges.setdefault((verb, noun), role)
