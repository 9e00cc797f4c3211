"""Lemmas as edit scripts, so that a classifier can choose one for a word that it has never seen.

A script is five tab-separated fields: the case to put the form in (``l`` lower, ``t`` first
letter upper, ``k`` keep), then the characters to cut from and add to its end, then the same for its
start. "Cities" to "city" is ``l 3 y 0 ""``. Where form and lemma share nothing, the script is ``=``
and the lemma.
"""

from collections.abc import Callable
from difflib import SequenceMatcher
from functools import lru_cache
from os.path import commonprefix

from depparse.support.limits import MAX_EDITED_LETTERS

_CASES: dict[str, Callable[[str], str]] = {"l": str.lower, "k": str, "t": str.capitalize}


def script(form: str, lemma: str) -> str:
    """Return the shortest script that turns `form` into `lemma`."""
    best, best_cost = f"=\t{lemma}", len(form) + len(lemma)
    for case, recase in _CASES.items():
        word = recase(form)
        if word == lemma:
            return f"{case}\t0\t\t0\t"
        start, lemma_start, size = _stem(word, lemma)
        cost = len(word) + len(lemma) - 2 * size
        # One shared letter inside a word ("is", "was") is chance, not a stem.
        if cost < best_cost and (size > 1 or (size == 1 and start == lemma_start == 0)):
            ending = f"{len(word) - start - size}\t{lemma[lemma_start + size :]}"
            best, best_cost = f"{case}\t{ending}\t{start}\t{lemma[:lemma_start]}", cost
    return best


def _stem(word: str, lemma: str) -> tuple[int, int, int]:
    """Where the longest shared stretch starts in each, and its length. The search is quadratic."""
    if max(len(word), len(lemma)) > MAX_EDITED_LETTERS:
        return 0, 0, len(commonprefix((word, lemma)))  # noqa: RUF071 (these are no paths)
    return SequenceMatcher(None, word, lemma).find_longest_match()


def recase(script: str, form: str) -> str:
    """Return `form` in the case that a script gives it."""
    return _CASES.get(script[0], str)(form)


def apply(script: str, form: str) -> str | None:
    """Return the lemma that a script makes of `form`, or None if the form is too short for it."""
    if script.startswith("=\t"):
        return script.split("\t")[1]
    recased, end, ending, start, beginning = _fields(script)
    stem = recased(form)[start:end]
    return (beginning + stem + ending).strip(" ") or None if stem else None


@lru_cache(4_000)
def _fields(script: str) -> tuple[Callable[[str], str], int | None, str, int, str]:
    case, end_cut, ending, start_cut, beginning = script.split("\t")
    return _CASES[case], -int(end_cut) or None, ending, int(start_cut), beginning
