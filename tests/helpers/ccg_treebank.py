"""CCGweb's gold derivations, replayed with the standard rules."""

import re
from functools import cache

from depparse.formalisms import CategorialGrammar
from depparse.formalisms.ccg import combinators
from depparse.formalisms.ccg.lexicon import read_lexicon
from depparse.formalisms.logic.notation import format_term

#: The treebank's own unary rules, as (result, child). It has none for punctuation.
UNARY = {("np", "n"), ("n\\n", "(s:to\\np)/np")}
_NAMES = {"fa": ">", "ba": "<", "fc": ">B", "bxc": "<Bx", "gbxc": "<B2x"}
_HEADER = "%rules standard\n:- top, s, np, n, pp, pr\n"


def gold_derivations(path):
    """Yield each derivation as (rule, category, children), from Prolog with a term a line."""
    for block in path.read_text("utf-8").split("ccg(")[1:]:
        open_nodes = [(-1, [])]
        for indent, rule, category in re.findall(r"(?m)^( +)(\w+)\(([^,]+),", block):
            while open_nodes[-1][0] >= len(indent):
                open_nodes.pop()
            open_nodes[-1][1].append((rule, category, children := []))
            open_nodes.append((len(indent), children))
        yield open_nodes[0][1][0]


def replay(derivation):
    """Return the rule of each step, and whether parsing the words finds the gold meaning.

    Raises `ValueError` at a step that no rule licenses.
    """
    entries, steps = [], []

    def meaning_of(node):
        rule, category, children = node
        if rule == "t" or (rule == "lx" and (category, children[0][1]) in UNARY):
            word = f"word{len(entries)}"  # a unary rule becomes a word that does its work
            wanted = "".join(f"/({_spelled(child[1])})" for child in children)
            entries.append(f"{word} => ({_spelled(category)}){wanted} {{{word}}}")
            if not children:
                return word
            steps.append(f"{children[0][1]} to {category}")
            applied = combinators.Combinator(combinators.APPLICATION, "/")
            return combinators.meaning_of(applied, [word, meaning_of(*children)])
        below = [_read(child[1]) for child in children]
        if rule == "lx":
            results = [combinators.raise_over(*below, _read(category).argument)]
        else:
            results = combinators.combine(*below, standard=True)
            results = [(made, used) for made, used in results if str(used) == _NAMES[rule]]
        if len(results) != 1 or not _alike(results[0][0], _read(category)):
            raise ValueError(f"no rule licenses {node}")
        steps.append(str(results[0][1]))
        return combinators.meaning_of(results[0][1], [meaning_of(child) for child in children])

    gold = format_term(meaning_of(derivation))
    entries.append(f"stop => top\\,({_spelled(derivation[1])}) {{\\P.P}}")  # any goal will do
    grammar = CategorialGrammar(_HEADER + "\n".join(entries))
    parses = grammar.parses([entry.split()[0] for entry in entries])
    return steps, any(tree.meaning == gold for tree, _ in parses)


def _spelled(category):
    return re.sub(r":(\w+)", r"[\1]", category)


@cache
def _read(category):
    (entry,) = read_lexicon(f"{_HEADER}w => {_spelled(category)}", None).entries["w"]
    return entry.category


def _alike(ours, gold):
    """The treebank writes a feature in some places where it follows, and not in others."""
    match = combinators.Match(standard=True)
    return match.fits(ours, gold) and match.fits(gold, ours)
