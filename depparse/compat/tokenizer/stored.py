"""Reading a tokenizer from an archive, checked so that a damaged one fails now and not in use."""

from collections.abc import Callable, Iterable
from typing import Any

from depparse.compat.tokenizer.breaks import Breaker
from depparse.compat.tokenizer.cuts import Cutter
from depparse.compat.tokenizer.joins import Joiner
from depparse.compat.tokenizer.multiwords import Expander
from depparse.compat.tokenizer.scanner import Scanner
from depparse.formats.archive import Archive
from depparse.models.tokenizer import Tokenizer
from depparse.models.tokenizer.keeping import stored_forms


def _all_are(kind: type, values: Iterable[object]) -> bool:
    return set(map(type, values)) <= {kind}


def _weights(table: Any) -> bool:
    return "" in table and _all_are(float, table.values())


def _strings(table: Any) -> bool:
    return isinstance(table, list) and _all_are(str, table) and all(table)


def _seams(table: Any) -> bool:
    return _all_are(list, table.values()) and all(
        type(at) is int and 0 < at < len(run) for run in table for at in table[run]
    )


def _words(table: Any) -> bool:
    return all(isinstance(words, list) and len(words) > 1 for words in table.values()) and all(
        word.strip() or (index == 0 and word == "")
        for words in table.values()
        for index, word in enumerate(words)
    )


_CHECKS: dict[str, Callable[[Any], bool]] = {
    "dense": lambda table: isinstance(table, str),
    "seams": _seams,
    "tails": _strings,
    "obvious": _strings,
    "exceptions": _strings,
    "words": lambda table: _words(table) and all(map(all, table.values())),
    "endings": lambda table: _words(table) and all(table),
    "doubtful": _strings,
    "outlines": _strings,
    "prefixes": _strings,
    "habits": lambda table: _all_are(str, table.values()),
    **dict.fromkeys(("cut", "bind", "expand", "join", "rough", "fine"), _weights),
}


def load(settings: dict[str, Any], archive: Archive) -> Tokenizer:
    """Rebuild a tokenizer of version 1, whose `store` gave these settings and members."""

    def tables(stage: str) -> dict[str, Any]:
        found: dict[str, Any] = archive.json(f"tokenizer/{stage}.json")
        for name, table in found.items():
            archive.check(_CHECKS[name](table), f"the tokenizer's table {name!r} is malformed")
        return found

    with archive.reading():
        cutter, expander = Cutter(**tables("cutter")), Expander(**tables("expander"))
        joiner, breaker = Joiner(**tables("joiner")), Breaker(**tables("breaker"))
        return Tokenizer(Scanner(cutter, expander, joiner, breaker)).keeping(stored_forms(archive))
