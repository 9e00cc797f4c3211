"""The bundled English tokenizer: the treebanks, word lists, and examples made from both."""

import re
from collections.abc import Callable, Sequence

from depparse import Sentence
from depparse.models import tokenizer
from depparse.models.neural.rescoring import BreakPolicy
from depparse.models.tokenizer import Listed, Tokenizer
from recipes.tokenizer_examples import Maker, Token, Tokens, as_sentences, enclosed, tight, written

#: How far the network revises this tokenizer's breaks. It was chosen on the dev set of EWT.
BREAK_POLICY = BreakPolicy(never=-3, always=2, share=0.3, bias=0.25)

# Abbreviations that never end a sentence. The treebanks show few of them.
PREFIXES = """Mr. Mrs. Ms. Mx. Messrs. Mme. Mlle. Dr. Drs. Prof. Rev. Fr. Hon. Pres. Gov. Sen. Sens.
Rep. Reps. Gen. Col. Maj. Capt. Lt. Lieut. Sgt. Cpl. Pvt. Adm. Cmdr. Brig. Supt. Insp. Det. Atty.
Amb. Msgr. Asst. Mt. Fig. Figs. Eq. Eqs. Vol. pp. cf. Cf. viz. vs. v. e.g. i.e. E.g. I.e."""
# Those that stand before a number, and those of them that are also words.
NUMBERING = """vol. vols. figs. nos. p. pp. pg. ch. chap. chs. sect. secs. subsec. eq. eqs. eqn.
eqns. ref. refs. tbl. para. paras. pt. pts. op. arts. cl. approx. ca. c. ext. tel. apt. ste. rm. fl.
bk. fol. ll. vv. thm. prop. lem. cor. def. defn. alg. ex. exh. appx. suppl. ser. iss. ep. ver. reg.
sched. nr. est. abt. b. d. r. n. fn. pl. illus. expt. obs. rs. hwy. rte."""
NUMBERING_WORDS = "no. fig. art. sec. tab. app. par. rev. col. max. min. sup."
MONTHS = "Jan. Feb. Mar. Apr. Jun. Jul. Aug. Sep. Sept. Oct. Nov. Dec."
# Those that may stand before a name, or end a sentence.
INITIALISMS = "U.S. U.K. U.N. E.U. U.S.A. D.C. L.A. N.Y. U.A.E. U.S.S.R. F.B.I. N.F.L. Ph.D. M.D."
OTHERS = """Inc. Ltd. Co. Corp. Bros. Jr. Sr. St. Ave. Blvd. Rd. Ft. Dept. Univ. Assn. Assoc. Intl.
Natl. Govt. Inst. Esq. a.m. p.m. al. ibid. eds. ed. resp. incl. esp. spp. sp. var. lbs. oz. tsp.
tbsp. Calif. Fla. Ariz. Colo. Conn. Mich. Minn. Okla. Tenn. Tex. Va. Ga. Md. Ky. Wis."""
WEEKDAYS = "Mon. Tue. Tues. Wed. Thu. Thur. Thurs. Fri."
DOSING = "q.d. b.i.d. t.i.d. q.i.d. q.h.s. p.r.n. q.a.m. q.p.m. q.o.d. h.s. a.c. p.c. p.o. i.v."
SLASHED = "w/ w/o y/o h/o s/p c/o r/o f/u b/l b/c n/a N/A"
# Parts of legal and scholarly citations.
CITING = """Supp. Ct. Cir. App. Div. Dist. Super. Ann. Stat. Civ. Crim. Evid. Proc. Cong. Sess.
Const. Amend. Pub. Rptr. Cal. Bankr. Res. Doc. Admin. Comm. Biol. Chem. Phys. Sci. Natl. Acad. Med.
Mol. Soc. Lett. Psychol. Econ. Engl. Clin. Eur. Int. Appl. Comput. Trans. Stud. Educ. Hist. Philos.
Ecol. Genet. Immunol. Harv. Mech. Conf. Symp. Ind. Ky. Neb. Nev. Okla. Vt. Wyo. Ala. Ark. Del."""
REPORTERS = """U.S.;S. Ct.;L. Ed. 2d;F.2d;F.3d;F. Supp.;F. Supp. 2d;F. Supp. 3d;Fed. Appx.;N.E.2d;
N.W.2d;So. 2d;P.3d;A.2d;Cal. App. 4th;Cal. Rptr. 3d;Ill. App. 3d;Wash. 2d;Mass.;Harv. L. Rev.;Stat.;
Fed. Reg.;Eng. Rep.;W.L.R."""
COURTS = """D. Mass.;9th Cir.;2d Cir.;Fed. Cir.;D.C. Cir.;S.D.N.Y.;N.D. Cal.;E.D. Pa.;N.D. Ill.;
Tex.;W.D. Wash.;D. Md.;Del. Ch.;Cal. Ct. App.;N.Y. App. Div.;Bankr. D. Del.;S.D. Fla.;
E.D. Va.;D. Or."""
CODES = """U.S.C. §;C.F.R. §;Fed. R. Civ. P.;Fed. R. Evid.;Pub. L. No.;Cal. Civ. Code §;
H.R. Rep. No.;U.S. Const. art.;Mass. Gen. Laws ch.;Fla. Stat. Ann. §;
N.Y. Gen. Bus. Law §;S. Res.;Id. at"""
SAYING = """said says asked asks shouted shouts cried cries whispered whispers replied replies
answered exclaimed exclaims yelled yells screamed screams called demanded demands muttered murmured
inquired enquired wondered wonders thought added snapped begged pleaded gasped roared laughed sighed
repeated insisted protested growled hissed barked groaned moaned sobbed urged warned ordered queried
continued suggested interrupted retorted stammered bellowed shrieked echoed breathed mused grumbled
squealed wailed declared announced teased joked responded countered blurted snarled ask say cry"""
# Words that have lost letters to an apostrophe.
CLIPPED = "'cause 'em 'til 'till 'bout 'round 'n' 'cos 'cept 'fore 'neath 'nuff 'kay 'tween ol' o'"
CLIPPED += " somethin' nothin' anythin' everythin' mornin' evenin' darlin' lil' an' 'tis 'twas"
#: What the network reads in place of such an ending or word.
ELISIONS = {
    "in'": "ing", "'cause": "because", "'cos": "because", "'til": "until", "'till": "until",
    "'em": "them", "'bout": "about", "'round": "around", "'fore": "before", "'cept": "except",
    "'neath": "beneath", "'tween": "between", "'nuff": "enough", "'n'": "and",
}  # fmt: skip
_OPENERS = "The It He She We They This That There But So If In I You What"
_INFERRING = "Then Thus Hence So Let Suppose Therefore Since By Now"
_VARIABLES = "a b c f k m n p q r x y z A B F G H N R S T X"
_NOTES = "a b note_1 citation_needed"
_LABELS = (
    " ".join(map(str, range(1, 25))),
    " ".join(map(str, range(1, 10))),
    "a b c d e f g h i j k l",
    "A B C D E F G H",
    "i ii iii iv v vi vii viii ix x",
    "I II III IV V VI VII VIII IX X",
)

