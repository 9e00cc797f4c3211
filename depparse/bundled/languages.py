"""The bundled languages: their codes, names and scripts."""

import os
import re
from typing import NamedTuple

# A code with a script, a region or an encoding: zh-Hant-TW, es-419, pt_BR.UTF-8.
_LOCALE = re.compile(r"([a-z]{2,3})([-_](latn|han[st]))?([-_]([a-z]{2}|[0-9]{3}))?(\.utf-?8)?")


class Language(NamedTuple):
    """A script goes by the first word of its letters' Unicode names. `aliases` are other codes."""

    name: str
    scripts: tuple[str, ...]
    aliases: tuple[str, ...]


def _language(name: str, aliases: str, scripts: str = "LATIN") -> Language:
    return Language(name, tuple(scripts.split()), tuple(aliases.split()))


LANGUAGES = {
    "ar": _language("Arabic", "ara", "ARABIC"),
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
    "hi": _language("Hindi", "hin", "DEVANAGARI"),
    "hr": _language("Croatian", "hrv"),
    "id": _language("Indonesian", "ind"),
    "it": _language("Italian", "ita"),
    "ja": _language("Japanese", "jpn", "HIRAGANA KATAKANA CJK"),
    "ko": _language("Korean", "kor", "HANGUL"),
    "la": _language("Latin", "lat"),
    "lt": _language("Lithuanian", "lit"),
    "lv": _language("Latvian", "lav"),
    "nl": _language("Dutch", "nld dut"),
    "no": _language("Norwegian", "nor nb nob bokmaal bokmål"),
    "pl": _language("Polish", "pol"),
    "pt": _language("Portuguese", "por"),
    "ro": _language("Romanian", "ron rum"),
    "ru": _language("Russian", "rus", "CYRILLIC"),
    "sk": _language("Slovak", "slk slo"),
    "sl": _language("Slovenian", "slv slovene"),
    "sr": _language("Serbian", "srp"),
    "sv": _language("Swedish", "swe"),
    "th": _language("Thai", "tha", "THAI"),
    "tr": _language("Turkish", "tur"),
    "uk": _language("Ukrainian", "ukr", "CYRILLIC"),
    "zh": _language("Chinese", "zho chi cmn mandarin", "CJK"),
}


def code_of(name: str) -> str | None:
    """The code of the language that a code, a locale or an English name stands for, in any case."""
    wanted = name.strip().lower()
    if locale := _LOCALE.fullmatch(wanted):
        wanted = locale[1]
    for code, language in LANGUAGES.items():
        if wanted in (code, language.name.lower(), *language.aliases):
            return code
    return None


def is_auto(model: object) -> bool:
    """Whether the user wants each document's language detected. A file named "auto" wins."""
    return model == "auto" and not os.path.isfile("auto")


def written_in(script: str) -> list[str]:
    """The codes of the languages that use a script."""
    return [code for code, language in LANGUAGES.items() if script in language.scripts]


def listing() -> str:
    """Every language, for an error message."""
    return ", ".join(f"{code} ({language.name})" for code, language in LANGUAGES.items())
