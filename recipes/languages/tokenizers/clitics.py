"""Verbs with clitic pronouns: the words of such a form, examples of them, and word lists."""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from depparse.models.tokenizer.respelling import Respelling
from recipes.languages.tokenizers import verbs
from recipes.languages.tokenizers.everyday import in_case_of
from recipes.languages.tokenizers.verbs import COMMAND, GERUND, INFINITIVE, IRREGULAR
from recipes.raw_text import WORD
from recipes.tokenizer_examples import Token, Tokens

#: The kind of a listed word that only looks like a verb with a clitic.
PLAIN = "plain"
_NAME = "name"
_LIKE_INFINITIVE = re.compile("[a-z]{1,4}?[aeiou]r")
_LONG_STEM = 6  # letters from which an unknown infinitive before a clitic is likely to be one
_MOST_SENTENCES = 1_500  # of each sort that are taken from raw text


class Clitics:
    """A language whose clitics stand apart. The others say how theirs are attached."""

    def __init__(self) -> None:
        self.random = random.Random(0)
        #: The kinds of the words that the tokenizer should know.
        self.listed: dict[str, str] = {}

    def analyse(self, form: str, previous: str) -> Tokens | None:
        """The tokens of a form, or None if they are in doubt. `previous` is the form before it."""
        return None if "-" in form else [Token(form)]

    def examples(self, pool: Sequence[Tokens]) -> list[Tokens]:
        """Sentences to learn from, drawn or made from a `pool` that `analyse` has cut."""
        return []

    def some(self, sentences: list[Tokens]) -> list[Tokens]:
        return self.random.sample(sentences, min(len(sentences), _MOST_SENTENCES))


