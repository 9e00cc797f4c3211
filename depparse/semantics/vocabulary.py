"""The English words that shape a meaning, by lemma. All other words become predicates."""

from enum import Enum, auto


class Force(Enum):
    """What a determiner does with its noun's referent."""

    SOME = auto()
    EVERY = auto()
    NO = auto()
    THE = auto()
    #: SOME under a negation or in a condition, and elsewhere EVERY.
    ANY = auto()


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


DETERMINERS = {
    **dict.fromkeys(_words("a an some another"), Force.SOME),
    **dict.fromkeys(_words("every each all both"), Force.EVERY),
    **dict.fromkeys(_words("no neither none"), Force.NO),
    **dict.fromkeys(_words("the this that these those"), Force.THE),
    **dict.fromkeys(_words("any either"), Force.ANY),
}
#: The same from a determiner's features, for other languages.
DETERMINER_FEATURES = {
    "PronType=Tot": Force.EVERY,
    "PronType=Neg": Force.NO,
    "Definite=Def": Force.THE,
    "PronType=Dem": Force.THE,
    "Definite=Ind": Force.SOME,
}
#: Pronouns that are a determiner and a noun in one.
QUANTIFIERS = {
    start + end: (DETERMINERS[start], noun)
    for start in ("some", "every", "no", "any")
    for end, noun in (("one", "person"), ("body", "person"), ("thing", "thing"))
} | {"who": (Force.SOME, "person"), "what": (Force.SOME, "thing")}

#: Each form of a personal pronoun, to its predicate.
PRONOUNS = {
    form: forms.split()[0]
    for forms in (
        "speaker i me my mine myself",
        "we us our ours ourselves",
        "you your yours yourself yourselves",
        "he him his himself",
        "she her hers herself",
        "it its itself",
        "they them their theirs themselves",
    )
    for form in forms.removeprefix("speaker").split()
}
ANAPHORS = _words("he she it they")
POSSESSIONS = _words("mine ours yours hers theirs")
RELATIVES = _words("who whom whose which that where when why")

NEGATIONS = _words("not n't never")
CONJUNCTIONS = _words("and & but yet plus both or either nor neither")
CONDITIONALS = _words("if unless whenever")
#: Subordinators whose clause is stated as true.
FACTUAL = _words("because since as after when while although though whereas once where")
#: Auxiliaries of tense, aspect and voice, none of which a meaning shows.
PLAIN_AUXILIARIES = _words("be have do will get")

WEATHER = _words("rain snow hail sleet drizzle pour thunder storm")
WEATHER_FORMS = {
    form: verb
    for verb in WEATHER
    for form in (f"{verb}s", f"{verb.removesuffix('e')}ed", f"{verb.removesuffix('e')}ing")
}
#: Verbs whose "to" names a recipient.
TRANSFERS = _words(
    "give send hand lend sell show offer tell teach pass pay owe read write mail email throw "
    "grant award promise feed serve bring deliver donate forward"
)
#: Words after which "if" may mean "whether".
ASKING = _words(
    "ask wonder know see check doubt tell say decide determine find remember recall confirm "
    "inquire enquire advise care matter mind sure unsure certain unclear curious question test "
    "verify figure learn discover indicate forget consider"
)
#: Verbs whose subject, though they have an object, is also that of their infinitive.
SUBJECT_CONTROL = _words("promise")
#: Nouns that are not the object of a relative clause with a gap: "the day we met".
SETTINGS = _words("time day night year week month moment morning evening place way reason")

#: Prepositions that compare or exclude, and so are no plain relation.
COMPARING = frozenset(
    ["than", "except", "but", "besides", "instead of", "rather than", "other than", "except for"]
)
#: Modifiers that do not say a further thing of a referent: a former king is no king.
OPERATORS = _words(
    "former alleged fake so-called supposed possible potential would-be other same only most many "
    "much few several more less least enough such almost nearly hardly barely scarcely "
    "rarely seldom always usually often sometimes ever maybe perhaps probably possibly allegedly "
    "supposedly apparently just even also too either still already yet however so as all both each "
    "how why when where"
)