NUMBERED, NUMBERED_WORD, MONTH, INITIALISM, OTHER, CITED, SAID, SHORTENED, DOSE = range(1, 10)


def entries(text: str) -> list[str]:
    return [entry.strip() for entry in text.split(";")]


class English(Maker):
    def __init__(self, treebank: Sequence[Sentence]) -> None:
        super().__init__(treebank)

        def forms(xpos: str, pattern: str) -> list[str]:
            found = {word.form for each in treebank for word in each if word.xpos == xpos}
            return sorted(form for form in found if re.fullmatch(pattern, form))

        self.nouns = forms("NN", "[a-z]{3,}")
        self.verbs = forms("VBD", "[a-z]+ed")
        self.adverbs = forms("RB", "[a-z]+ly")
        self.ending_in = [*forms("NN", "[a-z]+in"), *forms("NNP", "[A-Z][a-z]+in"), "in", "again"]
        self.participles = forms("VBG", "[a-z]{2,}ing")
        openers = {each[0].form for each in treebank if each[0].upos not in ("PROPN", "NOUN")}
        self.names = [name for name in self.names if name not in openers]

    def speaker(self) -> str:
        name, noun = self.pick(self.names), self.pick(self.nouns)
        people = ["I", "I", "he", "she", "they", "we", name, name, name, f"the {noun}"]
        return self.pick([*people, f"Mr. {name}", f"{name} {self.pick(self.names)}"])

    def tag(self, *, capital: bool = True) -> Tokens:
        """Such as "she asked softly."."""
        speaker, verb = self.speaker(), self.pick(self.pick([SAYING, "said asked"]))
        while not capital and speaker[0].isupper() and speaker != "I":
            speaker = self.speaker()
        if speaker[0].islower() and self.random.random() < 0.3:
            verb = self.pick(self.verbs)
        inverted = len(speaker) > 4 and self.random.random() < 0.3
        text = f"{verb} {speaker}" if inverted else f"{speaker} {verb}"
        more = [
            f" {self.pick(self.adverbs)}",
            f"|, {self.pick(self.participles)} the {self.pick(self.nouns)}",
            f" {self.pick('him her them again back at with from to')}",
        ]
        rest = self.pick(["", "", "", *more])
        if rest.endswith((" at", " with", " from", " to")):
            rest += f" the {self.pick(self.nouns)}"
        return written(f"{text}{rest}|.")

    def quoted(self, stops: str) -> Tokens:
        opening, closing = self.pick(['""', '""', "“”", "“”", "''", "\u2018\u2019"])
        tokens = self.sentence(stops)
        if self.random.random() < 0.3:
            tokens = [*tight(tokens[: self.random.randint(1, 2)]), tokens[-1]]
        return enclosed(opening, tokens, closing)

    def speech(self) -> list[Tokens]:
        after = self.quoted(". ? !") if self.random.random() < 0.5 else self.sentence()
        return [self.quoted("? ? ! ! , ...") + self.tag(), after]

    def speech_without_tag(self) -> list[Tokens]:
        after = self.quoted(". ? !") if self.random.random() < 0.3 else self.sentence()
        if self.random.random() < 0.25:
            subject = self.pick(["I", "He", "She", self.pick(self.names)])
            verb = self.pick([verb for verb in self.verbs if verb not in SAYING])
            after = written(f"{subject} {verb}{self.pick(['', ' it', ' away'])}|.")
        return [self.quoted(". ? !"), after]

    def speech_without_quotes(self) -> list[Tokens]:
        tokens = self.sentence("? !")
        tokens = [*tight(tokens[:-1][: self.random.choice([1, 1, 2, 30])]), tokens[-1]]
        return [tokens + self.tag(capital=False), self.sentence()]

    def made_up(self) -> str:
        """An abbreviation that no list has."""
        word = self.pick(self.nouns)
        stem = re.match(r"[aeiou]*[^aeiou]+[aeiou]+[^aeiou]{1,2}", word)
        if stem is None or stem[0] in self.nouns or self.random.random() < 0.3:
            return (word[0] + re.sub("[aeiouy]", "", word[1:]))[:3] + "."
        return stem[0] + "."

    def numbered(self) -> list[Tokens]:
        short = self.pick(self.pick([NUMBERING, NUMBERING, NUMBERING_WORDS, self.made_up()]))
        number = self.number()
        labels = [f"{number}.{self.number()}", f"{number}|-|{self.number()}"]
        if short in NUMBERING.split():
            labels += [self.pick("II IV xii iii A B S1 A2"), f"(|{number}|)"]
        if self.random.random() < 0.4:
            short = short.capitalize()
        phrase = f"{short} {self.pick([number] * 6 + labels)}"
        return self.holding(self.pick([phrase, phrase, f"in {phrase}", f"(|see {phrase}|)"]))

    def not_numbered(self) -> list[Tokens]:
        """The words that look like those abbreviations, and plain words before a number."""
        if self.random.random() < 0.5:
            return self.holding(self.pick(NUMBERING_WORDS)[:-1], end=1)
        first, second = self.sentence("."), self.sentence()
        return [first, written(f"{self.number()} {self.pick(self.nouns)}s") + second[1:]]

    def not_abbreviated(self) -> list[Tokens]:
        """A short name or a letter that ends a sentence."""
        name = self.pick(self.names)
        if self.random.random() < 0.6:
            return self.holding(self.pick([name, name[:3], name[:4], *[self.acronym()] * 2]), end=1)
        first, second = self.holding(f"{self.pick(self.nouns)} {name[0]}", end=1)
        return [first, second] if second[0].form in _OPENERS.split() else [second]

    def dated(self) -> list[Tokens]:
        return self.holding(f"{self.pick('on in by')} {self.pick(MONTHS)} {self.number()}")

    def before_name(self) -> list[Tokens]:
        letters = "".join(self.pick(self.names)[0] + "." for _ in range(self.random.randint(2, 3)))
        short = self.pick(self.pick([INITIALISMS, "U.S. U.K.", letters, "St. Ft. Dept. Univ."]))
        name = self.pick([self.pick(self.names), self.pick(self.nouns).capitalize()])
        if self.random.random() < 0.3:
            rest = f"{self.pick(self.verbs)} the {self.pick(self.nouns)}|."
            return [written(f"The {short} {name} {rest}"), self.sentence()]
        return self.holding(f"{self.pick('the the a of')} {short} {name}")

    def abbreviated(self) -> list[Tokens]:
        """An abbreviation before a small letter, or at the end of a sentence."""
        short = self.pick(self.pick([INITIALISMS, OTHERS]))
        if self.random.random() < 0.2:  # Apple Inc. Chairman Lee
            title = self.pick("CEO President Chairman Chief Director")
            return self.holding(
                f"{self.pick(self.names)} {self.pick('Inc. Corp. Co. Ltd.')} {title}"
            )
        phrase = f"{self.pick(['in the', self.pick(self.names), self.number()])} {short}"
        paragraph = self.holding(self.pick([phrase, phrase, f"{phrase}|, and"]), end=0.5)
        while len(paragraph) > 1 and paragraph[1][0].form in self.names:
            paragraph[1] = self.sentence()
        return paragraph

    def final_initialism(self) -> list[Tokens]:
        """An initialism that ends its sentence, as the next word, which is no name, shows."""
        short = self.pick(self.pick([INITIALISMS, "U.S. U.K."]))
        first, second = self.holding(f"{self.pick('in to from of')} the {short}", end=1)
        while second[0].form not in _OPENERS.split():
            second = self.sentence()
        return [first, second]

    def journal(self) -> str:
        parts = [self.pick(CITING), self.made_up().capitalize(), self.pick(self.names)[0] + "."]
        return " ".join(self.random.sample([*parts, self.pick(CITING)], self.random.randint(2, 3)))

    def citation(self) -> list[Tokens]:
        name, other = self.pick(self.names), self.pick(self.names)
        year = str(self.random.randint(1890, 2025))
        reporter = self.pick([*entries(REPORTERS), *[self.journal()] * 6])
        court = self.pick(["", self.pick(entries(COURTS)), self.pick(entries(COURTS))])
        party = self.pick([name, name, f"{name} {self.pick('Corp. Co. Inc.')}"])
        pages = f"{self.number()} {reporter} {self.number()}"
        phrase = self.pick(
            [
                *[f"{party} v. {other}|, {pages} (|{court or '|'} {year}|)"] * 4,
                f"{self.pick(['', self.number()])} {self.pick(entries(CODES))} {self.number()}",
                f"(|{name} et al.{self.pick(['', '|,'])} {year}|, p. {self.number()}|)",
                f"{name} et al. {self.pick([f'(|{year}|)', f'[|{self.number()}|]'])}",
                f"{self.journal()} {self.number()}|, {self.number()} (|{year}|)",
            ]
        ).replace("|| ", "|")
        if self.random.random() < 0.4:
            return [self.sentence(), written(f"See {phrase}|."), self.sentence()]
        return self.holding(phrase, end=0.4)

    def footnote(self) -> list[Tokens]:
        """A reference after the full stop belongs to the sentence before it."""
        name, number = self.pick(self.names), self.number()
        if self.random.random() < 0.4:
            return [tight(self.sentence(".")) + written(f"[|{number}|]"), self.sentence()]
        label = self.pick([number, name[0], name[:3].upper() + number, f"{name} {number}"])
        cited = self.sentence(".") + written(self.pick([f"[|{label}|]", f"(|{label}|)"]))
        return [cited, self.sentence()] if cited[-1].form == "]" else [cited]

    def superscript(self) -> list[Tokens]:
        """References that cling to a sign, as raised numbers do once their type is lost."""
        one, two = (str(self.random.randint(1, self.random.choice([9, 60, 150]))) for _ in range(2))
        numbers = [one, one, f"{one}|,|{two}", f"{one}|-|{two}", f"{one}|\u2013|{two}"]
        brackets = [f"[|{one}|]", f"[|{one}|]|[|{two}|]", f"[|{self.pick(numbers)}|]"]
        first = self.sentence(".")
        if self.random.random() < 0.5:
            last = self.pick([str(self.random.randint(1500, 2030)), self.number(), self.acronym()])
            if self.random.random() < 0.5:
                first = self.holding(last, end=1)[0]
            cited = self.pick([*brackets, *brackets, f"[|{self.pick(_NOTES)}|]".replace("_", " ")])
        elif first[-2].form.isalpha():
            cited = self.pick(numbers)
        else:
            return [first]
        return [tight(first) + written(cited), self.sentence()]

    def markers(self) -> list[Tokens]:
        """Those of some items in a row. The tokenizer joins each once it has found the breaks."""
        labels = self.pick(_LABELS).split()
        start = self.random.choice([0, 0, 1, 3, self.random.randrange(len(labels) - 2)])
        style = self.pick("#|. #|. #|) (|#|) (|#|)")
        if self.random.random() < 0.2:
            section = self.pick(
                [self.pick("1 2 3 4 7 12"), f"{self.pick('1 2 5')}.{self.pick('1 3')}"]
            )
            labels, style = _LABELS[0].split(), f"{section}.{self.pick('# # #|.')}"
        chosen = labels[start : start + self.random.randint(2, 3)]
        return [written(style.replace("#", label)) for label in chosen]

    def enumerated(self) -> list[Tokens]:
        """The marker of an item belongs to the sentence after it."""
        items = [marker + self.item() for marker in self.markers()]
        return [self.sentence(), *items] if self.random.random() < 0.5 else items

    def item(self) -> Tokens:
        """A sentence, a few nouns, or a sense as a dictionary gives it."""
        choice = self.random.random()
        if choice < 0.6:
            return self.sentence(".")
        nouns = f"{self.pick(self.nouns).capitalize()} {self.pick(self.nouns)}|."
        if choice < 0.75:
            return written(nouns)
        if choice < 0.85:
            return written(f"{self.pick(self.names)} {self.dose()}")
        return self.labelled()

    def labelled(self) -> Tokens:
        """A label in brackets belongs to the definition after it."""
        labels = "|, ".join(self.pick(self.nouns) for _ in range(self.random.choice([1, 1, 2])))
        opening = self.pick(["A", "An", "The", "To", "Of", self.pick(self.participles).title()])
        return written(f"(|{labels}|) {opening} {self.pick(self.nouns)}") + self.sentence(".")[2:]

    def formula(self) -> list[Tokens]:
        """Letters and numbers that are related by a sign, also at the end of a sentence."""
        letter, other = (
            self.pick(_VARIABLES),
            self.pick([self.pick(_VARIABLES), self.pick("0 1 2")]),
        )
        phrase = f"{letter} {self.pick('= = < > ≤ ≥ ≠ ∈ ⊆ + →')} {other}"
        paragraph = self.holding(phrase, end=0.6)
        if len(paragraph) > 1:
            paragraph[1] = [Token(self.pick(_INFERRING)), *written(letter), *paragraph[1][1:]]
        return paragraph

    def bulleted(self) -> list[Tokens]:
        """A bullet starts a sentence, though no full stop ends the one before."""
        bullet = Token(self.pick("• • • ▪ ◦ ●"))
        items = [self.sentence(".") for _ in range(3)]
        return [[bullet, *each[:-2], each[-2]._replace(spaced=True)] for each in items]

    def dose(self) -> str:
        amount = f"{self.number()}{self.pick([' ', ' ', '|'])}{self.pick('mg mg mcg mL g')}"
        return f"{amount} {self.pick(['', 'p.o.', 'i.v.'])} {self.pick(DOSING)}"

    def file_name(self) -> list[Tokens]:
        """A full stop inside a word is not always a sentence's with a missing space."""
        name = self.pick([self.pick(self.nouns), self.pick(self.names), self.acronym()])
        return self.holding(
            f"{name}.{self.pick('doc docx pdf txt htm html xls csv jpg png zip py')}"
        )

    def weekday(self) -> list[Tokens]:
        day = self.pick(WEEKDAYS)
        after = [
            f"{self.pick(MONTHS)} {self.number()}",
            f"{self.pick('& and')} {self.pick(WEEKDAYS)}",
        ]
        return self.holding(f"{day} {self.pick([*after, f'{self.number()}:30'])}", end=0)

    def clipped(self) -> list[Tokens]:
        word = self.pick([self.pick(CLIPPED), *[self.pick(self.participles)[:-1] + "'"] * 2])
        word = word.replace("'", self.pick("' ' \u2019"))
        if self.random.random() < 0.15:
            capital = re.sub("[a-z]", lambda letter: letter[0].upper(), word, count=1)
            return [self.sentence(), [Token(capital), *self.sentence()[1:]]]
        return (
            self.holding(word + "|,", end=0) if self.random.random() < 0.2 else self.holding(word)
        )

    def not_clipped(self) -> list[Tokens]:
        word = self.pick([self.pick(self.ending_in), self.pick(self.nouns), self.pick(self.names)])
        word = self.pick([word, word, word, self.pick("cause round till")])
        lead = "" if word in ("cause", "round", "till") else self.pick(["", "the ", "a "])
        opening, closing = self.pick(["''", "\u2018\u2019"])
        return self.holding(f"{opening}|{lead}{word}|{closing}")


