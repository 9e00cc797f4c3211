"""Whether a sentence states a clause, or only reports, supposes or asks it."""

from __future__ import annotations

from depparse.extraction.triples.clauses import Clauses
from depparse.extraction.triples.editing import SUBJECTS
from depparse.extraction.triples.predicates import auxiliaries, is_source
from depparse.word_lists import english
from depparse.word_lists.languages import ANY_LANGUAGE

#: A status, and the ids of the words that cause it.
Status = tuple[str, list[int]]
ASSERTED: Status = ("asserted", [])
# After any other conjunction ("until", "so that", or one of another language), a clause is unsure.
_FACTUAL = english.FACTUAL | english.MOSTLY_FACTUAL
_QUESTION_MARKS = frozenset("?？؟")


def is_reporter(tree: Clauses, node: int) -> bool:
    """Is it the "she said" of "It rained, she said"?"""
    if not tree.heads[node] or not _lacks_its_speech(tree, node):
        return False
    return tree.relations[node] == "parataxis" or _conjunction(tree, node) == "as"


def _lacks_its_speech(tree: Clauses, verb: int) -> bool:
    return (
        tree.lemmas[verb] in english.REPORTING
        and not tree.having(verb, "ccomp", "xcomp")
        and all(tree.lemmas[verb] in ("tell", "ask") for _ in tree.having(verb, "obj"))
    )


def status_of(tree: Clauses, node: int) -> Status:
    """Return the first mark on the way up from a word. What is under a mark shares it."""
    below, way = 0, []
    while (found := tree.statuses.get((node, below))) is None:
        way.append((node, below))
        if not node:
            found = ASSERTED
            break
        if found := _by_place(tree, node, below) or _by_dependents(tree, node, below):
            break
        if is_reporter(tree, node):  # who speaks is no part of what is said
            node = tree.heads[node]
        below, node = tree.peers[node], tree.heads[node]
    tree.statuses.update(dict.fromkeys(way, found))
    return found


def quoted_status(tree: Clauses, quoted: set[int]) -> Status:
    """Return the status of the words between quotation marks, with who says them if it is there."""
    for node, lemma in enumerate(tree.lemmas):
        if lemma in english.REPORTING and node not in quoted and tree.words[node].upos == "VERB":
            return "reported", _speaker(tree, node)
    return "reported", []


def _by_place(tree: Clauses, node: int, below: int) -> Status | None:
    """A mark that a clause has from the way it hangs on its head."""
    relation, head = tree.relations[node], tree.heads[node]
    if relation in ("ccomp", "csubj"):
        return "reported", _speaker(tree, head)
    if relation == "parataxis" and node > head and _lacks_its_speech(tree, head):
        return "reported", _speaker(tree, head)  # "she said: it rained"
    if relation == "acl" and _may_not_exist(tree, head):
        return "conditional", _speaker(tree, tree.heads[head])
    outer = tree.labelled(node, "nsubj:outer")
    if outer and tree.relations[below] not in ("cop", "nsubj"):
        return "reported", tree.phrase(outer[0]) + tree.having(node, "cop")[:1]  # "the claim is"
    if relation in ("acl", "xcomp") and not tree.labels[node].endswith(":relcl"):
        is_relative = any(child in tree.antecedents for child in tree.children[node])
        if tree.having(node, *SUBJECTS) and not is_relative:  # "the claim that it rained"
            return "reported", _speaker(tree, head)
    if relation == "advcl" and tree.labels[node] != "advcl:relcl":
        conjunction = _conjunction(tree, node)
        if _is_condition(tree, node) or (conjunction and conjunction not in _FACTUAL):
            return "conditional", tree.phrase(node)
        if conjunction == "before" and any(_is_doubt(tree, n) for n in auxiliaries(tree, node)):
            return "conditional", tree.phrase(node)  # "before she could answer"
        is_doubted = any(_is_doubt(tree, n) for n in auxiliaries(tree, head))
        if is_doubted and not tree.having(node, *SUBJECTS):  # "may win, beating the record"
            return "conditional", _speaker(tree, head)
    return None


