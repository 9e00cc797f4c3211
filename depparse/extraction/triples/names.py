"""The names in a tree: its given entities, or else its proper nouns with their other parts."""

from __future__ import annotations

from typing import NamedTuple

from depparse.entities import EntitySpan, entity_head
from depparse.extraction.triples.editing import EditedTree
from depparse.support.limits import MAX_JOINED_NAME_WORDS
from depparse.word_lists import english

#: The type of a name that only the tree shows.
PROPER_NAME = "PROPN"
_PERSONS = ("PER", "PERSON")
_ORGANIZATIONS = ("ORG", "ORGANIZATION", "ORGANISATION")


class Name(NamedTuple):
    """A name as it is written, and the shorter ones that may stand for it in its document."""

    text: str
    type: str | None
    short_forms: tuple[str, ...]


def make_entities_whole(tree: EditedTree) -> None:
    """Make each entity one node: its other words hang on its head, and nothing hangs on them."""
    if not tree.entities:
        return
    depths = tree.depths()
    for span in dict.fromkeys(tree.entities.values()):
        head = entity_head(span, tree.words, depths)
        for node in span.ids:
            if node == head:
                continue
            is_flat = tree.relations[node] == "flat"  # which marks a person's name
            tree.move(node, head, "flat" if is_flat else "goeswith")
            for child in [child for child in tree.children[node] if child not in span.ids]:
                tree.move(child, head, tree.labels[child])


def set_titles_apart(tree: EditedTree) -> None:
    """Hang every title on its name as ``nmod:desc``, as English treebanks do."""
    for node in range(1, len(tree.words)):
        if not _is_name_word(tree, node) or not tree.heads[node]:
            continue
        head = tree.heads[node]
        if tree.relations[node] == "flat" and head < node and _is_title(tree, head, node):
            _promote(tree, node, head)
    for node in range(1, len(tree.words)):
        head = tree.heads[node]
        if tree.labels[node] not in ("compound", "dep", "nmod") or not node < head:
            continue
        if _is_name_word(tree, head) and _is_title(tree, node, head) and _touches(tree, node, head):
            tree.move(node, head, "nmod:desc")
    for node, span in tree.entities.items():
        if tree.heads[node] not in span.ids and tree.labelled(node, "nmod:desc"):
            tree.retag(node, upos="PROPN")  # as the rule for titles expects


def _is_name_word(tree: EditedTree, node: int) -> bool:
    if english.is_time(tree.lemmas[node]):
        return False
    if span := tree.entities.get(node):
        return tree.words[node].upos == "PROPN" or span.type in _PERSONS + _ORGANIZATIONS
    return tree.words[node].upos == "PROPN" and not _is_listed_title(tree, node)


def _is_listed_title(tree: EditedTree, node: int) -> bool:
    return tree.lemmas[node].rstrip(".") in english.TITLES


def _is_title(tree: EditedTree, node: int, name: int) -> bool:
    if node in tree.entities or english.is_time(tree.lemmas[node]):
        return False
    span, upos = tree.entities.get(name), tree.words[node].upos
    if span and span.type in _PERSONS:
        return upos in ("NOUN", "PROPN")
    # Where nouns have capitals, or are tagged less well, "Peter" may pass for a noun.
    is_noun = upos == "NOUN" and (tree.words[node].form.islower() or tree.relations[node] == "dep")
    is_personal = bool(span or tree.having(name, "flat")) or tree.heads[name] == node
    return is_noun or (_is_listed_title(tree, node) and (is_personal or name == node + 1))


def _touches(tree: EditedTree, title: int, name: int) -> bool:
    """Does it stand just before the name, with no preposition?"""
    first = tree.entities[name].first if name in tree.entities else name
    return title + 1 == first and not tree.having(title, "case")


