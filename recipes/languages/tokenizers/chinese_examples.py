"""Everyday sentences, names, numbers and idioms in the Chinese treebank's style, which has too few.

The last three are put between a few words that the treebank has around such a word.
"""

import math
import random
import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from depparse import Sentence
from recipes.languages.tokenizers import everyday, word_lists
from recipes.tokenizer_examples import Token, Tokens

_DIGITS = "一二三四五六七八九"
_PLAIN_SENTENCE = re.compile("[\u4e00-\u9fff\uff0c]{3,16}[。\uff1f\uff01]")
_EVERYDAY_SENTENCES = 1_200


def everyday_sentences(treebank: Sequence[Sentence]) -> list[Tokens]:
    """Short sentences of raw text, cut into their likeliest words by jieba's counts.

    Those are kept in which each word is a single character, or a word of the treebank too. Where
    the treebank parts what the dictionary joins, the sentence does so as well.
    """
    counts = {word: count for word, (count, _) in word_lists.jieba().items()}
    log_total = math.log(sum(counts.values()))
    words = {word.form for sentence in treebank for word in sentence}
    pairs = {a.form + b.form: (a.form, b.form) for each in treebank for a, b in pairwise(each)}

    def likeliest(text: str) -> list[str]:
        best: list[tuple[float, list[str]]] = [(0, [])]
        for end in range(1, len(text) + 1):
            best.append(
                max(
                    (
                        best[start][0] + math.log(counts.get(word, 1)) - log_total,
                        [*best[start][1], word],
                    )
                    for start in range(max(end - 4, 0), end)
                    if len(word := text[start:end]) == 1 or word in counts
                )
            )
        return best[-1][1]

    found = []
    text = everyday.text("zh", "tatoeba").translate(str.maketrans(word_lists.simplified()))
    for line in filter(_PLAIN_SENTENCE.fullmatch, dict.fromkeys(text.splitlines())):
        forms = [
            form
            for word in likeliest(line)
            for form in ([word] if word in words else pairs.get(word, [word]))
        ]
        if all(len(form) == 1 or form in words for form in forms):
            found.append([Token(form, False) for form in forms])
    return random.Random(0).sample(found, min(len(found), _EVERYDAY_SENTENCES))


def examples(treebank: Sequence[Sentence]) -> list[list[Tokens]]:
    rng = random.Random(0)
    pick = rng.choice
    listed: dict[str, list[str]] = {}
    for word, (_, tag) in word_lists.jieba().items():
        listed.setdefault(tag, []).append(word)
    foreign = [word for word in listed[word_lists.FOREIGN_NAME] if len(word) > 2]
    idioms = [word for word in listed["i"] if len(word) == 4]

    def native_name() -> list[str]:
        """The family name is a word of its own. Half of the names are in no list."""
        name = pick(listed[word_lists.FULL_NAME])
        other = pick([name, pick(listed[word_lists.FULL_NAME])])
        return [name[0], other[1] + name[2]]

    def foreign_name() -> list[str]:
        name = pick(foreign)
        return [pick([name, name[:2] + pick(foreign)[-rng.randint(1, 3) :]])]

    def number() -> list[str]:
        figures, tens = str(rng.randint(1, pick([9, 99, 999]))), f"{pick(_DIGITS[1:])}十"
        small = pick([pick(_DIGITS), tens, tens + pick(_DIGITS), f"十{pick(_DIGITS)}"])
        large = pick(_DIGITS) + pick(["百", "千", f"百{tens}", f"千{pick(_DIGITS)}百"])
        amount = pick([figures, figures, f"{figures}.{rng.randint(1, 99)}", small, large])
        forms = [
            *[f"第{figures}", f"第{small}", amount + pick("万万亿")] * 2,
            pick([f"{figures}0", large, tens, f"{amount}万"]) + pick("多余"),
            f"{figures},{rng.randint(100, 999)}",
            f"{small}分之{pick(_DIGITS)}",
            f"{figures}{pick(['', '.5'])}%",
            small,
            large,
        ]
        return [pick(forms)]

    def places(tag: str, lengths: range) -> list[tuple[list[str], list[str]]]:
        found = []
        for sentence in treebank:
            forms, tags = [word.form for word in sentence], [word.upos for word in sentence]
            for at in range(len(forms) - 2):
                alone = tag not in (*tags[max(at - 1, 0) : at], tags[at + 1])
                if tags[at] == tag and len(forms[at]) in lengths and alone:
                    found.append((forms[max(at - 2, 0) : at], forms[at + 1 : at + 3]))
        return found

    names = places("PROPN", range(2, 9))
    kinds: list[tuple[int, Callable[[], list[str]], list[tuple[list[str], list[str]]]]] = [
        (400, native_name, names),
        (500, foreign_name, names),
        (80, lambda: [*foreign_name(), "·", *foreign_name()], names),
        (500, number, places("NUM", range(1, 4))),
        (100, lambda: [pick(idioms)], places("VERB", range(2, 5))),
    ]
    made = []
    for count, make, frames in kinds:
        for before, after in rng.choices(frames, k=count):
            made.append([[Token(form, False) for form in (*before, *make(), *after)]])
    return made
