"""What every kind of model does with a batch of columns."""

from copy import deepcopy

import pytest

import depparse
from depparse.models.batch import UNTAGGED, Batch, grouped


@pytest.mark.parametrize("kind", ["linear", "neural"])
def test_a_model_predicts_what_is_not_given_and_changes_nothing(fixtures, kind):
    model = depparse.load(fixtures / "format-2" / f"{kind}.depparse").model
    tags = [UNTAGGED, ("NEW", "_", "_"), ("X", "FW", "Foreign=Yes")]
    batch = Batch([0, 2, 3], ["People", "want", "cake"], tags, ["mine", "_", "_"])
    before = deepcopy(batch)
    first, second = model.predict(batch)
    assert batch == before
    assert first.lemmas[0] == "mine" and "_" not in (first.lemmas[1], *second.lemmas)
    assert first.tags[0] != UNTAGGED and second.tags == tags[2:]
    assert first.tags[1][::2] == ("NEW", "_") and first.tags[1][1] != "_"
    assert [each.scorer.arcs().shape for each in (first, second)] == [(3, 3), (2, 2)]
    assert model.predict(Batch.of([])) == []


def test_groups_end_by_size_or_by_count_and_come_before_an_error():
    assert list(grouped(["abc", "d", "", "", "", "e"], len, 4, 3)) == [
        ["abc", "d"],
        [""] * 3,
        ["e"],
    ]
    groups = grouped(["a", "b", None], len, 9)
    assert next(groups) == ["a", "b"]
    with pytest.raises(TypeError):
        next(groups)
