"""A stored graph reads no file and runs no loop."""

import copyreg
import io
import pickle
import zipfile

import numpy as np
import pytest

import depparse
from depparse import ModelError, constituency
from depparse.models.neural.onnx_check import check_graphs, graph_fault

onnx = pytest.importorskip("onnx")
helper = onnx.helper


def tensor(file=None):
    made = onnx.numpy_helper.from_array(np.zeros(4, np.uint8), "values")
    if file:
        onnx.external_data_helper.set_external_data(made, str(file))
        made.ClearField("raw_data")
    return made


def graph(*nodes, **weights):
    return helper.make_graph(nodes, "graph", [], [], **weights)


def node(operator, **attributes):
    return helper.make_node(operator, [], ["out"], **attributes)


def sparse(values, indices):
    return helper.make_sparse_tensor(values, indices, [4])


def encoded(body):
    return helper.make_model(body).SerializeToString()


PLACES = {
    "initializer": lambda t: graph(initializer=[t]),
    "sparse values": lambda t: graph(sparse_initializer=[sparse(t, tensor())]),
    "sparse indices": lambda t: graph(sparse_initializer=[sparse(tensor(), t)]),
    "attribute": lambda t: graph(node("Constant", value=t)),
    "attribute's list": lambda t: graph(node("Constant", value=[tensor(), t])),
    "sparse attribute": lambda t: graph(node("Constant", sparse_value=sparse(t, tensor()))),
    "sparse list": lambda t: graph(node("Constant", sparse_value=[sparse(t, tensor())])),
}
NESTINGS = {
    "top": lambda body: body,
    "branch": lambda body: graph(node("If", then_branch=graph(), else_branch=body)),
    "list": lambda body: graph(node("Add", bodies=[graph(node("If", then_branch=body))])),
}


@pytest.mark.parametrize("nesting", NESTINGS.values(), ids=NESTINGS)
@pytest.mark.parametrize("place", PLACES.values(), ids=PLACES)
def test_external_data_is_found_wherever_a_tensor_can_be(place, nesting, tmp_path):
    assert graph_fault(encoded(nesting(place(tensor())))) is None
    assert "external_data" in graph_fault(encoded(nesting(place(tensor(tmp_path / "mine")))))


@pytest.mark.parametrize("nesting", NESTINGS.values(), ids=NESTINGS)
@pytest.mark.parametrize(
    ("refused", "cause"),
    [
        (node("Loop", body=graph()), "a loop"),
        (node("Scan", body=graph()), "a loop"),
        (node("RandomNormal"), "'RandomNormal'"),
        (node("EPContext", domain="com.microsoft"), "'com.microsoft.EPContext'"),
        (node("Add", domain="mine"), "'mine.Add'"),
    ],
)
def test_only_exported_operators_pass(refused, cause, nesting):
    assert cause in graph_fault(encoded(nesting(graph(node("Add"), refused))))


def test_parts_that_no_export_has_are_refused():
    sound = encoded(graph(node("Add")))
    function = helper.make_function("", "Add", [], [], [node("Loop")], [])
    with_function = onnx.ModelProto(functions=[function]).SerializeToString()
    assert "functions" in graph_fault(sound + with_function)
    with_training = onnx.ModelProto(training_info=[{}]).SerializeToString()
    assert "field 20" in graph_fault(sound + with_training)
    # A second graph is merged into the first.
    assert "a loop" in graph_fault(encoded(graph(node("Loop"))) + sound)
    assert "own format" in graph_fault(b"\x12\x06..ORTM" + sound)
    with pytest.raises(ModelError, match="damaged"):
        check_graphs({"heads.onnx": sound[:-1]})


@pytest.mark.parametrize(
    ("name", "member", "load"),
    [
        ("format-1/neural.depparse", "encoder.onnx", depparse.load),
        ("format-1/encoder.depparse", "heads.onnx", depparse.load),
        ("format-2/neural.depparse", "breaks.onnx", depparse.load),
        ("format-2/neural.grammar", "heads.onnx", constituency.load),
    ],
)
def test_onnxruntime_sees_nothing_of_a_refused_file(
    fixtures, tmp_path, monkeypatch, name, member, load
):
    (tmp_path / "mine").write_bytes(bytes(4))
    path = tmp_path / "changed"
    with zipfile.ZipFile(fixtures / name) as old, zipfile.ZipFile(path, "w") as new:
        for each in old.namelist():
            extra = encoded(graph(initializer=[tensor(tmp_path / "mine")]))
            new.writestr(each, old.read(each) + (extra if each == member else b""))
    restore, (_, *rest) = load(fixtures / name).__reduce__()
    pickled = io.BytesIO()
    pickler = pickle.Pickler(pickled)
    stored = (restore, (path.read_bytes(), *rest))
    pickler.dispatch_table = copyreg.dispatch_table | {slice: lambda _: stored}
    pickler.dump(slice(0))

    opened = []
    monkeypatch.setattr("onnxruntime.InferenceSession", lambda *given, **_: opened.append(given))
    with pytest.raises(ModelError, match=f"{member} has a tensor with external_data") as raised:
        load(path)
    assert raised.value.source == str(path)
    with pytest.raises(ModelError, match="external_data"):
        pickle.loads(pickled.getvalue())
    assert not opened
