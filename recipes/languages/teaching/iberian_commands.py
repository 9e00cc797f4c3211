"""Find Spanish and Portuguese commands, which the teacher mostly takes for statements.

Both languages leave subjects out, so "Habla chino" may be either. Only clear cases are changed.
"""

import re
from collections.abc import Container

from depparse import Sentence, Word

_SPANISH_CLITICS = ("me", "te", "nos", "le", "les", "lo", "los", "la", "las", "se")
_BEFORE_COMMANDS = (*_SPANISH_CLITICS, "no", "não", "nunca", "por", "favor")
_IRREGULAR_SUBJUNCTIVES = {
    "es": {
        "cierre": "cerrar", "diga": "decir", "haga": "hacer", "pida": "pedir", "piense": "pensar",
        "ponga": "poner", "recuerde": "recordar", "salga": "salir", "sea": "ser", "siga": "seguir",
        "tenga": "tener", "traiga": "traer", "vaya": "ir", "vea": "ver", "venga": "venir",
    },
    "pt": {
        "diga": "dizer", "esqueça": "esquecer", "faça": "fazer", "leia": "ler", "ouça": "ouvir",
        "perca": "perder", "peça": "pedir", "ponha": "pôr", "saia": "sair", "seja": "ser",
        "siga": "seguir", "tenha": "ter", "traga": "trazer", "veja": "ver", "venha": "vir",
    },
}  # fmt: skip
# How a stem ends before "e", and before the "a" of its infinitive: "busque", "buscar".
_RESPELLINGS = (("qu$", "c"), ("gu$", "g"), ("c$", "z"), ("c$", "ç"))


def mend(code: str, verb: Word, tree: Sentence, infinitives: Container[str]) -> None:
    """Tag the finite verb of a main clause with no subject as a command, if it is one.

    It must open the sentence. And it must be a subjunctive, or come with "por favor", or in
    Spanish have a pronoun after it.
    """
    forms = [word.form.lower() for word in tree]
    before = (word for word in tree[: verb.id - 1] if word.upos != "PUNCT")
    opens = all(word.form.lower() in _BEFORE_COMMANDS for word in before)
    is_present = not re.search("Tense=(Past|Imp|Fut)|Mood=Cnd", verb.feats)
    parts = re.fullmatch(r"(..+[ae])([smn]?)", forms[verb.id - 1])
    if not (opens and is_present and parts) or verb.deprel == "aux" or "?" in forms:
        return
    singular, ending = parts.groups()
    following = tree[verb.id : verb.id + 1]
    has_clitic = code == "es" and any(
        word.upos == "PRON" and word.form in _SPANISH_CLITICS for word in following
    )
    if infinitive := _infinitive_of_subjunctive(code, singular, infinitives):
        verb.lemma, person = infinitive, "2" if ending == "s" else "3"
    elif not ending and ("favor" in forms or has_clitic):
        person = "2"
    else:
        return
    number = "Plur" if ending in ("m", "n") else "Sing"
    verb.feats = f"Mood=Imp|Number={number}|Person={person}|VerbForm=Fin"


def _infinitive_of_subjunctive(code: str, form: str, infinitives: Container[str]) -> str | None:
    """The subjunctive swaps the vowel of its verb's class: "hable" is of "hablar"."""
    if form in _IRREGULAR_SUBJUNCTIVES[code]:
        return _IRREGULAR_SUBJUNCTIVES[code][form]
    stem = form[:-1]
    respelled = [re.sub(old, new, stem) for old, new in _RESPELLINGS]
    in_ar = [f"{each}ar" for each in (*respelled, stem) if f"{each}ar" in infinitives]
    in_er = [stem + ending for ending in ("er", "ir") if stem + ending in infinitives]
    subjunctive, indicative = (in_ar, in_er) if form.endswith("e") else (in_er, in_ar)
    return subjunctive[0] if subjunctive and not indicative else None
