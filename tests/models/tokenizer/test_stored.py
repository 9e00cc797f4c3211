"""Stored tokenizers: old ones keep working, and damaged ones fail when they are opened."""

import copy
import io
import random

import pytest
from toy_text import notation

from depparse import ModelError
from depparse.formats.archive import read_archive, write_archive
from depparse.models import tokenizer

TEXT = (
    "Dr. Lee didn't pay 2.5 percent. Mme. Roux parle des fleurs du jardin? "
    "L'enfant voit des routes, compte 12 345 arbres. 老师买苹果。"
)


@pytest.fixture(scope="module")
def old(fixtures):
    """Trained on data/sample.conllu, `toy_text.french()` and `toy_text.unspaced(30)`."""
    archive = read_archive(fixtures / "format-1" / "tokenizer.zip")
    return tokenizer.load(archive.manifest["tokenizer"], archive)


def reopened(settings, members):
    file = io.BytesIO()
    write_archive(file, {"kind": "tokenizer"}, members)
    return tokenizer.load(settings, read_archive(file))


def test_format_1_gives_the_same_tokens(old):
    assert [notation(sentence) for sentence in old.split(TEXT)] == [
        "Dr. Lee didn't=did+n't pay 2.5 percent|.",
        "Mme. Roux parle des=de+les fleurs du=de+le jardin|?",
        "L'|enfant voit des routes|, compte 12~345 arbres|.",
        "老师|买|苹果|。",
    ]


def test_format_1_gives_the_same_odds(old):
    """Weights are stored by feature name, so a changed feature needs a new version."""
    seen = []
    list(old.split(TEXT, rescore=lambda _, odds: seen.extend(odds[odds > -99]) or odds))
    expected = [-0.26, -1.95, -4.57, -1.71, -2.89, -5.18, 3.11, -31.29, -5.06, -6.1]
    assert seen[:10] == pytest.approx(expected, abs=0.01)


def test_round_trip(old):
    assert reopened(*old.store()).store() == old.store()


def test_a_later_version_is_refused(old):
    with pytest.raises(ModelError, match="unknown version"):
        reopened({"version": 3}, old.store()[1])


def test_damage_is_refused_or_harmless(old):
    rng = random.Random(0)
    junk = [None, "", "a", -1, 1, 10**30, 1e308, float("nan"), [], {}, [""], [1], ["", " "], [[]]]
    settings, sound = old.store()
    outcomes = set()
    for _ in range(300):
        members = copy.copy(sound)
        name = rng.choice(sorted(members))
        tables = members[name] = dict(members[name])
        key = rng.choice(sorted(tables))
        if isinstance(tables[key], dict) and rng.random() < 0.7:
            tables[key] = {**tables[key], rng.choice(["", "du", "lee", "t"]): rng.choice(junk)}
        else:
            tables[key] = rng.choice(junk)
        try:
            damaged = reopened(settings, members)
        except ModelError:
            outcomes.add("refused")
        else:
            written = [token.form for each in damaged.split(TEXT) for token in each.tokens]
            assert "".join(written).replace(" ", "") == TEXT.replace(" ", "")
            outcomes.add("harmless")
    assert outcomes == {"refused", "harmless"}
