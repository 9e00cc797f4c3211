"""Sentences with a stranded preposition or a long extraction, made together with their trees.

In "Who did you talk to?" and "the film that I hope you like", an arc crosses another. The treebanks
have too few of either for a teacher to learn them well, so these trees do not come from the
teacher. The words and their tags are the treebank's.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from depparse import Sentence, Word

# A template lists its items as ITEM>HEAD>RELATION, where HEAD counts items from 1. An item is a
# word with its Penn tag, or one of these:
#   ANY, THIRD, OTHER   a subject: any; of the third person singular; of another person or number
#   THING, WH, REL      a noun phrase; a question's phrase; a relative pronoun
#   say, see, go        a verb that takes a clause; an object; neither. Its Penn tag follows
#   talk, put           a verb that takes PREP; one that takes an object and PREP
#   MODAL, ADJ, TIME    "did" or a modal; an adjective; an adverb of time
# A few templates have no crossing arc, so that the like of a construction is not taken for it.
_TEMPLATES = """
WH>4>obl MODAL>4>aux ANY>4>nsubj talk/VB>0>root PREP>1>case ?/.>4>punct
WH>4>obl do/VBP>4>aux OTHER>4>nsubj talk/VB>0>root PREP>1>case TIME>4>advmod ?/.>4>punct
WH>4>obl is/VBZ>4>aux THIRD>4>nsubj talk/VBG>0>root PREP>1>case ?/.>4>punct
WH>4>obl are/VBP>4>aux you/PRP>4>nsubj talk/VBG>0>root PREP>1>case ?/.>4>punct
WH>4>obl has/VBZ>4>aux THIRD>4>nsubj talk/VBN>0>root PREP>1>case ?/.>4>punct
WH>4>obl MODAL>4>aux ANY>4>nsubj put/VB>0>root THING>4>obj PREP>1>case ?/.>4>punct
WH>4>obl MODAL>4>aux ANY>4>nsubj put/VB>0>root it/PRP>4>obj PREP>1>case ?/.>4>punct
OTHER>2>nsubj know/VBP>0>root WH>5>obl ANY>5>nsubj talk/VBD>2>ccomp PREP>3>case ./.>2>punct
THING>7>nsubj REL>4>obl ANY>4>nsubj talk/VBD>1>acl:relcl PREP>2>case was/VBD>7>cop ADJ>0>root
  ./.>7>punct
ANY>2>nsubj see/VBD>0>root THING>2>obj REL>6>obl ANY>6>nsubj talk/VBD>3>acl:relcl PREP>4>case
  ./.>2>punct
ANY>2>nsubj see/VBD>0>root THING>2>obj ANY>5>nsubj talk/VBD>3>acl:relcl PREP>5>obl ./.>2>punct
WH>6>obj MODAL>4>aux ANY>4>nsubj say/VB>0>root ANY>6>nsubj see/VBD>4>ccomp ?/.>4>punct
WH>7>obj do/VBP>4>aux OTHER>4>nsubj say/VB>0>root ANY>7>nsubj will/MD>7>aux see/VB>4>ccomp
  ?/.>4>punct
WH>7>obj does/VBZ>4>aux THIRD>4>nsubj say/VB>0>root that/IN>7>mark ANY>7>nsubj see/VBD>4>ccomp
  ?/.>4>punct
WH>5>nsubj do/VBP>4>aux OTHER>4>nsubj say/VB>0>root see/VBD>4>ccomp THING>5>obj ?/.>4>punct
WH>6>obl MODAL>4>aux ANY>4>nsubj say/VB>0>root ANY>6>nsubj talk/VBD>4>ccomp PREP>1>case ?/.>4>punct
WH>6>obj do/VBP>4>aux OTHER>4>nsubj want/VB>0>root to/TO>6>mark see/VB>4>xcomp ?/.>4>punct
THING>8>nsubj REL>6>obj THIRD>4>nsubj say/VBZ>1>acl:relcl ANY>6>nsubj see/VBD>4>ccomp is/VBZ>8>cop
  ADJ>0>root ./.>8>punct
THING>9>nsubj REL>7>obj OTHER>4>nsubj say/VBP>1>acl:relcl ANY>7>nsubj will/MD>7>aux see/VB>4>ccomp
  is/VBZ>9>cop ADJ>0>root ./.>9>punct
THING>7>nsubj REL>6>obj ANY>4>nsubj say/VBD>1>acl:relcl ANY>6>nsubj see/VBD>4>ccomp go/VBD>0>root
  ./.>7>punct
