"""What a model knows of lemmas beside its classifier, and the choice of a word's lemma.

A classifier proposes an edit script (`lemmas.py`), which cuts so many letters whatever they are.
The lexicon has the last word. It lists the lemmas of the forms that it has met. For a new form it
prefers a lemma that is a known word, and takes no edit that the treebank never makes.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import chain
from typing import NamedTuple, TypeAlias

from depparse.models import lemmas
from depparse.models.batch import Tag
from depparse.models.schema import UNWRITABLE, read
from depparse.sentence import Sentence, Word
from depparse.support.folding import folded_form

#: A form, its lemma, and its UPOS or "_" for any.
Entry: TypeAlias = tuple[str, str, str]

# Classes that gain no new members, so that a known lemma is right however it was reached.
_CLOSED = frozenset(("ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "PUNCT", "SCONJ"))
_SHORTEST_NEW_LEMMA = 3
_MOST_LIKELY_FORMS = 8
# Among the edits of a class, such as names, whose lemmas keep the capital of their form.
_KEEPS_CAPITAL = "A"
# In place of the edits of a class that has too many for a treebank to show, as Turkish nouns do.
_ANY_EDIT = "*"
# A rule is kept if it serves this share of its tag's forms that have its ending.
_LEAST_SHARE = 0.03


def sound_words(sentence: Sentence) -> list[Word]:
    """The words whose lemma is that of their form: not typos, nor parts of a split word."""
    split = {n for w in sentence if w.deprel == "goeswith" for n in (w.id, w.head)}
    return [w for w in sentence if w.id not in split and "Typo=Yes" not in w.feats]


class _StoredLexicon(NamedTuple):
    lexicon: dict[str, str]
    given: dict[str, str] | None = None
    words: dict[str, str] | None = None
    edits: dict[str, str] | None = None
    rules: dict[str, str] | None = None


class Lexicon:
    """Every table maps strings to strings, which keeps a stored model quick to open.

    Args:
        listed: From form and UPOS to the treebank's lemmas, the commonest first. A form that is
            always its own lemma, under a tag that does not inflect, is left out.
        given: The same for the forms of a lexicon that training was given.
        words: From UPOS to all its known lemmas, in lower case.
        edits: From UPOS to the changes of ending (``ies>y``) and start (``ge<``) that it has.
        rules: From each tag that inflects to its changes of ending, the surest first.

    Tabs part the items of a key or a value.
    """

    def __init__(
        self,
        listed: dict[str, str],
        given: dict[str, str] | None = None,
        words: dict[str, str] | None = None,
        edits: dict[str, str] | None = None,
        rules: dict[str, str] | None = None,
    ) -> None:
        self.listed, self.given = listed, given or {}
        self.words, self.edits, self.rules = words or {}, edits or {}, rules or {}

    @classmethod
    def learn(cls, sentences: Iterable[Sentence], entries: Iterable[Entry] = ()) -> "Lexicon":
        """Collect what a treebank shows, and add the `entries` of a lexicon."""
        seen = Counter(
            (word.form, word.lemma, (word.upos, word.xpos, word.feats))
            for sentence in sentences
            for word in sound_words(sentence)
            if word.lemma != "_"
        )
        if not seen:
            return cls({})
        words, by_upos, by_tag = defaultdict(set), defaultdict(set), defaultdict(set)
        for form, lemma, tag in seen:
            words[tag[0]].add(lemma.lower())
            by_upos[tag[0]].add((form, lemma))
            by_tag["\t".join(tag)].add((form.lower(), lemma.lower()))
        rules = {
            tag: _rules(pairs)
            for tag, pairs in by_tag.items()
            if 2 * sum(form != lemma for form, lemma in pairs) > len(pairs)
        }
        options: defaultdict[str, Counter[str]] = defaultdict(Counter)
        wanted = set()
        for (form, lemma, tag), count in seen.items():
            options[f"{form}\t{tag[0]}"][lemma] += count
            if lemma != folded_form(form) or "\t".join(tag) in rules:
                wanted.add(f"{form}\t{tag[0]}")
        listed = {key: "\t".join(dict(options[key].most_common())) for key in sorted(wanted)}
        given: defaultdict[str, dict[str, None]] = defaultdict(dict)
        for form, lemma, upos in entries:
            words[upos].add(lemma.lower())
            if form != lemma:
                given[f"{_spelling(form)}\t{upos}"][lemma] = None
        return cls(
            listed,
            {key: "\t".join(found) for key, found in given.items()},
            {upos: "\t".join(sorted(found)) for upos, found in words.items()},
            {upos: "\t".join(_class_edits(pairs)) for upos, pairs in by_upos.items()},
            rules,
        )

    def extended(self, sentences: Sequence[Sentence], entries: Iterable[Entry] = ()) -> "Lexicon":
        """Return this lexicon with the lemmas of some corrected sentences, which prevail."""
        new = Lexicon.learn(sentences, entries)
        seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for word in chain.from_iterable(map(sound_words, sentences)):
            if word.lemma != "_":
                seen[f"{word.form}\t{word.upos}"][word.lemma] += 1
        listed = dict(self.listed)
        for key, counts in seen.items():
            found, before = [lemma for lemma, _ in counts.most_common()], listed.get(key, "")
            # A form with several lemmas keeps them all, as its context decides among them.
            others = before.split("\t") if "\t" in before else []
            listed[key] = "\t".join(dict.fromkeys(found + others))
        # A model that has no list of words goes by its classifier alone, and goes on doing so.
        words = dict(self.words)
        for upos in words.keys() & new.words.keys():
            words[upos] = "\t".join(sorted({*f"{words[upos]}\t{new.words[upos]}".split("\t")}))
        return Lexicon(listed, self.given | new.given, words, self.edits, self.rules)

    def store(self) -> dict[str, dict[str, str]]:
        """Return JSON for `load`."""
        return _StoredLexicon(self.listed, self.given, self.words, self.edits, self.rules)._asdict()

    @classmethod
    def load(cls, stored: object) -> "Lexicon":
        """Rebuild what `store` gave."""
        tables = read(_StoredLexicon, stored, "lexicon")
        for table in filter(None, tables):
            if UNWRITABLE.search("".join(table.values()).replace("\t", "")):
                raise ValueError("its lemmas are not plain strings")
        return cls(*tables)

    def lemma(self, form: str, tag: Tag, script: str) -> str:
        """Return the lemma of a tagged word, for which the classifier chose `script`."""
        upos = tag[0]
        listed = self.listed.get(f"{form}\t{upos}")
        # A model of format 1 has no record of the full-width punctuation that it was trained on.
        if not (listed or form.isascii()) and (self.words or any(map(str.isalpha, form))):
            form = folded_form(form)
            listed = self.listed.get(f"{form}\t{upos}")
        if listed and "\t" not in listed:
            return listed
        if script[0] == "l" and _KEEPS_CAPITAL in self._edit_sets.get(upos, _NONE):
            script = "k" + script[1:]
        guess = lemmas.apply(script, form)
        if listed:
            return _choose(guess, listed) or form
        if not self.words:
            return guess or form
        word = lemmas.recase(script, form)
        rules = self.rules.get("\t".join(tag))
        if self.given:
            key = _spelling(form)
            given = self.given.get(f"{key}\t{upos}") or self.given.get(f"{key}\t_")
            # "Saw" is the past of "see", but under a tag that does not inflect it is a verb itself.
            if given and (rules is not None or not (form.isupper() or self.knows(word, upos))):
                return _choose(guess, given) or form
        if rules is None and (guess == word or self.knows(word, upos)):
            return word
        return self._new_lemma(word, upos, guess, rules)

    def lists(self, form: str, upos: str) -> bool:
        """Whether the treebank's lemma of this form is on record."""
        return f"{form}\t{upos}" in self.listed

    def was_given(self, form: str, upos: str) -> bool:
        """Whether a lexicon that training was given has this form."""
        if not self.given:
            return False
        key = _spelling(form)
        return f"{key}\t{upos}" in self.given or f"{key}\t_" in self.given

    def inflects(self, tag: Tag) -> bool:
        """Whether most forms with this tag differ from their lemmas."""
        return "\t".join(tag) in self.rules

    def by_rules(self, word: str, tag: Tag) -> list[str]:
        """The lemmas that a tag's changes of ending make of a word, the surest first."""
        return _apply_rules(self.rules.get("\t".join(tag), ""), word)

    def likely_forms(self, lemma: str, upos: str) -> list[str]:
        """Some forms that a lemma would have, by the commonest changes of ending of its class."""
        forms = []
        for ending, new in self._rules_making(upos, lemma[-2:]):
            if lemma.endswith(new):
                forms.append(lemma.removesuffix(new) + ending)
                if len(forms) == _MOST_LIKELY_FORMS:
                    break
        return forms

    def is_usual(self, word: str, lemma: str, upos: str) -> bool:
        """Whether the treebank changes some word of this class in just this way."""
        edits = _edits(word.lower(), lemma.lower())
        if _ANY_EDIT in self._edit_sets.get(upos, _NONE):
            return set(edits) <= {f"{old}>{new}" for old, new in self._class_rules.get(upos, ())}
        return self._attested(word, lemma, upos)

    def _new_lemma(self, word: str, upos: str, guess: str | None, rules: str | None) -> str:
        """The first known word among the likely lemmas, or else the first that is no stump."""
        if guess and upos in _CLOSED and self.knows(guess, upos):
            return guess
        likely = [word] if rules is None else _apply_rules(rules, word)
        if guess and self._attested(word, guess, upos):
            likely.insert(len(likely) if guess == word else 0, guess)
        # The word itself comes last, as "glasses" and "arms" are known words too.
        for lemma in (*likely, word):
            if self.knows(lemma, upos):
                return lemma
        if guess == word:
            return word
        return next((lemma for lemma in likely if not _is_stump(lemma)), word)

    def _attested(self, word: str, lemma: str, upos: str) -> bool:
        edits = self._edit_sets.get(upos, _NONE)
        return _ANY_EDIT in edits or edits.issuperset(_edits(word.lower(), lemma.lower()))

    def knows(self, lemma: str, upos: str) -> bool:
        """Whether this is a known lemma, or a compound that ends in one."""
        lemma, known = lemma.lower(), self._word_sets
        last = lemma.rpartition("-")[2]
        for kind in (upos, "_", "NOUN") if upos == "PROPN" else (upos, "_"):
            words = known.get(kind, _NONE)
            if lemma in words or last in words:
                return True
        return False

    @cached_property
    def _word_sets(self) -> dict[str, frozenset[str]]:
        return {upos: frozenset(text.split("\t")) for upos, text in self.words.items()}

    @cached_property
    def _class_rules(self) -> dict[str, list[tuple[str, str]]]:
        """For each UPOS, its tags' changes of ending, from those that most tags have."""
        uses: defaultdict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
        for tag, rules in self.rules.items():
            uses[tag.partition("\t")[0]].update(_paired(rules))
        return {upos: [rule for rule, _ in own.most_common()] for upos, own in uses.items()}

    @cached_property
    def _rules_making(self) -> Callable[[str, str], list[tuple[str, str]]]:
        """Gives those of a class's rules that may lead to a lemma with these last letters."""
        of_class = self._class_rules

        @lru_cache(2_000)
        def rules(upos: str, last: str) -> list[tuple[str, str]]:
            changes = of_class.get(upos, ())
            return [(old, new) for old, new in changes if old != new and last.endswith(new[-2:])]

        return rules

    @cached_property
    def _edit_sets(self) -> dict[str, frozenset[str]]:
        return {upos: frozenset(text.split("\t")) for upos, text in self.edits.items()}


