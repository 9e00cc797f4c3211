"""Reading a tokenizer from an archive, checked so that a damaged one fails now and not in use."""

from typing import Any, NamedTuple

import numpy as np

from depparse.formats.archive import Archive
from depparse.models.schema import read
from depparse.models.tokenizer.keeping import stored_forms
from depparse.models.tokenizer.kernels.expanding import Rule
from depparse.models.tokenizer.kernels.tables import KEY_BITS, entries, make_table
from depparse.models.tokenizer.respelling import Respelling
from depparse.models.tokenizer.scanning import TABLES, VERSION, Scanner
from depparse.models.tokenizer.tokenizer import Tokenizer

_LARGEST_VALUE = 2**24  # so that no sum of weights overflows
_LONGEST_WORD = 100


class _Settings(NamedTuple):
    """See `Scanner`. `sizes` counts the entries of each of its tables."""

    sizes: list[int]
    rules: list[Rule]
    dense: int
    longest: int
    bound: bool
    variants: tuple[str, str]
    respelling: dict[str, str] = {}  # noqa: RUF012 (it is never changed)
    whole_markers: bool = False


def load(settings: dict[str, Any], archive: Archive) -> Tokenizer:
    """Rebuild the tokenizer whose `Tokenizer.store` gave these settings and members."""
    with archive.reading():
        archive.check(settings["version"] == VERSION, "its tokenizer is of an unknown version")
        return Tokenizer(_scanner(archive)).keeping(stored_forms(archive))


def _scanner(archive: Archive) -> Scanner:
    def check(condition: object, part: str) -> None:
        archive.check(condition, f"the tokenizer's {part} are malformed")

    stored = read(_Settings, archive.json("tokenizer/settings.json"), "tokenizer")
    sizes, rules, dense = stored.sizes, stored.rules, stored.dense
    check(all(size >= 0 for size in sizes), "sizes")
    planes = archive.array("tokenizer/tables.npy", np.uint8, (8, sum(sizes)))
    steps, unsigned = planes.T.copy().view("<u4").astype(np.int64).T
    check(np.all(unsigned < _LARGEST_VALUE), "weights")
    values = (unsigned >> 1) ^ -(unsigned & 1)
    tables = {}
    for name, size, stop in zip(TABLES, sizes, np.cumsum(sizes), strict=True):
        keys = np.cumsum(steps[stop - size : stop])
        check(np.all(keys < 1 << KEY_BITS), "keys")
        tables[name] = make_table(keys, values[stop - size : stop])
    check(np.all(entries(tables["lexicon"])[1] >= 0), "words")

    check(all(map(_is_sound, rules)), "rules")
    numbers = entries(tables["rules"])[1]
    check(np.all((numbers < 2 * len(rules) + 2) & (numbers != 1)), "rules")
    check(0 <= dense < 1 << 26 and not dense >> 12 & 1, "scripts")
    check(0 < stored.longest <= _LONGEST_WORD, "scripts")
    check(not any(map(str.isspace, "".join(stored.variants))), "variants")
    check(all(map(str.isalpha, [*stored.respelling, *stored.respelling.values()])), "respellings")
    variants = str.maketrans(*stored.variants)
    respelling = Respelling(stored.respelling) if stored.respelling else None
    return Scanner(
        tables,
        rules,
        dense,
        stored.longest,
        stored.bound,
        variants,
        respelling,
        stored.whole_markers,
    )


def _is_sound(rule: Rule) -> bool:
    words = [
        word if index or rule.whole else f"stem{word}" for index, word in enumerate(rule.words)
    ]
    texts = [rule.written, *words]
    return len(words) > 1 and all(text and text == " ".join(text.split()) for text in texts)
