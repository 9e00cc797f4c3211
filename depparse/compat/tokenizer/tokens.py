"""A token as the tokenizer's stages hand it on, apart from where it stands in the text."""

from dataclasses import dataclass

from depparse.compat.tokenizer.shapes import outline
from depparse.models.tokenizer.characters import fold, shape
from depparse.models.tokenizer.scan import Part


@dataclass(slots=True)
class Token:
    """Cached and shared between occurrences, so never changed once it is in use."""

    form: str
    folded: str
    outline: str
    spaced: bool  # whitespace follows
    length: int  # in the source, which may not be in NFC
    parts: tuple[Part, ...] = ()  # empty unless this is a multiword token
    # The token's share in the rough log-odds of a sentence break before it and after it.
    opens: float = 0.0
    closes: float = 0.0


def make_token(form: str, *, spaced: bool, parts: tuple[Part, ...] = ()) -> Token:
    if form.isascii() and form.isalpha() and form.islower():
        return Token(form, form, "a", spaced, len(form), parts)
    return Token(form, fold(form), outline(shape(form[:30]))[:6], spaced, len(form), parts)


#: Stands beyond both ends of a paragraph.
EDGE = Token("", "¶", "¶", True, 0)