this/DT>3>nsubj is/VBZ>3>cop THING>0>root REL>8>obj THIRD>6>nsubj say/VBZ>3>acl:relcl ANY>8>nsubj
  see/VBD>6>ccomp ./.>3>punct
ANY>2>nsubj see/VBD>0>root THING>2>obj REL>9>obj ANY>6>nsubj say/VBD>3>acl:relcl ANY>9>nsubj
  had/VBD>9>aux see/VBN>6>ccomp ./.>2>punct
ANY>2>nsubj see/VBD>0>root THING>2>obj REL>6>obj ANY>6>nsubj see/VBD>3>acl:relcl ./.>2>punct
THING>7>nsubj REL>3>nsubj say/VBD>1>acl:relcl ANY>5>nsubj see/VBD>3>ccomp THING>5>obj go/VBD>0>root
  ./.>7>punct
WH>2>nsubj say/VBD>0>root ANY>4>nsubj see/VBD>2>ccomp THING>4>obj ?/.>2>punct
""".replace("\n  ", " ")

#: Verbs that let a phrase out of their clause, and take no object beside that clause.
BRIDGE_VERBS = (
    "say", "think", "believe", "claim", "hope", "know", "suppose", "expect", "guess", "assume",
    "feel", "hear", "suspect", "imagine", "insist", "report", "suggest", "admit", "decide", "wish",
)  # fmt: skip
_CLOSED = {
    "OTHER": ["I/PRP", "you/PRP", "we/PRP", "they/PRP"],
    "MODAL": ["did/VBD"] * 5 + ["will/MD", "would/MD", "should/MD", "can/MD"],
    "REL": ["that/WDT", "that/WDT", "which/WDT", "who/WP"],
    "TIME": ["now/RB", "often/RB", "most/RBS", "first/RB", "then/RB"],
}
_PREPOSITIONS = {"about", "at", "for", "from", "in", "into", "of", "on", "to", "with", "under"}
_UPOS_OF_RELATION = {"aux": "AUX", "cop": "AUX", "case": "ADP"}
_SENTENCES = 6_000


def trees(treebank: Sequence[Sentence], count: int = _SENTENCES) -> Iterator[Sentence]:
    """Yield fully annotated sentences. The same treebank gives the same ones."""
    chance = random.Random(0)
    vocabulary = _Vocabulary(treebank, chance)
    for template in chance.choices(_TEMPLATES.strip().split("\n"), k=count):
        yield _filled(template, vocabulary)


def _filled(template: str, vocabulary: "_Vocabulary") -> Sentence:
    items = [item.split(">") for item in template.split()]
    phrases = [vocabulary.phrase(name, relation) for name, _, relation in items]
    words = [word for phrase in phrases for word in phrase]
    for number, word in enumerate(words, 1):
        word.id = number
    for phrase, (_, head, relation) in zip(phrases, items, strict=True):
        *determiners, last = phrase
        last.head = phrases[int(head) - 1][-1].id if int(head) else 0
        last.deprel = relation
        for determiner in determiners:
            determiner.head, determiner.deprel = last.id, "det"
    words[0].form = words[0].form[0].upper() + words[0].form[1:]
    sentence = Sentence.from_words(word.form for word in words)
    sentence.words = words
    for subject in words:
        if subject.deprel == "nsubj":
            _agree(subject, sentence)
    return sentence


def _agree(subject: Word, sentence: Sentence) -> None:
    """Give a clause's finite verb the person and number of its subject, as the treebanks do."""
    predicate = sentence[(subject.head or 0) - 1]
    helpers = [word for word in sentence.children(predicate) if word.upos == "AUX"]
    own = {"Number": "Sing", "Person": "3"} | _features(subject)
    for verb in [predicate, *helpers]:
        if "Person" in (features := _features(verb)):
            features |= {name: own[name] for name in ("Number", "Person")}
            verb.feats = "|".join(f"{name}={value}" for name, value in sorted(features.items()))


def _features(word: Word) -> dict[str, str]:
    return dict(item.split("=") for item in word.feats.split("|") if "=" in item)


