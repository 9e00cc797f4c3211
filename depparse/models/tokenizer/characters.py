"""What holds in every language: classes of characters, NFC, and spans that are never cut."""

import re
import unicodedata
from collections.abc import Callable, Iterator

_PLAIN = dict(zip("‘’ʼ´`“”„«»‐‑–—…。！？，", "'''''\"\"\"\"\"--——….!?,", strict=True))
_SCRIPTS = {"CJK": "c", "HIRAGANA": "h", "KATAKANA": "k", "KATAKANA-HIRAGANA": "k"}

#: Thai, Lao, Myanmar, Khmer, kana and Chinese characters: no space parts their words.
UNSPACED = "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff"

_URL = (
    r"(?:(?:https?|ftps?|file)://|(?<![A-Za-z0-9])www\.(?=\w)|mailto:(?=\w))"
    r"(?:[^<>\"“”«»…—\u2600-\U0010ffff]|(?<=[/=])[\u3040-\ud7ff]+)+"
)
_NAME = r"[0-9A-Za-z\u00c0-\u052f_]"
_DOMAIN = rf"(?:(?:{_NAME}|-){{1,63}}+\.){{1,8}}[A-Za-z]{{2,}}"
_EMAIL = rf"(?<!{_NAME}){_NAME}(?:{_NAME}|[.+%-]){{0,63}}+@{_DOMAIN}"
_PICTURE = r"[\u2600-\u27bf\u2b50-\u2b55\u231a-\u23ff\U0001f000-\U0001faff]"
_MODIFIERS = r"[\ufe0e\ufe0f\u20e3\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]*"
_EMOJI = (
    r"[\U0001f1e6-\U0001f1ff]{2}|[0-9#*]\ufe0f?\u20e3|"
    rf"(?:{_PICTURE}|.\ufe0f){_MODIFIERS}(?:\u200d[\u2190-\U0001faff]{_MODIFIERS})*"
)
_WHOLE = f"(?P<url>(?i:{_URL}))|{_EMAIL}|{_EMOJI}"  # slow to compile, so left until needed
_CLOSERS = {")": "(", "]": "[", "}": "{"}


class CharacterTable(dict[int, str]):
    """A table for `str.translate` that fills itself, one character for one."""

    def __init__(self, rule: Callable[[str], str]) -> None:
        self._rule = rule

    def __missing__(self, code: int) -> str:
        value = self._rule(chr(code))
        if code < 0x10000:
            self[code] = value
        return value


def _fold(character: str) -> str:
    lower = character.lower()
    return _PLAIN.get(character, lower if len(lower) == 1 else character)


def _shape(character: str) -> str:
    category = unicodedata.category(character)
    if character in _PLAIN:
        return _PLAIN[character]
    if category in ("Lu", "Lt"):
        return "A"
    if category == "Ll":
        return "a"
    if category[0] == "L":
        return _SCRIPTS.get(unicodedata.name(character, "").partition(" ")[0], "x")
    if category[0] == "M" or category == "Cf":
        return "m"
    if category[0] == "N":
        return "9"
    if character.isascii():
        return character
    return {"Sc": "$", "Ps": "(", "Pe": ")", "Pi": '"', "Pf": '"', "Pd": "-"}.get(category, "*")


_FOLDED = CharacterTable(_fold)
_SHAPES = CharacterTable(_shape)


def fold(text: str) -> str:
    """Lower case with plain punctuation, of the same length as `text`."""
    return text.lower() if text.isascii() and "`" not in text else text.translate(_FOLDED)


def shape(text: str) -> str:
    """The class of each character: `Aa` cased, `chkx` caseless, `m` mark, `9` digit, or itself."""
    return text.translate(_SHAPES)


def compose(text: str) -> tuple[str, list[int]]:
    """The NFC form of `text`, and for each position in it the position in `text`."""
    clusters: list[str] = []
    start = 0
    for index in range(1, len(text)):
        if not unicodedata.combining(text[index]):
            left, right = _nfc(text[start:index]), _nfc(text[index])
            if _nfc(left + right) == left + right:
                clusters.append(text[start:index])
                start = index
    clusters.append(text[start:])
    composed = [_nfc(cluster) for cluster in clusters]
    origins = [0]
    for cluster, result in zip(clusters, composed, strict=True):
        origins += [origins[-1] + len(cluster)] * len(result)
    return "".join(composed), origins


def _nfc(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def whole_spans(chunk: str) -> Iterator[tuple[int, int]]:
    """The URLs, e-mail addresses and emoji in a text without spaces."""
    for match in re.finditer(_WHOLE, chunk):
        start, end = match.span()
        if match["url"]:
            end = start + _url_length(match["url"])
        yield start, end


def _url_length(url: str) -> int:
    """Leave out final punctuation, and closing brackets that the URL did not open."""
    unopened = {closer: url.count(closer) - url.count(_CLOSERS[closer]) for closer in _CLOSERS}
    end = len(url)
    while (last := url[end - 1]) in ".,;:!?'’*" or unopened.get(last, 0) > 0:
        if last in unopened:
            unopened[last] -= 1
        end -= 1
    return end
