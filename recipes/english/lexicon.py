"""The lexicon of the bundled English model: WordNet's lemmas and irregular forms, and elisions.

Run by itself, it writes a file for ``depparse train --lexicon``.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

Entry = tuple[str, str, str]

WORDNET = Path("/usr/share/wordnet")
CLASSES = {"noun": "NOUN", "verb": "VERB", "adj": "ADJ", "adv": "ADV"}
# Words that lose their start in speech. Any tag will do, as the apostrophe leaves no doubt.
ELIDED = {
    "'cause": "because", "'cos": "because", "'coz": "because", "'cuz": "because", "'em": "they",
    "'til": "until", "'till": "until", "'bout": "about", "'round": "around", "'fore": "before",
    "'cept": "except", "'neath": "beneath", "'tween": "between", "'n'": "and", "an'": "and",
    "o'": "of", "ol'": "old", "nothin'": "nothing", "somethin'": "something",
    "anythin'": "anything", "everythin'": "everything", "mornin'": "morning", "darlin'": "darling",
}  # fmt: skip
# Clitics as they are typed in haste. The treebanks mark these as typos.
CLITICS = [
    ("nt", "not", "PART"), ("ll", "will", "AUX"), ("ve", "have", "AUX"), ("d", "would", "AUX"),
    ("m", "be", "AUX"), ("re", "be", "AUX"), ("s", "be", "AUX"), ("s", "have", "AUX"),
    ("s", "'s", "PART"),
]  # fmt: skip


def entries(wordnet: Path = WORDNET) -> Iterator[Entry]:
    """Form, lemma and UPOS, from the folder of WordNet 3.0's database."""
    if not (wordnet / "index.noun").is_file():
        raise SystemExit(f"{wordnet} does not hold WordNet: install Debian's wordnet-base")
    for name, upos in CLASSES.items():
        index = [row for row in _rows(wordnet / f"index.{name}") if _is_word(row[0])]
        # The field before the offsets counts the senses that were met in a tagged corpus.
        met = {row[0]: int(row[-1 - int(row[2])]) for row in index}
        yield from ((lemma, lemma, upos) for lemma in met)
        irregular = [
            (form, lemma, upos)
            for form, *lemmas in _rows(wordnet / f"{name}.exc")
            for lemma in sorted(lemmas, key=lambda lemma: -met.get(lemma, -1))
            # A form that is listed as its own lemma only stops WordNet's own suffix rules.
            if _is_word(form) and _is_word(lemma) and form not in lemmas
        ]
        yield from irregular
        if upos == "VERB":
            yield from _verb_forms(met, irregular)
    yield from ((form, lemma, "_") for form, lemma in ELIDED.items())
    yield from CLITICS


def _verb_forms(met: dict[str, int], irregular: list[Entry]) -> Iterator[Entry]:
    """The regular forms that a known stem would not settle, and those with a dropped g."""
    forms = {form for form, _, _ in irregular}
    doubling = {lemma: form for form, lemma, _ in irregular if form == f"{lemma}{lemma[-1]}ing"}
    for verb in met:
        # "Hoping" is not of "hop", which would double its last letter; nor "staged" of "stag".
        rival = verb[:-1]
        if verb[-1] == "e" and (rival in doubling or met.get(rival) == 0 < met[verb]):
            pair = (f"{verb}d", f"{rival}ing")
            yield from ((form, verb, "VERB") for form in pair if form not in forms)
    for verb in sorted(filter(met.__getitem__, met), key=lambda verb: -met[verb]):
        silent = verb.endswith("e") and not verb.endswith(("ee", "oe", "ye")) and verb != "be"
        stem = f"{verb[:-2]}y" if verb.endswith("ie") else verb[:-1] if silent else verb
        yield f"{doubling.get(verb, f'{stem}ing')[:-1]}'", verb, "VERB"


def _rows(path: Path) -> list[list[str]]:
    """The licence at the head of a file is indented."""
    return [line.split() for line in path.read_text("utf-8").splitlines() if line[:1].strip()]


def _is_word(text: str) -> bool:
    """Not a phrase, nor a letter that a wrong cut could leave."""
    return text.isalpha() and len(text) > 1


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--wordnet", type=Path, default=WORDNET)
    arguments.add_argument("-o", "--output", type=Path, required=True)
    options = arguments.parse_args()
    lines = ["\t".join(entry) + "\n" for entry in entries(options.wordnet)]
    options.output.write_text("".join(lines), "utf-8")


if __name__ == "__main__":
    main()
