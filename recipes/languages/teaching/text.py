"""Choose the sentences that the teacher labels for one language."""

import logging
import random
import re

from depparse.training.distillation import LONGEST_UNLABELLED, wording
from recipes.excerpts import Excerpt
from recipes.languages.corpora import sentence_wording
from recipes.languages.material import Material

_log = logging.getLogger("depparse")

# Text with a smaller share of letters and spaces is a formula or a table.
_LEAST_LETTER_SHARE = 0.6
# Some sources have these in place of accented letters.
_HTML_ENTITY = re.compile(r"&\w+;")


def choose(material: Material, code: str, words: int) -> list[Excerpt]:
    """About `words` words, to which every source gives equally until it runs out.

    So the small sources, which are mostly news, come early, and any start of the list is of use.
    """
    chance = random.Random(0)
    taken = material.held_out(code) | set(map(sentence_wording, material.trees(code)[0]))
    placed = []
    for number, source in enumerate(material.sources(code)):
        found = []
        for excerpt in _excerpts(material, code, source):
            key = wording(excerpt.forms(material.texts))
            if key not in taken:
                taken.add(key)
                found.append(excerpt)
        chance.shuffle(found)
        place = 0
        for excerpt in found:
            place += len(excerpt.spans)
            placed.append((place, number, excerpt))
        _log.info("%s has %d words", source, place)
    chosen = []
    for _, _, excerpt in sorted(placed):
        if words <= 0:
            break
        chosen.append(excerpt)
        words -= len(excerpt.spans)
    return chosen


def _excerpts(material: Material, code: str, source: str) -> list[Excerpt]:
    found = []
    for sentence in material.tokenizer(code).split([material.texts[source]]):
        letters = sum(c.isalpha() or c == " " for c in sentence.text)
        is_prose = letters >= _LEAST_LETTER_SHARE * len(sentence.text)
        is_prose = is_prose and not _HTML_ENTITY.search(sentence.text)
        if is_prose and 2 <= len(sentence) <= LONGEST_UNLABELLED:
            found.append(Excerpt.of_tokens(source, sentence, material.texts))
    return [excerpt for excerpt in found if excerpt is not None]
