import io
import random

import numpy as np
import pytest

import depparse
from depparse import ModelError
from depparse.formats.archive import write_archive

DECODERS = ["arc-eager", "mst", "eisner"]
WORDS = [
    ["The", "old", "farmers", "painted", "3", "boats", "in", "Zürich", "."],
    ["She", "wants", "to", "read", "a", "book", ",", "but", "he", "sleeps", "!"],
]


def output(parser):
    return "".join(f"{each}\n" for name in DECODERS for each in parser.parse(WORDS, decoder=name))


@pytest.mark.parametrize("folder", ["format-1", "format-2"])
def test_a_stored_model_gives_what_it_always_gave(fixtures, folder):
    parser = depparse.load(fixtures / folder / "linear.depparse")
    assert output(parser) == (fixtures / folder / "linear.conllu").read_text(encoding="utf-8")


def test_saving_changes_no_parse(trained, tmp_path):
    trained.save(tmp_path / "model")
    assert output(depparse.load(tmp_path / "model")) == output(trained)


def damage(value, rng):
    """Return a copy of an archive member with one thing wrong, at any depth."""
    if isinstance(value, np.ndarray):
        if rng.random() < 0.3:
            return rng.choice([value[:0], value[1:], value.astype(float), value.reshape(-1, 1)])
        value, limits = value.copy(), np.iinfo(value.dtype)
        value.flat[rng.randrange(value.size)] = rng.choice([limits.min, -1, 0, 99, limits.max])
        return value
    if isinstance(value, list) and value and rng.random() < 0.8:
        at = rng.randrange(len(value))
        return value[:at] + [damage(value[at], rng)] * rng.randrange(3) + value[at + 1 :]
    if isinstance(value, str) and value and rng.random() < 0.6:
        at = rng.randrange(len(value))
        return value[:at] + rng.choice(["", "\t", "9", ",", "↑", "-"]) + value[at + 1 :]
    return rng.choice([None, [], {}, "", "a\nb", -1, 1e300, [[]]])


@pytest.mark.parametrize("seed", range(3))
def test_a_damaged_model_is_refused_or_still_gives_trees(trained, seed):
    rng, (settings, members), refused = random.Random(seed), trained.model.store(), 0
    for name, member in members.items():
        file = io.BytesIO()
        manifest = {"kind": "linear", "model": settings, "tokenizer": None}
        write_archive(file, manifest, members | {name: damage(member, rng)})
        try:
            parser = depparse.load(file)
        except ModelError:
            refused += 1
            continue
        trees = list(depparse.read(io.StringIO(output(parser))))
        assert [tree.heads().count(0) for tree in trees] == [1] * 6
    assert refused > len(members) / 3
