"""Mend the teacher's tags for "I", "you" and commands.

It can give only the tags that a language's treebank has, and those of news lack most forms of the
first and second person. Its trees are sound there, so a subject tells a verb's person. The rest is
in `persons.rules`.
"""

import re
from collections import defaultdict
from collections.abc import Container, Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from depparse import Sentence, Word
from depparse.sentence import base_relation
from recipes.languages.teaching import iberian_commands

Features = dict[str, str]

# In these languages a command never has "du" or "tu" as its subject.
_BARE_COMMANDS = ("de", "fr")
_RUSSIAN_PRONOUN = re.compile("меня|мне|мно[йю]|ты|теб[яе]|тобо[йю]|[мв]ы|[нв]а(с|ми?)")


class Rule(NamedTuple):
    """A line of `persons.rules`."""

    kind: str
    form: re.Pattern[str]
    condition: Features
    change: Features


def mend_all(code: str, trees: list[Sentence]) -> list[Sentence]:
    """Mend a language's trees. Together they show which verbs it has."""
    infinitives = {w.form.lower() for tree in trees for w in tree if "VerbForm=Inf" in w.feats}
    return [mend(code, tree, infinitives) for tree in trees]


def mend(code: str, tree: Sentence, infinitives: Container[str] = ()) -> Sentence:
    """Change the tags of a tree in this language, and return it."""
    rules = _rules().get(code)
    if rules is None:
        return tree
    if code == "ru":
        _mend_russian_pronouns(tree)
    if code == "de":
        _fill_german_verbs(tree)
    verbs = [word for word in tree if _kind(word) == "verb"]
    _apply(rules, (word for word in tree if _kind(word) in ("pronoun", "determiner")))
    for verb in verbs:
        _agree(code, verb, tree)
        if code == "de":
            _mend_german_command(verb, tree)
    _apply(rules, verbs)
    if code in ("es", "pt"):
        for verb in verbs:
            if _clause(verb, tree).deprel == "root" and not _subjects(verb, tree):
                iberian_commands.mend(code, verb, tree, infinitives)
    return tree


def _mend_russian_pronouns(tree: Sentence) -> None:
    for word in tree:
        if word.upos != "PRON" and _RUSSIAN_PRONOUN.fullmatch(word.form.lower()):
            word.upos, word.xpos, word.feats = "PRON", "PRP", "_"


def _fill_german_verbs(tree: Sentence) -> None:
    """The treebank has a finite verb with no features, and the teacher uses its tag after "du"."""
    for word in tree:
        if word.xpos.endswith("FIN") and word.feats == "_":
            person = 2 if word.form.endswith("st") else 3
            word.feats = f"Mood=Ind|Number=Sing|Person={person}|Tense=Pres|VerbForm=Fin"


def _agree(code: str, verb: Word, tree: Sentence) -> None:
    """Give a finite verb the person and number of its subject, if that is "I", "we" or "you"."""
    for subject in _subjects(verb, tree):
        given, own = _parsed(subject.feats), _parsed(verb.feats)
        is_plain = subject.upos == "PRON" and "Polite" not in given and "Reflex" not in given
        is_alone = subject.deprel.startswith("nsubj") and not tree.children(subject)
        if is_plain and is_alone and given.get("Person") in ("1", "2") and "Number" in given:
            if own.get("Mood") == "Imp" and code in _BARE_COMMANDS:
                _change(verb, {"Mood": "Ind", "Tense": "Pres", "Polite": "", "Person": "2"})
            if "Person" in _parsed(verb.feats):  # a Russian past tense has none
                _change(verb, {"Person": given["Person"], "Number": given["Number"]})


def _mend_german_command(verb: Word, tree: Sentence) -> None:
    """German writes its subjects, so a main clause that opens with a verb and has none commands."""
    opens = verb.id == 1 or tree[verb.id - 2].upos in ("PUNCT", "INTJ")
    is_main = _clause(verb, tree).deprel in ("root", "parataxis") and tree[-1].form != "?"
    has_form = not verb.form.endswith(("st", "n")) and "Tense=Past" not in verb.feats
    if opens and is_main and has_form and not _subjects(verb, tree):
        number = "Plur" if verb.form.endswith("t") else "Sing"
        _change(verb, {"Mood": "Imp", "Person": "2", "Number": number, "Tense": "", "Polite": ""})
    if verb.xpos.endswith(("FIN", "IMP")):
        is_command = "Mood=Imp" in verb.feats and "Polite" not in verb.feats
        verb.xpos = verb.xpos[:2] + ("IMP" if is_command else "FIN")


def _clause(verb: Word, tree: Sentence) -> Word:
    return tree[(verb.head or 0) - 1] if base_relation(verb.deprel) in ("aux", "cop") else verb


def _subjects(verb: Word, tree: Sentence) -> list[Word]:
    dependents = tree.children(_clause(verb, tree))
    return [word for word in dependents if base_relation(word.deprel) in ("nsubj", "csubj", "expl")]


def _apply(rules: list[Rule], words: Iterable[Word]) -> None:
    for word in words:
        kind, form = _kind(word), word.form.lower()
        for rule in rules:
            fits = rule.kind == kind and rule.form.fullmatch(form)
            if fits and rule.condition.items() <= _parsed(word.feats).items():
                _change(word, rule.change)


def _kind(word: Word) -> str | None:
    if word.upos in ("VERB", "AUX"):
        return "verb" if "VerbForm=Fin" in word.feats else None
    return {"PRON": "pronoun", "DET": "determiner"}.get(word.upos)


def _change(word: Word, change: Features) -> None:
    features = _parsed(word.feats)
    for name, values in change.items():
        allowed = values.split(",")
        if features.get(name) not in allowed:
            features[name] = allowed[0]
    names = sorted(filter(features.get, features), key=str.lower)
    word.feats = "|".join(f"{name}={features[name]}" for name in names) or "_"


def _parsed(feats: str) -> Features:
    pairs = (each.partition("=") for each in feats.split("|") if each != "_")
    return {name: value for name, _, value in pairs}


@cache
def _rules() -> dict[str, list[Rule]]:
    rules = defaultdict(list)
    for line in Path(__file__).with_suffix(".rules").read_text("utf-8").splitlines():
        if line and not line.startswith("#"):
            code, kind, form, condition, change = line.split()
            rules[code].append(Rule(kind, re.compile(form), _parsed(condition), _parsed(change)))
    return dict(rules)