_NONE: frozenset[str] = frozenset()


def _spelling(form: str) -> str:
    return form.lower().replace("’", "'")


def _choose(guess: str | None, listed: str) -> str:
    options = listed.split("\t")
    return guess if guess and guess in options else options[0]


def _is_stump(lemma: str) -> bool:
    """Scripts without case, and acronyms, have real words that are this short."""
    return len(lemma) < _SHORTEST_NEW_LEMMA and lemma.islower()


def _shared_start(form: str, lemma: str) -> int:
    if form.startswith(lemma):
        return len(lemma)
    pairs = enumerate(zip(form, lemma, strict=False))
    return next((place for place, (a, b) in pairs if a != b), min(len(form), len(lemma)))


def _edits(form: str, lemma: str) -> list[str]:
    """What is changed at each end of `form`, in letters and not in counts."""
    if form == lemma:
        return []
    stem = _shared_start(form, lemma)
    if stem > 1:
        return [f"{form[stem:]}>{lemma[stem:]}"]
    case, *parts = lemmas.script(form, lemma).split("\t")
    if case == "=":
        return [f"{form}>{lemma}"]
    cut, start = form[len(form) - int(parts[0]) :], form[: int(parts[2])]
    return [edit for edit in (f"{cut}>{parts[1]}", f"{start}<{parts[3]}") if len(edit) > 1]


