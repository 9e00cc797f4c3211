"""Tiny treebanks of tokens alone, written in a notation that also shows a tokenizer's output.

``|`` parts tokens with no space between them, ``du=de+le`` is a multiword token, and ``~`` is a
space inside a word.
"""

import random

from depparse import MultiwordToken, Sentence, Word


def sentence(notation):
    result = Sentence([])
    for chunk in notation.split():
        *joined, last = chunk.replace("~", " ").split("|")
        for token, misc in [*((each, "SpaceAfter=No") for each in joined), (last, "_")]:
            form, _, words = token.partition("=")
            first = len(result) + 1
            if words:
                result.words += [Word(n, w) for n, w in enumerate(words.split("+"), first)]
                result.multiword_tokens.append(MultiwordToken(first, len(result), form, misc))
            else:
                result.words.append(Word(first, form, misc=misc))
    result.comments.append(f"# text = {result.text}")
    return result


def notation(sentence):
    text = ""
    for token in sentence.tokens:
        text += token.form.replace(" ", "~")
        if isinstance(token, MultiwordToken):
            text += "=" + "+".join(word.form for word in sentence[token.first - 1 : token.last])
        text += "|" if "SpaceAfter=No" in token.misc else " "
    return text[:-1]


def french(count=150):
    rng = random.Random(0)
    subjects = ["Le chat", "La voisine", "L'|enfant", "M. Blanc", "M. Petit", "Mme. Roux", "Elle"]
    nouns = ["pommes", "routes", "livres", "arbres", "fleurs"]
    sentences = []
    for _ in range(count):
        noun, amount = rng.choice(nouns), f"{rng.randint(1, 99)}~{rng.randint(100, 999)}"
        rest = rng.choice(
            [
                "parle du=de+le jardin",
                "va au=à+le marché|, puis à l'|école",
                f"voit des {noun}",
                f"parle des=de+les {noun}",
                f"compte {amount} {noun}",
                f"compte {rng.randint(2, 99)} {noun}",
            ]
        )
        sentences.append(sentence(f"{rng.choice(subjects)} {rest}|{rng.choice('..?')}"))
    return sentences


def unspaced(count=100):
    """Chinese, with no space even between sentences."""
    rng = random.Random(0)
    slots = [["我", "老师", "学生们"], ["喜欢", "看", "买"], ["书", "苹果", "自行车"], ["。"]]
    sentences = [sentence("|".join(map(rng.choice, slots))) for _ in range(count)]
    for each in sentences:
        each[-1].misc = "SpaceAfter=No"
    return sentences