def _promote(tree: EditedTree, name: int, title: int) -> None:
    """Put "Angela" in the place of "Chancellor", on which the name hangs."""
    if tree.is_clause(title):
        return
    tree.move(name, tree.heads[title], tree.labels[title])
    for child in list(tree.children[title]):
        if child > name or tree.relations[child] in ("case", "cc", "punct"):
            tree.move(child, name, tree.labels[child])
    tree.move(title, name, "nmod:desc")


def name_span(tree: EditedTree, head: int) -> EntitySpan | None:
    """Return the name that a word heads, without its titles, determiner and appositions."""
    if head in tree.entities:
        return tree.entities[head]
    if tree.words[head].upos != "PROPN" or english.is_time(tree.lemmas[head]):
        return None
    if tree.labels[head] == "nmod:desc":
        return None
    parts = [head]
    has_parts = bool(tree.having(head, "flat", "compound") or tree.labelled(head, "nmod:desc"))
    for child in tree.children[head]:
        if child < head and _counts(tree, child):
            return None  # "two Americans"
        if child > head and tree.relations[child] == "appos":
            break
        if _is_part(tree, child, head, has_parts):
            parts += _edges(tree, child)
    first, last = min(parts), max(parts)
    if first == last and _is_listed_title(tree, head):
        return None  # "the President"
    return EntitySpan(first, last, PROPER_NAME)


def _counts(tree: EditedTree, child: int) -> bool:
    relation, lemma = tree.relations[child], tree.lemmas[child]
    if relation == "det":
        return tree.is_english and lemma != "the"
    return relation == "nummod" or (relation == "amod" and lemma in english.OPERATORS)


def _is_part(tree: EditedTree, child: int, head: int, has_parts: bool) -> bool:
    label, word = tree.labels[child], tree.words[child]
    if tree.relations[child] in ("flat", "compound", "nummod", "goeswith"):
        return True
    if label == "amod":  # "United States"; any word that opens a sentence has a capital
        return (word.lemma if child == 1 else word.form)[:1].isupper()
    if label in ("nmod:desc", "nmod:unmarked"):  # "Acme Inc."
        return child > head and tree.first(child) == child
    if label == "conj":
        return [tree.lemmas[node] for node in tree.having(child, "cc")] == ["&"]
    if word.upos != "PROPN" or english.is_time(tree.lemmas[child]):
        return False
    if label == "nmod:poss":  # "St Paul's Cathedral", but not "Russia's Vladimir Putin"
        return not has_parts and child not in tree.entities
    is_person = bool(tree.having(head, "flat") or tree.labelled(head, "nmod:desc"))
    markers = {tree.lemmas[node] for node in tree.having(child, "case")}
    return label == "nmod" and child > head and not is_person and markers <= english.NAME_LINKS


def _edges(tree: EditedTree, part: int) -> list[int]:
    """The words of a part of a name, but for its appositions, clauses and outer punctuation."""
    found = [part]
    for node in found:
        for child in tree.children[node]:
            relation = tree.relations[child]
            is_further = relation == "nmod" and tree.words[child].upos != "PROPN"
            if relation not in ("appos", "acl", "punct", "parataxis") and not is_further:
                found.append(child)
    return found


def short_forms(tree: EditedTree, head: int, span: EntitySpan) -> list[range]:
    """Return the parts that may stand for a name: "Merkel" or "Angela", but never "York"."""
    first, last, end = span.first, span.last, span.last + 1
    if not 0 < last - first < MAX_JOINED_NAME_WORDS:
        return []
    if tree.lemmas[last].rstrip(".") in english.LEGAL_FORMS:
        return [range(first, last - (tree.words[last - 1].form == ","))]
    if span.type in _ORGANIZATIONS:
        is_proper = all(tree.words[node].upos == "PROPN" for node in span.ids)
        return [range(first, stop) for stop in range(first + 1, end)] if is_proper else []
    if span.type in _PERSONS or (span.type in (None, PROPER_NAME) and tree.having(head, "flat")):
        return [range(first, first + 1), *(range(start, end) for start in range(first + 1, end))]
    return []