def _class_edits(pairs: set[tuple[str, str]]) -> list[str]:
    """All the edits that the forms of one UPOS have, and the two marks where they apply."""
    uses = Counter(edit for form, lemma in pairs for edit in _edits(form.lower(), lemma.lower()))
    # The share of edits that were seen once is the chance of a new one (Good and Turing).
    once = sum(count == 1 for count in uses.values())
    edits = [_ANY_EDIT] if once > max(50, 0.1 * uses.total()) else sorted(uses)
    lowered = Counter(lemma.islower() for form, lemma in pairs if form.istitle())
    return [*edits, _KEEPS_CAPITAL] if lowered[False] > 10 * lowered[True] else edits


def _rules(pairs: set[tuple[str, str]]) -> str:
    """The changes of ending that some forms of one tag share, as ending, new ending, ending…"""
    uses: Counter[tuple[str, str]] = Counter()
    for form, lemma in pairs:
        if stem := _shared_start(form, lemma):
            uses[form[stem:], lemma[stem:]] += 1
    sizes = {len(ending) for (ending, _), count in uses.items() if count > 1}
    endings = Counter(
        form[len(form) - size :] for form, _ in pairs for size in sizes if size < len(form)
    )
    share = {rule: count / (endings[rule[0]] + 2) for rule, count in uses.items() if count > 1}
    kept = [rule for rule in share if share[rule] >= _LEAST_SHARE]
    kept.sort(key=lambda rule: (-share[rule], rule))
    return "\t".join(part for rule in kept for part in rule)


def _apply_rules(rules: str, word: str) -> list[str]:
    lower = word.lower()
    return [
        word[: len(word) - len(ending)] + new
        for ending, new in _paired(rules)
        if lower.endswith(ending) and len(word) > len(ending)
    ]


@lru_cache(1_000)
def _paired(rules: str) -> list[tuple[str, str]]:
    parts = rules.split("\t")
    return list(zip(parts[::2], parts[1::2], strict=False))
