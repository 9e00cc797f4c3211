"""What a stored graph may hold. It is checked before onnxruntime, or anything else, reads it.

ONNX lets a tensor name a file to read its values from, and lets a graph loop. A model from a
stranger must do neither. So every message that can hold a node or a tensor is walked, and only
the fields and operators that are listed here pass.
"""

from collections.abc import Mapping
from typing import NamedTuple

from depparse.errors import ModelError
from depparse.formats.archive import Member
from depparse.models.neural.onnx_format import CONTRIB, fields

# Of depparse's own networks, as they are and quantised.
_OWN = """
    Add Cast Clip Concat Constant ConstantOfShape DequantizeLinear DynamicQuantizeLinear Equal
    Expand Gather Greater Identity LSTM LayerNormalization LeakyRelu LogSoftmax MatMul MatMulInteger
    Mul Range ReduceSum Relu Reshape Shape Slice Softmax Split Squeeze Sub Transpose Unsqueeze Where
"""
# What PyTorch's two exporters add for pretrained encoders. `If` runs one of its branches once.
_PRETRAINED = """
    Abs And CastLike Ceil Conv Cos CumSum Div Einsum Erf Flatten GatherElements GatherND Gemm
    GreaterOrEqual If Less LessOrEqual Log Max Min Mod Neg NonZero Not Pad Pow Reciprocal ReduceMean
    ScatterND Sigmoid Sign Sin Sqrt Tanh Tile Trilu
"""
#: Each allowed operator, after its domain.
OPERATORS = frozenset(
    [("", name) for name in (_OWN + _PRETRAINED).split()] + [(CONTRIB, "DynamicQuantizeLSTM")]
)
_LOOPS = ("Loop", "Scan", "SequenceMap")


class _Message(NamedTuple):
    """The numbers of a message's fields in onnx.proto."""

    plain: set[int]  # those that hold no node and no tensor
    inner: dict[int, str]  # the kind of message that each of the others holds


_MESSAGES = {
    "model": _Message({1, 2, 3, 4, 5, 6, 8, 14}, {7: "graph"}),
    "graph": _Message({2, 10, 11, 12, 13, 14, 16}, {1: "node", 5: "tensor", 15: "sparse tensor"}),
    "node": _Message({1, 2, 3, 4, 6, 7, 8, 9}, {5: "attribute"}),
    "attribute": _Message(
        {1, 2, 3, 4, 7, 8, 9, 13, 14, 15, 20, 21},
        {5: "tensor", 10: "tensor", 6: "graph", 11: "graph"}
        | {22: "sparse tensor", 23: "sparse tensor"},
    ),
    "sparse tensor": _Message({3}, {1: "tensor", 2: "tensor"}),
    "tensor": _Message({*range(1, 13), 16}, {}),
}
_FUNCTIONS = 25  # of a model
_OPERATOR, _DOMAIN = 4, 7  # of a node
_EXTERNAL_DATA, _DATA_LOCATION = 13, 14  # of a tensor


def check_graphs(members: Mapping[str, Member]) -> None:
    """Refuse a model if any of its graphs holds what depparse does not export."""
    for name, data in members.items():
        if not name.endswith(".onnx"):
            continue
        try:
            fault = graph_fault(data)
        except (ValueError, IndexError):
            raise ModelError(f"the model is damaged: {name} is not an ONNX graph") from None
        if fault:
            raise ModelError(f"the model is refused: {name} {fault}")


def graph_fault(data: bytes, *, may_name_files: bool = False) -> str | None:
    """Say what a graph holds that it may not. Raises `ValueError` or `IndexError` for no graph."""
    if data[4:8] == b"ORTM":  # onnxruntime would read these bytes in quite another way
        return "is in onnxruntime's own format, which depparse never exports"
    pending = [("model", memoryview(data))]
    while pending:
        kind, message = pending.pop()
        plain, inner = _MESSAGES[kind]
        found = list(fields(message))
        if kind == "node" and (fault := _operator_fault(found)):
            return fault
        for number, value in found:
            if number in plain:
                continue
            if number in inner and isinstance(value, memoryview):
                pending.append((inner[number], value))
            elif kind == "tensor" and number in (_EXTERNAL_DATA, _DATA_LOCATION):
                is_inline = number == _DATA_LOCATION and value == 0
                if not (is_inline or may_name_files):
                    return "has a tensor with external_data, which would read another file"
            elif kind == "model" and number == _FUNCTIONS:
                return "defines functions of its own, which depparse never exports"
            else:
                return f"has field {number} in an ONNX {kind}, which depparse never exports"
    return None


def _operator_fault(node: list[tuple[int, int | memoryview]]) -> str | None:
    # Of a field that is given twice, the last counts.
    texts = {number: value for number, value in node if isinstance(value, memoryview)}
    domain, operator = (str(texts.get(number, b""), "utf-8") for number in (_DOMAIN, _OPERATOR))
    if (domain, operator) in OPERATORS:
        return None
    if operator in _LOOPS:
        return f"has a loop (the operator {operator}), which could run with no bound"
    name = f"{domain}.{operator}" if domain else operator
    return f"has the operator {name[:80]!r}, which depparse never exports"
