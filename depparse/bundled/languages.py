"""The bundled languages: their codes, names and scripts."""

from typing import NamedTuple


class Language(NamedTuple):
    """A script goes by the first word of its letters' Unicode names. `aliases` are other codes."""

    name: str
    scripts: tuple[str, ...]
    aliases: tuple[str, ...]


def _language(name: str, aliases: str, scripts: str = "LATIN") -> Language:
    return Language(name, tuple(scripts.split()), tuple(aliases.split()))


LANGUAGES = {
    "cs": _language("Czech", "ces cze"),
    "da": _language("Danish", "dan"),
    "de": _language("German", "deu ger"),
    "el": _language("Greek", "ell gre", "GREEK"),
    "en": _language("English", "eng"),
    "es": _language("Spanish", "spa"),
    "fa": _language("Persian", "fas per farsi", "ARABIC"),
    "fi": _language("Finnish", "fin"),
    "fr": _language("French", "fra fre"),
    "he": _language("Hebrew", "heb", "HEBREW"),
    "id": _language("Indonesian", "ind"),
    "it": _language("Italian", "ita"),
    "ja": _language("Japanese", "jpn", "HIRAGANA KATAKANA CJK"),
    "ko": _language("Korean", "kor", "HANGUL"),
    "la": _language("Latin", "lat"),
    "nl": _language("Dutch", "nld dut"),
    "no": _language("Norwegian", "nor nb nob bokmaal bokmål"),
    "pt": _language("Portuguese", "por"),
    "ro": _language("Romanian", "ron rum"),
    "ru": _language("Russian", "rus", "CYRILLIC"),
    "sk": _language("Slovak", "slk slo"),
    "sr": _language("Serbian", "srp"),
    "sv": _language("Swedish", "swe"),
    "th": _language("Thai", "tha", "THAI"),
    "tr": _language("Turkish", "tur"),
    "uk": _language("Ukrainian", "ukr", "CYRILLIC"),
    "zh": _language("Chinese", "zho chi cmn mandarin", "CJK"),
}


def code_of(name: str) -> str | None:
    """The code of the language that a code or an English name stands for, in any case."""
    wanted = name.strip().lower()
    for code, language in LANGUAGES.items():
        if wanted in (code, language.name.lower(), *language.aliases):
            return code
    return None


def written_in(script: str) -> list[str]:
    """The codes of the languages that use a script."""
    return [code for code, language in LANGUAGES.items() if script in language.scripts]


def listing() -> str:
    """Every language, for an error message."""
    return ", ".join(f"{code} ({language.name})" for code, language in LANGUAGES.items())
