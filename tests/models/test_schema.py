import io
from typing import NamedTuple

import pytest

import depparse
from depparse import ModelError
from depparse.formats.archive import write_archive
from depparse.models import store
from depparse.models.schema import Field, read


class Layer(NamedTuple):
    labels: list[Field]
    shape: tuple[int, int]
    rate: float | None = None


def test_a_record_is_read_by_name_or_by_position():
    by_name = read(Layer, {"shape": [2, 3], "labels": ["obj"], "note": "ignored"}, "layer")
    assert by_name == Layer(["obj"], (2, 3), None)
    assert repr(read(Layer, [[], [2, 3], 1], "layer").rate) == "1.0"


@pytest.mark.parametrize(
    ("stored", "message"),
    [
        ({"labels": []}, "layer.shape is missing"),
        ([["a\tb"], [2, 3]], "layer.labels: expected a string that fits in one column"),
        (["obj", [2, 3]], "layer.labels: expected list"),
        ([[], [2, True]], "layer.shape: expected int, not True"),
        ([[], [2]], "layer.shape: expected tuple"),
        ([[], [2, 3], "1"], "layer.rate: expected float"),
        ([[], [2, 3], 1, 1], "at most 3 items"),
        (None, "layer: expected Layer"),
    ],
)
def test_what_does_not_fit_is_named(stored, message):
    with pytest.raises(ValueError, match=message):
        read(Layer, stored, "layer")


def test_a_damaged_model_names_the_setting(fixtures):
    model = depparse.load(fixtures / "format-2" / "neural.depparse").model
    manifest, members = store.contents(store.Parts(model, None, {}))
    manifest["model"]["breaks"] = [-1, 1, "half", 0]
    write_archive(file := io.BytesIO(), manifest, members)
    with pytest.raises(ModelError, match=r"damaged.*model\.breaks\.share: expected float"):
        depparse.load(file)
