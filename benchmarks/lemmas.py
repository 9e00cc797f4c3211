"""Wrong lemmas, from gold words and the model's own tags.

With languages' codes, those of the nouns, verbs and adjectives of their test sets.

Without, those among the inflected English forms that training never showed. A word counts if its
form is in neither training set, in any case; if it is a plural, an inflected verb, a comparative or
a superlative; if the model tags it rightly; and if it is no typo.
"""

import argparse
from statistics import fmean

from common import DATA, print_markdown, treebank
from languages import CONTENT, test_set

import depparse
from depparse.models.lexicon import sound_words

INFLECTED = {"NNS", "NNPS", "VBD", "VBG", "VBN", "VBZ", "JJR", "JJS", "RBR", "RBS"}


def content_words(codes: list[str], errors: bool) -> None:
    rows = []
    for code in codes:
        parser = depparse.load(code)
        gold = test_set(parser)[1]
        pairs = [
            (right, parsed[right.id - 1])
            for sentence, parsed in zip(gold, parser.parse(gold, retag=True), strict=True)
            for right in sentence
            if right.upos in CONTENT and right.lemma != "_"
        ]
        if errors:
            print(*_errors(pairs), sep="\n")
        verbs = [(a, b) for a, b in pairs if a.upos == "VERB"]
        rows.append(
            [code, *(100 * len(_errors(some)) / (len(some) or 1) for some in (pairs, verbs))]
        )
    rows.append(["mean", *(fmean(row[column] for row in rows) for column in (1, 2))])
    print_markdown(["language", "nouns, verbs and adjectives, % wrong", "verbs, % wrong"], rows)


def _errors(pairs: list[tuple[depparse.Word, depparse.Word]]) -> list[str]:
    return [f"{a.form}: {b.lemma}, not {a.lemma}" for a, b in pairs if a.lemma != b.lemma]


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("codes", nargs="*", metavar="CODE")
    arguments.add_argument("-m", "--model", help="default: the bundled English model")
    arguments.add_argument("--part", choices=("dev", "test"), default="test", help="of EWT")
    arguments.add_argument("--errors", action="store_true", help="list them")
    options = arguments.parse_args()
    if options.codes:
        content_words(options.codes, options.errors)
        return

    parser = depparse.load(options.model)
    training = (treebank("en", "train"), DATA / "gum/gum-train.conllu")
    seen = {word.form.lower() for path in training for s in depparse.read(path) for word in s}
    rows = []
    for path in (treebank("en", options.part), DATA / "gum/gum-dev.conllu"):
        gold = list(depparse.read(path))
        pairs = [
            (right, parsed[right.id - 1])
            for sentence, parsed in zip(gold, parser.parse(gold, retag=True), strict=True)
            for right in sound_words(sentence)
            if right.xpos in INFLECTED and right.form.lower() not in seen
        ]
        pairs = [(a, b) for a, b in pairs if (a.upos, a.xpos) == (b.upos, b.xpos)]
        wrong = _errors(pairs)
        if options.errors:
            print(*wrong, sep="\n")
        rows.append([path.stem, len(pairs), len(wrong), 100 * len(wrong) / len(pairs)])
    print_markdown(["data", "unseen inflected forms", "wrong lemmas", "percent"], rows)


if __name__ == "__main__":
    main()
