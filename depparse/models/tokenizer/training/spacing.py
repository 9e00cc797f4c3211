"""Spacing for a treebank whose text is only its tokens with a space between each two."""

import re
from collections.abc import Sequence
from itertools import pairwise

from depparse.models.tokenizer.characters import UNSPACED
from depparse.models.tokenizer.training.treebank import Token

_STOP_OR_COMMA = re.compile("[.,。、\uff0c]")
# A closing sign, or a clitic with an apostrophe, such as "'s" and "n't".
_CLINGS_LEFT = re.compile(r"[.,;:!?…%)\]}”»。、\uff0c\uff01\uff1f」』]+|''|n?['\u2019][^\W\d]{1,2}")
# An opening sign, or an elided word, such as "l'".
_CLINGS_RIGHT = re.compile(r"[(\[{“„«¿¡$£「『]|``|[^\W\d]+['\u2019]")
_UNSPACED_LETTER = re.compile(f"[{UNSPACED}]")
_FEWEST_ATTACHED = 0.05  # of the full stops and commas, in text as people write it
_LEFT_SPACED = 5  # One sentence in so many keeps its spaces, so that such text is read too.


def is_tokenized(tokens: Sequence[Token]) -> bool:
    """Whether nearly all full stops and commas stand apart from the word before them."""
    spaces = [
        left.spaced for left, right in pairwise(tokens) if _STOP_OR_COMMA.fullmatch(right.form)
    ]
    return spaces.count(False) < _FEWEST_ATTACHED * len(spaces)


def close_up(tokens: Sequence[Token]) -> None:
    """Take away the spaces that a writer would not have put."""
    sentence, quoting = 1, False
    for left, right in pairwise(tokens):
        quoting ^= left.form == '"'
        if left.last:
            sentence, quoting = sentence + 1, False
        elif sentence % _LEFT_SPACED and (
            _CLINGS_LEFT.fullmatch(right.form)
            or _CLINGS_RIGHT.fullmatch(left.form)
            or (quoting and '"' in (left.form, right.form))
            or _UNSPACED_LETTER.match(right.form)
        ):
            left.spaced = False