def train(treebank: Sequence[Sentence]) -> Tokenizer:
    make = English(treebank)
    kinds: list[tuple[int, Callable[[], list[Tokens]]]] = [
        (700, make.speech),
        (500, make.speech_without_tag),
        (300, make.speech_without_quotes),
        (800, make.numbered),
        (200, make.not_numbered),
        (650, make.not_abbreviated),
        (60, make.dated),
        (500, make.before_name),
        (400, make.abbreviated),
        (700, make.citation),
        (150, make.footnote),
        (400, make.superscript),
        (450, make.enumerated),
        (80, lambda: [make.labelled()]),
        (200, make.formula),
        (80, make.bulleted),
        (100, lambda: make.holding(make.dose(), end=0.5)),
        (60, make.file_name),
        (60, lambda: make.holding(make.pick(SLASHED))),
        (50, make.weekday),
        (600, make.clipped),
        (200, make.not_clipped),
        (400, make.emphasis),
        (150, make.initials),
        (60, make.final_number),
        (100, lambda: make.enclosure('(…) "…" “…” […]')),
        (150, make.final_initialism),
    ]
    lists = {
        CITED: CITING,
        OTHER: f"{OTHERS} {SLASHED}",
        DOSE: DOSING,
        NUMBERED: NUMBERING,
        NUMBERED_WORD: NUMBERING_WORDS,
        MONTH: f"{MONTHS} {WEEKDAYS}",
        INITIALISM: INITIALISMS,
        SAID: SAYING,
        # Most participles are left out, so that training meets unlisted ones too.
        SHORTENED: " ".join([CLIPPED, *(word[:-1] + "'" for word in make.participles[::3])]),
    }
    trained = tokenizer.train(
        treebank,
        prefixes=PREFIXES.split(),
        words={word: Listed(kind) for kind, words in lists.items() for word in words.split()},
        examples=as_sentences(kind() for count, kind in kinds for _ in range(count)),
        whole_markers=True,
    )
    assert trained is not None
    return trained