class _Vocabulary:
    """Draws the words of a template's items from a treebank, with their commonest annotation."""

    def __init__(self, treebank: Sequence[Sentence], chance: random.Random) -> None:
        self._chance = chance
        self._preposition = ""
        uses: defaultdict[tuple[str, str], Counter[tuple[str, str, str]]] = defaultdict(Counter)
        kinds: defaultdict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
        for sentence in treebank:
            for word in sentence:
                if "Typo" not in word.feats and "Voice=Pass" not in word.feats:
                    uses[word.form, word.xpos][word.lemma, word.upos, word.feats] += 1
                    for kind, preposition in _kinds(word, sentence):
                        kinds[kind][word.lemma, preposition] += 1
        self._annotation = {key: counts.most_common(1)[0][0] for key, counts in uses.items()}
        # The commonest form of each lemma and tag comes last, and so is the one that is kept.
        self._forms = {
            (self._annotation[form, tag][0], tag): form
            for form, tag in sorted(uses, key=lambda key: uses[key].total())
        }
        #: The lemmas of each kind that occur more than once, each with its preposition, if any.
        self._lemmas = {
            kind: [entry for entry, count in counts.items() if count > 1]
            for kind, counts in kinds.items()
        }
        self._lemmas["say"] = [(verb, "") for verb in BRIDGE_VERBS + BRIDGE_VERBS[:5]]
        self._lemmas["see"] = [
            verb for verb in self._lemmas["see"] if kinds["see"][verb] > 2 * kinds["go"][verb]
        ]
        self._lemmas["go"] = [
            verb for verb in self._lemmas["go"] if kinds["go"][verb] > 2 * kinds["see"][verb]
        ]

    def phrase(self, item: str, relation: str) -> list[Word]:
        """Return an item's words, of which the last is the head."""
        choose = self._chance.choice
        if item == "ANY":
            item = choose(["THIRD", "OTHER"])
        if item == "THIRD":
            item = choose(["he/PRP", "she/PRP", "name/NNP", "name/NNP", "THING"])
        if item == "THING":
            return [self._word("the/DT"), self._word("noun/NN")]
        if item == "WH" and self._chance.random() < 0.4:
            return [self._word(choose(["which/WDT", "what/WDT"]), "Int"), self._word("noun/NN")]
        if item == "WH":
            return [self._word(choose(["who/WP", "what/WP"]), "Int")]
        if item == "REL":
            return [self._word(choose(_CLOSED[item]), "Rel")]
        item = {"ADJ": "adjective/JJ", "PREP": f"{self._preposition}/IN"}.get(item, item)
        word = self._word(choose(_CLOSED.get(item, [item])))
        if word.form == "this":
            word.upos = "PRON"
        if word.form == "it":
            word.feats = word.feats.replace("Case=Nom", "Case=Acc")
        word.upos = _UPOS_OF_RELATION.get(relation, word.upos)
        return [word]

    def _word(self, item: str, pronoun_type: str = "") -> Word:
        form, tag = item.split("/")
        if form in self._lemmas:
            choices = [each for each in self._lemmas[form] if (each[0], tag) in self._forms]
            lemma, preposition = self._chance.choice(choices)
            form, self._preposition = self._forms[lemma, tag], preposition or self._preposition
        lemma, upos, feats = self._annotation[form, tag]
        word = Word(0, form, lemma, upos, tag, feats)
        if pronoun_type:
            # Only a question's "which" or "what" stands before a noun.
            upos = "DET" if (pronoun_type, tag) == ("Int", "WDT") else "PRON"
            return replace(word, upos=upos, feats=f"PronType={pronoun_type}")
        return word


def _kinds(word: Word, sentence: Sentence) -> Iterator[tuple[str, str]]:
    """Yield the kinds of item that a word of the treebank can fill, each with its preposition."""
    if not word.form.isalpha() or len(word.form) < 3 or word.lemma in (*BRIDGE_VERBS, "be", "have"):
        return
    dependents = sentence.children(word)
    relations = {each.deprel for each in dependents}
    if word.xpos == "NNP" and word.deprel == "nsubj" and not relations:
        yield "name", ""
    elif word.xpos == "NN" and word.form.islower() and "det" in relations:
        yield "noun", ""
    elif word.xpos == "JJ" and word.form.islower() and "cop" in relations:
        yield "adjective", ""
    elif word.upos == "VERB" and not relations & {"ccomp", "xcomp", "compound:prt"}:
        yield "see" if "obj" in relations else "go", ""
        for oblique in dependents:
            if oblique.deprel == "obl" and oblique.id > word.id:
                opening = next(iter(sentence.children(oblique)), oblique)
                if opening.deprel == "case" and opening.form in _PREPOSITIONS:
                    if "obj" in relations:
                        yield "put", opening.form
                    elif opening.id == word.id + 1:
                        yield "talk", opening.form
