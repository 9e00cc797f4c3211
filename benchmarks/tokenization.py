"""Tokens, words and sentences from raw text, by the official scorer.

English uses the bundled model. The other tokenizers are trained here, in a few seconds each.
"""

import argparse

from common import official_scores, paragraphs, print_markdown, treebank

import depparse
from depparse.models import tokenizer


def row(name, split, gold):
    text = "\n\n".join(paragraphs(depparse.read(gold)))
    sentences = list(split(text))
    for sentence in sentences:  # the scorer wants trees
        for word in sentence:
            word.head = word.id - 1
    scores = official_scores(gold, sentences)
    return name, scores["Tokens"], scores["Words"], scores["Sentences"]


def rows(part):
    english = treebank("en", part)
    yield row("English-EWT, bundled model", depparse.load().tokenize, english)
    yield row("English-EWT, its tokenizer alone", depparse.load().tokenizer.split, english)
    for language, name in [
        ("fr", "French-Sequoia"),
        ("hu", "Hungarian-Szeged"),
        ("la", "Latin-Perseus"),
    ]:
        if treebank(language, part).exists():
            trained = tokenizer.train(list(depparse.read(treebank(language, "train"))))
            yield row(name, trained.split, treebank(language, part))


if __name__ == "__main__":
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--part", choices=["dev", "test"], default="test")
    header = ["treebank", "tokens", "words", "sentences"]
    print_markdown(header, rows(options.parse_args().part))