def _by_dependents(tree: Clauses, node: int, below: int) -> Status | None:
    """A mark that a clause has from one of its parts, other than the one `below`."""
    for child in tree.children[node]:
        relation, lemma = tree.relations[child], tree.lemmas[child]
        if relation == "punct":
            if not _QUESTION_MARKS.isdisjoint(lemma) and tree.relations[below] not in (
                "appos",
                "advcl",
            ):
                return "questioned", [child]
        elif relation == "advmod":
            if lemma in english.HEARSAY:
                return "reported", [child]
            if lemma == "long" and any(_is_condition(tree, n) for n in tree.having(child, "advcl")):
                return "conditional", tree.phrase(child)
        elif relation == "obl":
            if is_source(tree, child):
                return "reported", tree.phrase(child)
        elif relation == "conj":
            if _is_alternative(tree, node, child):
                return "conditional", tree.coordinator(child)
        elif relation in ("advcl", "parataxis") and child != below:
            if is_reporter(tree, child):
                return "reported", tree.phrase(child)
            if relation == "advcl" and _is_condition(tree, child):
                return "conditional", tree.phrase(child)
    return None


def _conjunction(tree: Clauses, clause: int) -> str:
    return tree.spelling(tree.having(clause, "mark"))


def _is_condition(tree: Clauses, clause: int) -> bool:
    conjunction, head = _conjunction(tree, clause), tree.heads[clause]
    if conjunction.removesuffix("_that") in ANY_LANGUAGE.conditionals:
        return True
    adverbs = {tree.lemmas[node] for node in tree.having(clause, "advmod")}
    if "whenever" in adverbs:
        return True
    if {conjunction, *adverbs} & english.CONDITIONALS_IF_PRESENT and tree.is_present(clause):
        return True
    if conjunction:
        return conjunction == "as" and tree.lemmas[head] == "long"
    form = tree.words[clause].form.lower()
    if form in ANY_LANGUAGE.conditionals and tree.having(clause, "ccomp"):
        return True
    # "Had she left, ..." and "Should it rain, ..."
    subjects, helpers = tree.having(clause, *SUBJECTS), tree.having(clause, "aux", "cop")
    return bool(subjects and helpers and helpers[0] < subjects[0])


def _may_not_exist(tree: Clauses, noun: int) -> bool:
    """Is it the indefinite object of "does not have" or "needs"?"""
    if tree.relations[noun] != "obj" or tree.words[noun].upos != "NOUN":
        return False
    if any(tree.lemmas[n] not in ("a", "an", "some") for n in tree.having(noun, "det")):
        return False
    verb = tree.heads[noun]
    is_unreal = tree.lemmas[verb] in english.SEEKING or bool(tree.negations(verb))
    return is_unreal and not tree.labelled(noun, "nmod:poss")


def _is_alternative(tree: Clauses, first: int, conjunct: int) -> bool:
    """Of "he left or died" neither is stated; of "he did not eat or sleep" both are."""
    if [tree.lemmas[node] for node in tree.coordinator(conjunct)] != ["or"]:
        return False
    return tree.is_clause(conjunct) and not tree.negations(first)


def _is_doubt(tree: Clauses, node: int) -> bool:
    return tree.words[node].xpos == "MD" or tree.is_negation(node)


def _speaker(tree: Clauses, head: int) -> list[int]:
    """The words that introduce a clause: "Ann did not say", "the claim", "is false"."""
    words = [head, *auxiliaries(tree, head), *tree.having(head, "det", "amod", "expl")]
    while tree.relations[head] == "xcomp":  # "refused to say"
        words += tree.having(head, "mark")
        head = tree.heads[head]
        words += [head, *auxiliaries(tree, head)]
    subjects = [n for n, label in tree.graph.below[head] if label.startswith("nsubj")]
    for subject in subjects[:1]:
        words += tree.noun_phrase(subject, head)
    return sorted(set(words) - {0})
