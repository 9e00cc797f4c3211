"""The role that a noun has in its own relative clause."""

from depparse.sentence import Word
from depparse.tree_index import IndexedTree
from depparse.word_lists import english


def is_passive(tree: IndexedTree, verb: int) -> bool:
    """Is it passive, by its features or its auxiliary?"""
    return "Voice=Pass" in tree.words[verb].feats or bool(tree.labelled(verb, "aux:pass"))


def relative_word(tree: IndexedTree, clause: int) -> int:
    """Return the relative pronoun or adverb of a clause, or 0."""
    inside = [clause]
    for node in inside:
        for child in tree.children[node]:
            # A clause further in keeps its pronoun for its own noun.
            label = tree.labels[child]
            if label not in ("conj", "parataxis", "acl") and not label.endswith(":relcl"):
                inside.append(child)
    marked = tree.labels[clause].endswith(":relcl") or tree.labels[clause] == "conj"
    return min((node for node in inside if _is_relative(tree.words[node], marked)), default=0)


def _is_relative(word: Word, by_form: bool) -> bool:
    if word.feats != "_":
        return "Rel" in word.feats.partition("PronType=")[2].partition("|")[0]
    is_pronoun = word.deprel not in ("mark", "det", "fixed", "goeswith")
    return by_form and is_pronoun and word.form.lower() in english.RELATIVES


def relative_gap(tree: IndexedTree, noun: int, clause: int) -> tuple[int, str]:
    """Guess the verb and the role that an English clause with no pronoun leaves to its noun."""
    word = tree.words[noun]
    name = (word.form if word.lemma == "_" else word.lemma).lower()
    if name in english.WH_ADVERBS:
        return clause, "advmod"
    if not tree.having(clause, "nsubj", "csubj", "expl"):
        return clause, "nsubj:pass" if is_passive(tree, clause) else "nsubj"
    verb = clause
    while inner := [n for n in tree.labelled(verb, "xcomp") if tree.words[n].upos == "VERB"]:
        verb = inner[0]
    if name in english.SETTINGS and not stranded_preposition(tree, verb):
        return clause, "obl"
    if tree.words[verb].upos != "VERB" or tree.labelled(verb, "obj") or is_passive(tree, verb):
        return verb, ""
    return verb, "obj"


def stranded_preposition(tree: IndexedTree, verb: int) -> int:
    """Return the "for" of "the job I asked for", or 0."""
    bare = (n for n in tree.labelled(verb, "obl") if not tree.labelled(n, "case"))
    return next((n for n in bare if n > verb and tree.words[n].upos == "ADP"), 0)
