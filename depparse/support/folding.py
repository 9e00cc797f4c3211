"""The folded form of a word: what a reader sees, without the accidents of typesetting."""

import re
import unicodedata

#: Soft hyphens, zero-width spaces, word joiners, and marks of writing direction.
INVISIBLE = (
    "\u00ad\u034f\u061c\u180e\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e"
    "\u2060\u2061\u2062\u2063\u2064\u2066\u2067\u2068\u2069\ufeff"
)
# Latin and Armenian ligatures, the long s, and full-width ASCII and currency signs.
_VARIANTS = [
    *(0x132, 0x133, 0x17F),
    *range(0xFB00, 0xFB07),
    *range(0xFB13, 0xFB18),
    *range(0xFF01, 0xFF5F),
    *(0xFFE0, 0xFFE1, 0xFFE5, 0xFFE6),
]
_TABLE = {code: unicodedata.normalize("NFKC", chr(code)) for code in _VARIANTS}
_TABLE |= dict.fromkeys(map(ord, INVISIBLE), "")
# The two joiners are spelling after a letter of Persian or an Indic script, and inside an emoji.
_IDLE_JOINERS = "(?<![\u0590-\u1cff\u200c\u200d\u2190-\U0010ffff])[\u200c\u200d]+"
_FOLDABLE = re.compile(f"[{''.join(map(chr, _TABLE))}\u200c\u200d]")


def fold_characters(text: str) -> str:
    """`text` with ligatures spelled out, full-width characters narrow, and invisible ones gone."""
    if text.isascii() or not _FOLDABLE.search(text):
        return text
    return re.sub(_IDLE_JOINERS, "", text.translate(_TABLE))


def folded_form(form: str) -> str:
    r"""The form that a model should read. Case is kept, and no word is folded to nothing.

    >>> folded_form("of\ufb01\u00adcial"), folded_form("\uff21\uff11")
    ('official', 'A1')
    """
    return form if form.isascii() else fold_characters(form) or form
