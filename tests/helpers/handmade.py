"""Sentences written in a line, and random trees."""

from depparse import Sentence, Word


def sentence(text):
    """Make a sentence from ``form/head/deprel/upos`` items; the later parts are optional."""
    words = []
    for number, item in enumerate(text.split(), 1):
        form, head, deprel, upos = (*item.split("/"), "_", "_", "_")[:4]
        words.append(Word(number, form, upos=upos, deprel=deprel))
        words[-1].head = None if head == "_" else int(head)
    return Sentence(words)


def with_heads(heads, label="dep"):
    """Make a sentence from the heads of its words."""
    return sentence(" ".join(f"w{n}/{head}/{label}" for n, head in enumerate(heads, 1)))


def random_heads(random, length):
    """The heads of the words of a tree with one root."""
    order = random.sample(range(1, length + 1), length)
    heads = {word: random.choice(order[:place]) if place else 0 for place, word in enumerate(order)}
    return [heads[word] for word in range(1, length + 1)]