class Enclitics(Clitics):
    """Clitics that nothing parts from their verb, as in Spanish "dímelo"."""

    def __init__(self, language: verbs.Verbs, text: str, single_words: set[str]) -> None:
        """`single_words` are the forms that a treebank has as one word."""
        super().__init__()
        self.language = language
        forms = re.findall(rf"{WORD.pattern}|[^\w\s]|\n", text)
        self.counts = Counter(map(str.lower, forms))
        self.hosts = verbs.hosts(language, self.counts)
        self.clitics = [tuple(each.split("+")) for each in language.clitics.split()]
        self._endings = {"".join(clitics): clitics for clitics in self.clitics}
        respell = Respelling(language.respelling).word if language.respelling else str
        self._short = {}
        for host, *clitics in (each.split("+") for each in language.short.split()):
            self._short["".join([host, *clitics])] = (respell(host), *clitics)
            self.listed[host] = IRREGULAR
        #: For one and for two clitics, the hosts by their spelling before them.
        self._written = {
            count: {verbs.before_clitics(language, host, count): host for host in self.hosts}
            for count in (1, 2)
        }
        for spellings in self._written.values():
            self.listed |= {spelling: self.hosts[host] for spelling, host in spellings.items()}
        self._leads = {"", "\n", *'.?!:;"“«—-', *language.leads.split()}
        self._leading = Counter(b.lower() for a, b in pairwise(forms) if a.lower() in self._leads)
        self._named = Counter(b.lower() for a, b in pairwise(forms) if a.islower() and b.istitle())
        self._plain = {form for form in self.counts if self._is_plain(form, single_words)}
        self.listed = {form: PLAIN for form in self._plain if self.counts[form] > 1} | self.listed

    def _split(self, form: str) -> tuple[str, ...]:
        """The words of a form in small letters, if it can be a known host with clitics."""
        if form.endswith(tuple(self.language.never.split())):
            return ()
        for at in range(max(len(form) - 6, 2), len(form) - 1):
            clitics = self._endings.get(form[at:], ())
            if clitics and (host := self._written[len(clitics)].get(form[:at])):
                return host, *clitics
        return self._short.get(form, ())

    def _may_be_unknown_verb(self, form: str) -> bool:
        return any(
            form[at:] in self._endings and re.search("([aeiáéí]r|[aeáé]ndo)$", form[:at])
            for at in range(max(len(form) - 6, _LONG_STEM), len(form) - 1)
        )

    def _is_plain(self, form: str, single_words: set[str]) -> bool:
        """Whether a form is one word, though it looks like a verb with a clitic."""
        count, words = self.counts[form], self._split(form)
        if form in self._short or not (words or self._may_be_unknown_verb(form)):
            return False
        if 2 * self._named[form] > count + 1:
            return True
        if not words:
            return form in self.hosts or form in single_words or count > 3
        if self.hosts[words[0]] != COMMAND or not form.startswith(words[0]):
            return form in self.hosts and form in single_words
        if form.endswith(tuple(self.language.in_doubt.split())):
            return count > 8 and 8 * self._leading[form] < count
        if len(words) > 2 or form[len(words[0]) - 3 :].startswith(("amo", "cco")):
            return False
        return 2 * self._leading[form] < count

    def analyse(self, form: str, previous: str) -> Tokens | None:
        small = form.lower()
        words = () if small in self._plain else self._split(small)
        if not words:
            unknown = small not in self._plain and self._may_be_unknown_verb(small)
            return None if unknown else super().analyse(form, previous)
        if form[0].isupper() and previous not in self._leads:
            return None
        if previous and small.endswith(tuple(self.language.in_doubt.split())):
            return None if previous in self._leads else [Token(form)]
        return [Token(form, True, in_case_of(form, words))]

    def examples(self, pool: Sequence[Tokens]) -> list[Tokens]:
        with_clitics, alike = [], []
        articles = self.language.articles.split()
        frames: dict[str, list[tuple[Tokens, int]]] = defaultdict(list)
        for sentence in pool:
            for at, token in enumerate(sentence):
                if token.words and self._split(token.form.lower()):
                    frames[self.hosts.get(token.words[0].lower(), COMMAND)].append((sentence, at))
                    with_clitics.append(sentence)
                elif not token.words and self._looks_attached(token.form.lower()):
                    alike.append(sentence)
                elif self._named[token.form.lower()] > self.counts[token.form.lower()] / 4 > 1:
                    frames[_NAME].append((sentence, at))
                elif at and sentence[at - 1].form.lower() in articles and not token.words:
                    frames[PLAIN].append((sentence, at))
        made = []
        for kind, form, words in [*self._made_up(), *self._made_up_plain()]:
            sentence, at = self.random.choice(frames[kind])
            old = sentence[at]
            token = Token(*in_case_of(old.form, [form]), old.spaced, in_case_of(old.form, words))
            made.append([*sentence[:at], token, *sentence[at + 1 :]])
        return self.some(with_clitics) + self.some(alike) + self.some(list(self._rare(pool))) + made

    def _made_up_plain(self) -> Iterator[tuple[str, str, tuple[str, ...]]]:
        """Words and names that end as an infinitive with a clitic does, but have no verb's stem."""
        starts = filter(None, map(_LIKE_INFINITIVE.match, self.counts))
        stems = sorted({match[0] for match in starts} - self.listed.keys())
        short = [stem for stem in stems if len(stem) < _LONG_STEM - 1]
        for ending in [each[0] for each in self.clitics if len(each) == 1] * 30:
            yield PLAIN, self.random.choice(stems) + ending, ()
            yield self.random.choice([PLAIN, _NAME]), self.random.choice(short) + ending, ()
            yield _NAME, self.random.choice(self.random.choice([stems, short])) + ending, ()
        for host in self.hosts:
            if self._looks_attached(host) and not self._split(host):
                yield PLAIN, host, ()

    def _looks_attached(self, form: str) -> bool:
        return form in self._plain or (form[-2:] in self._endings and form[-3:-2] == "r")

    def _rare(self, pool: Sequence[Tokens]) -> Iterator[Tokens]:
        """Sentences with a rare word that ends as a clitic does. Each word has one."""
        endings, seen = tuple(self._endings), set()
        for sentence in pool:
            for form, _, words in sentence:
                if not words and form.endswith(endings) and form not in seen:
                    seen.add(form)
                    yield sentence

    def _made_up(self) -> Iterator[tuple[str, str, tuple[str, ...]]]:
        """The kind, form and words of every clitic on hosts of every kind, some of them unknown."""
        for form, words in list(self._short.items()) * 3:
            yield COMMAND, form, words
        for kind in (INFINITIVE, GERUND, COMMAND):
            hosts = [host for host, own in self.hosts.items() if own == kind]
            hosts = [host for host in hosts if host in self.counts or kind == INFINITIVE]
            for clitics in self.clitics:
                for number in range(9 if len(clitics) > 1 else 24):
                    host = self.random.choice(hosts)
                    if kind != COMMAND and number % 3 == 0 and len(host) >= _LONG_STEM:
                        host = self.random.choice(hosts)[:3] + host[2:]
                    form = verbs.before_clitics(self.language, host, len(clitics)) + "".join(
                        clitics
                    )
                    if form not in self._plain and (kind != COMMAND or self._split(form)):
                        yield kind, form, (host, *clitics)


