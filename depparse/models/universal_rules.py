"""What Universal Dependencies demands of every tree, and of each bundled language's auxiliaries.

The rules of `label_rules.py` are learned, and are about labels alone. These are firm, and a fault
may lie with a tag or a head as well. Relations stand here without their subtypes.
"""

from depparse.word_lists.tagsets import UNIVERSAL_TAGS


def _sets(table: dict[str, str]) -> dict[str, frozenset[str]]:
    return {key: frozenset(items.split()) for keys, items in table.items() for key in keys.split()}


def _all_but(table: dict[str, str]) -> dict[str, frozenset[str]]:
    return {relation: UNIVERSAL_TAGS - tags for relation, tags in _sets(table).items()}


#: The `outer_tag`s that a word with each relation may have. Any other relation takes all but PUNCT.
TAGS = _sets(
    {
        "advmod": "ADJ ADV CCONJ DET PART SYM",
        "aux": "AUX",
        "cop": "AUX DET PRON SYM",
        "det": "DET PRON",
        "expl": "DET PART PRON",
        "nummod": "NOUN NUM SYM",
        "punct": "PUNCT",
    }
) | _all_but(
    {
        "case": "ADJ AUX DET NUM PRON PROPN PUNCT",
        "cc": "ADJ AUX DET INTJ NOUN NUM PRON PROPN PUNCT VERB",
        "fixed": "PROPN PUNCT",
        "mark": "ADJ AUX DET INTJ NOUN NUM PRON PROPN PUNCT",
        "root goeswith": "",
    }
)

_UNDER_ANY = "conj goeswith punct reparandum"
#: Function words are leaves, but for these dependents and for negation.
DEPENDENTS = _sets(
    {
        "aux cop": f"{_UNDER_ANY} cc fixed",
        "case clf mark": f"{_UNDER_ANY} advmod cc fixed obl",
        "cc": f"{_UNDER_ANY} fixed",
        "det": f"{_UNDER_ANY} advmod case cc clf compound det discourse fixed flat obl parataxis",
        "fixed": _UNDER_ANY,
        "goeswith": "",
        "punct": "punct",
    }
)
#: What a possessive determiner may have besides.
POSSESSIVE_DEPENDENTS = frozenset(("acl", "appos", "nmod"))

#: Relations whose head comes first.
HEAD_FIRST = frozenset(("appos", "conj", "fixed", "flat", "goeswith"))
#: A head has one subject and one object at most. A subject with the subtype "outer" is not counted.
ROLES = {"csubj": "subject", "nsubj": "subject", "obj": "object"}

#: A nominal with one of these relations takes "nmod" and not "obl", unless it heads a clause.
NOMINAL_RELATIONS = frozenset(
    ("dislocated", "expl", "iobj", "nmod", "nsubj", "obj", "obl", "vocative")
)
NOMINAL_TAGS = frozenset(("NOUN", "PRON", "PROPN"))
SIGNS_OF_CLAUSE = frozenset(("cop", "csubj", "nsubj"))

#: Relations that a language's treebank itself uses against these rules, in a sixth of its sentences
#: or more. Its convention wins, since the model could obey only by making a right tag wrong.
OWN_CONVENTIONS = _sets({"ko": "advmod appos det", "sr": "obl"})

#: For each language, the lemmas that may have the relation "cop".
COPULAS = _sets(
    {
        "cs": "být bývat bývávat",
        "da no": "være",
        "de": "sein",
        "el": "είμαι",
        "es pt": "estar ser",
        "fi": "olla",
        "fr": "être",
        "hr": "biti bivati",
        "it": "essere",
        "lt": "būti",
        "lv": "būt",
        "nl": "zijn",
        "pl": "być bywać to",
        "ro": "fi",
        "ru": "быть это",
        "sk": "byť bývať",
        "sl": "biti",
        "sr": "biti bivati",
        "sv": "vara",
        "uk": "бувати бути",
    }
)
_OTHER_AUXILIARIES = _sets(
    {
        "cs": "",
        "da": "blive burde have kunne måtte skulle turde ville",
        "de": "dürfen haben können mögen müssen sollen tun werden wollen",
        "el": "ας έχω θα θέλω να",
        "es": "deber haber poder querer saber soler",
        "fi": "aikoa ei joutua mahtaa pitää saattaa taitaa tarvita täytyä voida",
        "fr": "avoir faire refaire voir",
        "hr": "htjeti",
        "it": "andare avere dovere fare potere sapere stare venire volere",
        "lt sl": "",
        "lv": "kļūt tapt tikt",
        "nl": "hebben krijgen kunnen moeten mogen worden zullen",
        "no": "bli burde få ha kunne måtte skulle tørre ville",
        "pl": "by niech niechaj niechby zostać zostawać",
        "pt": "dever haver ir poder ter vir",
        "ro": "avea putea trebui voi vrea",
        "ru": "б бы бывать",
        "sk": "by",
        "sr": "hteti",
        "sv": "bli böra få ha komma kunna lär må måste skola torde vilja",
        "uk": "б би мати",
    }
)
#: For each language, the lemmas that may have the tag AUX.
AUXILIARIES = {code: COPULAS[code] | others for code, others in _OTHER_AUXILIARIES.items()}
