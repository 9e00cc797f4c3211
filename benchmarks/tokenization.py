"""Tokens, words and sentences from raw text, by the official scorer.

English uses the bundled model. The other tokenizers are trained here, in a few seconds each.
With --speed, it times the bundled tokenizer beside spaCy's, which needs `spacy`.
"""

import argparse
import gc
import time
from functools import partial

from common import official_scores, paragraphs, print_markdown, treebank, use_one_core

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


def timed(make, texts, warm_up):
    """Seconds for a fresh tokenizer, so that no cache has seen the texts."""
    work = make()
    work(warm_up)
    gc.collect()
    start = time.perf_counter()
    work(texts)
    return time.perf_counter() - start


def speed_rows(part, rounds=3):
    import spacy

    def peer():
        nlp = spacy.blank("en")
        return lambda texts: list(nlp.tokenizer.pipe(texts))

    def ours(work):
        return partial(work, depparse.load().tokenizer)

    gold = list(depparse.read(treebank("en", part)))
    warm_up = paragraphs(list(depparse.read(treebank("en", "train")))[:1_000])
    whole, single = paragraphs(gold), [sentence.text for sentence in gold]
    for name, texts, work in [
        ("One long text", whole, lambda own, texts: list(own.split("\n\n".join(texts)))),
        ("Thousands of one-sentence texts", single, lambda own, texts: own.split_each(texts)),
        ("One call for each paragraph", whole, lambda own, texts: [[*own.split(t)] for t in texts]),
    ]:
        times = [
            [timed(make, texts, warm_up) for make in (partial(ours, work), peer)]
            for _ in range(rounds)
        ]
        own, other = (1e6 * min(each) / sum(map(len, gold)) for each in zip(*times, strict=True))
        yield name, own, other


if __name__ == "__main__":
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--part", choices=["dev", "test"], default="test")
    options.add_argument("--speed", action="store_true")
    chosen = options.parse_args()
    if chosen.speed:
        use_one_core()
        print_markdown(["work", "depparse, µs a word", "spaCy"], speed_rows(chosen.part))
    else:
        print_markdown(["treebank", "tokens", "words", "sentences"], rows(chosen.part))