class French(Clitics):
    """A pronoun after its verb is a token that begins with its hyphen."""

    _PRONOUNS = "je tu il elle on nous vous ils elles ce moi toi le la les lui leur y en"
    _CLITIC = re.compile(
        rf"-[mt]['\u2019]|(?<=['\u2019])en$|-(?:t-)?(?:{'|'.join(_PRONOUNS.split())})(?=-|$)"
    )
    _AFTER_COMMANDS = """-moi -toi -le -la -les -lui -leur -y -en -nous -le|-moi -la|-moi -les|-moi
    -le|-lui -la|-leur -les|-nous -nous|-en -lui|-en -m'|en -t'|en"""
    _NOUNS = ("rendez-vous", "chez-soi", "chez-moi", "garde-à-vous")

    def analyse(self, form: str, previous: str) -> Tokens | None:
        verb, hyphen, rest = form.partition("-")
        clitics = self._CLITIC.findall(hyphen + rest)
        if not clitics or "".join(clitics) != hyphen + rest or form.lower() in self._NOUNS:
            return [Token(form)]
        return [*(Token(each, False) for each in (verb, *clitics[:-1])), Token(clitics[-1])]

    def examples(self, pool: Sequence[Tokens]) -> list[Tokens]:
        hyphenated = [each for each in pool if any("-" in token.form for token in each)]
        commands = [each for each in hyphenated if each[1].form in ("-moi", "-le", "-toi", "-lui")]
        commands = [each for each in commands if each[1].spaced]
        made = []
        for clitics in self._AFTER_COMMANDS.split() * 15:
            verb, _, *rest = self.random.choice(commands)
            *inner, last = clitics.split("|")
            made.append([verb, *(Token(each, False) for each in inner), Token(last), *rest])
        return self.some(hyphenated) + made


class Portuguese(Clitics):
    """Hyphens join pronouns to a verb. In the future and conditional they stand inside it."""

    _PRONOUNS = "me te se lhe lhes nos vos o a os as lo la los las no na nas mo ma lho lha"
    _INSIDE = "me te se lhe lhes nos vos lo la los las"
    _TENSES = "ei ás á emos eis ão ia ias íamos iam"
    #: How an infinitive ends before "lo", "la", "los" and "las".
    _SHORTENED = (("ar", "á"), ("er", "ê"), ("ir", "i"), ("or", "ô"))

    def analyse(self, form: str, previous: str) -> Tokens | None:
        verb, *clitics = form.split("-")
        if len(clitics) > 1 and clitics[-1] in self._TENSES.split():
            for full, short in self._SHORTENED:
                verb = re.sub(f"{short}$", full, verb)
            verb += clitics.pop()
        if clitics and set(clitics) <= set(self._PRONOUNS.split()):
            return [Token(form, True, (verb, *clitics))]
        return [Token(form)]

    def examples(self, pool: Sequence[Tokens]) -> list[Tokens]:
        hyphenated = [each for each in pool if any("-" in token.form for token in each)]
        frames = [
            (sentence, at)
            for sentence in hyphenated
            for at, token in enumerate(sentence)
            if token.words and "-" in token.form
        ]
        futures = {token.form for each in pool for token in each if token.form.islower()}
        stems = sorted(form[:-1] for form in futures if re.fullmatch(r"\w+[aei]rá", form))
        made = []
        for clitic, tense in product(self._INSIDE.split(), self._TENSES.split()):
            shortens = clitic.startswith(("lo", "la"))
            chosen = ["far", "dir", "dar", "ver"] if shortens else ["dir"]
            for full, _ in self._SHORTENED[:3]:
                chosen += self.random.sample([s for s in stems if s.endswith(full)], 1 + shortens)
            for stem in chosen:
                verb = stem[:-2] + dict(self._SHORTENED)[stem[-2:]] if shortens else stem
                sentence, at = self.random.choice(frames)
                [form] = in_case_of(sentence[at].form, [f"{verb}-{clitic}-{tense}"])
                token = Token(form, sentence[at].spaced, in_case_of(form, (stem + tense, clitic)))
                made.append([*sentence[:at], token, *sentence[at + 1 :]])
        return self.some(hyphenated) + made
