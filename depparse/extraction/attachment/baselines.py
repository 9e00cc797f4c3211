"""Baselines: a fixed decision list, and the commonest label seen in training."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from depparse.errors import InputError
from depparse.extraction.attachment.backoff import Counts
from depparse.extraction.attachment.base import NOUN, OBJECT, PREPOSITION, VERB, Attacher
from depparse.formats.attachments import Quadruple
from depparse.support.public import public
from depparse.support.types import Bools, Floats

_KEYS = {"preposition": (PREPOSITION,), "tuple": (VERB, NOUN, PREPOSITION, OBJECT)}


@public("depparse.extraction")
class DecisionListAttacher(Attacher):
    """Gives a preposition its label in `rules`, such as ``{"of": "N"}``, and others `default`."""

    def __init__(self, rules: Mapping[str, Any] | None = None, default: Any = "N") -> None:
        self.rules = rules
        self.default = default

    def _check_settings(self, classes: list[Any]) -> None:
        if not {self.default, *(self.rules or {}).values()} <= {"N", "V", *classes}:
            raise InputError("each rule, and the default, must give {!r} or {!r}".format(*classes))

    def _learn(self, tuples: list[Quadruple], is_noun: Bools) -> None:
        """There is nothing to learn."""

    def _noun_probability(self, tuples: list[Quadruple]) -> Floats:
        rules, (noun, verb) = self.rules or {}, self.classes_.tolist()
        nouns = {noun, "N"} - {verb}
        return np.array([rules.get(t[PREPOSITION], self.default) in nouns for t in tuples], float)


@public("depparse.extraction")
class LookupAttacher(Attacher):
    """Gives the commonest label seen with the same "preposition" or whole "tuple", else "N"."""

    def __init__(self, by: str = "preposition") -> None:
        self.by = by

    def _learn(self, tuples: list[Quadruple], is_noun: Bools) -> None:
        if self.by not in _KEYS:
            raise InputError(f"by must be 'preposition' or 'tuple', not {self.by!r}")
        self.counts_ = Counts([[_KEYS[self.by]]], tuples, is_noun)

    def _noun_probability(self, tuples: list[Quadruple]) -> Floats:
        return np.array([self.counts_.estimate(words) for words in tuples])
