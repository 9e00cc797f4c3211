"""The Spanish and Italian verb forms that take clitics, from the verbs that raw text shows."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

INFINITIVE, GERUND, COMMAND, IRREGULAR = "infinitive", "gerund", "command", "irregular"
#: By the letters of a stem, the forms that prove it a verb's. An infinitive counts twice.
_FEWEST_FORMS = {2: 6, 3: 3}
_SPANISH_NUCLEUS = re.compile("[iuü]*[aeo][iu]?|[iuü]+")
_ACUTE = str.maketrans("aeiou", "áéíóú")


class Conjugation(NamedTuple):
    """Endings. Those of the first three fields are as they stand before a clitic."""

    infinitive: str
    gerunds: str
    commands: str
    others: str  # more endings, by which a stem is known to be a verb's


class Verbs(NamedTuple):
    conjugations: tuple[Conjugation, ...]
    clitics: str  # with "+" between two that go together
    infinitive_end: str = ""  # what an infinitive loses before a clitic
    stem_changes: str = ""  # of the last such letters in a stem. They hold where the text has them
    spellings: str = ""  # of the end of a stem and the start of an ending
    irregular: str = ""  # hosts that no ending gives, with the kind of each line first
    short: str = ""  # multiword tokens whose host is too short to be told from the start of a word
    in_doubt: str = ""  # endings of a command with its clitic that are also those of plain words
    never: str = ""  # such endings that only plain words have
    articles: str = ""  # and other words after which no verb has a clitic
    leads: str = ""  # words after which a command may stand
    marks_stress: bool = False  # an accent keeps the stress where the host alone has it
    respelling: dict[str, str] = {}  # noqa: RUF012 (it is never changed)


def _joined(hosts: str, clitics: str) -> str:
    return "".join(f" {host}+{each}" for host in hosts.split() for each in clitics.split())


def _pairs(firsts: str, seconds: str) -> str:
    return _joined(firsts, seconds) + " "


VERBS = {
    "es": Verbs(
        (
            Conjugation("ar", "ando", "a e en ad emos", "ado ó aba aron amos an é aste ará ada"),
            Conjugation("er", "iendo yendo", "e a an ed amos", "ido ió ía ieron emos en iste erá"),
            Conjugation("ir", "iendo yendo", "e a an id amos", "ido ió ía ieron imos en iste irá"),
        ),
        "me te se nos os lo la le los las les" + _pairs("me te se nos os", "lo la los las")
        + "se+me se+te se+le se+les se+nos",
        stem_changes="e:ie o:ue e:i o:u u:ue i:í u:ú c:zc n:ng g:j gu:g c:z u:uy",
        spellings="ce:que ge:gue ze:ce",
        irregular="""infinitive dar ver ser ir oír reír freír sonreír
        gerund dando viendo siendo yendo oyendo riendo diciendo pudiendo viniendo
        command diga digan digamos haga hagan hagamos traiga traigan oye oiga oigan vaya vayan vea
        command vean siga sigan elija elijan salga ríe mantén detén propón obtén sostén""",
        short=_joined("da di haz pon", "me le nos les lo la los las")
        + _joined("dá dí ház pón dé", "me+lo me+la me+los me+las se+lo se+la nos+lo")
        + _joined("pón", "te+lo te+la te+los te+las")
        + _joined("da haz pon ve ven ten", "te")
        + _joined("ten den", "me le lo la nos")
        + " de+me de+le den+se",
        never="dos",
        articles="el la los las un una su mi se",
        leads=", ¡ y o pero favor ahora luego entonces pues solo sólo",
        marks_stress=True,
        # An accent that parts two vowels belongs to the word.
        respelling=dict(zip("áéíóú", "aeiou", strict=True))
        | {pair: pair for pair in ("ía", "íe", "úa", "úe", "aí", "eí", "oí", "eú", "ohí")},
    ),
    "it": Verbs(
        (
            Conjugation("ar", "ando", "a ate iamo", "ato ava ano ò ata ati arono erà avano"),
            Conjugation("er", "endo", "i ete iamo", "uto eva ono e erà evano esse"),
            Conjugation("ir", "endo", "i isci ite iamo", "ito iva isce ono ì ita irono irà"),
        ),
        "mi ti ci vi si lo la li le ne gli" + _pairs("me te ce ve se glie", "lo la li le ne"),
        infinitive_end="e",
        spellings="ii:i",
        irregular="""infinitive far dar dir star ber por propor compor espor impor oppor sottopor
        infinitive tradur produr condur ridur introdur trar attrar distrar estrar
        gerund facendo dando dicendo stando bevendo ponendo essendo avendo
        command ecco tieni vieni siedi bevi abbi fate dite facciamo diciamo diamo""",
        short=_joined("dim dam fam stam", "mi")
        + _joined("dim dam fam", "me+lo me+la me+ne")
        + _joined("dil fal", "lo la li")
        + _joined("dic dac fac vac", "ci")
        + _joined("di fa", "gli glie+lo")
        + _joined("date", "mi ci gli le me+lo")
        + _joined("glie", "lo la li le ne")
        + " vat+te+ne dil+le da+glie+lo",
        in_doubt="ati iti",
        never="avi ivi asi isi esi",
        articles="il lo la le i gli un una si",
        leads=", e o ma poi non favore ora adesso allora quindi dai",
    ),
}  # fmt: skip


def _replacements(pairs: str) -> list[list[str]]:
    return [pair.split(":") for pair in pairs.split()]


def _inflected(verbs: Verbs, stem: str, ending: str) -> str:
    for seam, spelled in _replacements(verbs.spellings):
        if stem[-1] + ending[0] == seam:
            return stem[:-1] + spelled + ending[1:]
    return stem + ending


def _changed_stems(verbs: Verbs, stem: str) -> Iterator[str]:
    for old, new in _replacements(verbs.stem_changes):
        head, found, tail = stem.rpartition(old)
        if found and not re.search("[aeio]", tail):
            yield head + new + tail


def stems(verbs: Verbs, words: Collection[str]) -> Iterator[tuple[str, Conjugation]]:
    """The stems of which the `words` have enough forms. The shorter a stem, the more it needs."""
    clitics = [each.replace("+", "") for each in verbs.clitics.split()]
    for conjugation in verbs.conjugations:
        infinitive = conjugation.infinitive + verbs.infinitive_end
        endings = [conjugation.infinitive + each for each in clitics]
        endings += " ".join([infinitive, *conjugation[1:]]).split()
        # An ending that is one plain letter may as well be a noun's.
        telling = "|".join(each for each in endings if len(each) > 1 or not each.isascii())
        forms = defaultdict(set)
        for match in filter(None, map(re.compile(f"(.{{2,}}?)({telling})").fullmatch, words)):
            forms[match[1]].add(match[2])
        for stem, seen in sorted(forms.items()):
            # Some conjugations share their other endings, so only an infinitive tells them apart.
            has_infinitive = any(each.startswith(conjugation.infinitive) for each in seen)
            if not re.search("[aeiou]", stem):
                continue
            if has_infinitive or (conjugation is verbs.conjugations[0] and len(stem) > 3):
                proof = len(seen) + (infinitive in seen)
                if proof >= _FEWEST_FORMS.get(len(stem), 2):
                    yield stem, conjugation


def hosts(verbs: Verbs, words: Collection[str]) -> dict[str, str]:
    """The kind of each form that may take a clitic, by its spelling as a word."""
    found = {}
    for stem, conjugation in stems(verbs, words):
        found[stem + conjugation.infinitive] = INFINITIVE
        for kind, endings in (GERUND, conjugation.gerunds), (COMMAND, conjugation.commands):
            for number, ending in enumerate(endings.split()):
                regular = _inflected(verbs, stem, ending)
                if kind == COMMAND or not number or regular in words:
                    found[regular] = kind
                changed = (_inflected(verbs, each, ending) for each in _changed_stems(verbs, stem))
                found |= {form: kind for form in changed if form in words}
    for kind, *forms in map(str.split, verbs.irregular.splitlines()):
        found |= dict.fromkeys(forms, kind)
    return found


def before_clitics(verbs: Verbs, host: str, clitics: int) -> str:
    """A host as it is written before so many clitics."""
    nuclei = list(_SPANISH_NUCLEUS.finditer(host))
    if not verbs.marks_stress or not nuclei:
        return host
    if re.search("[áéíóú]", host):
        return host.replace("én", "en").replace("ón", "on") if clitics == 1 else host
    after_stress = int(len(nuclei) > 1 and host[-1] in "aeiouns")
    if after_stress + clitics < 2:
        return host
    nucleus = nuclei[-1 - after_stress]
    strong = re.search("[aeo]", nucleus[0])
    at = nucleus.start() + strong.start() if strong else nucleus.end() - 1
    return host[:at] + host[at].translate(_ACUTE) + host[at + 1 :]
