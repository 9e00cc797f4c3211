"""Pack a checkpoint to an eighth of its size, so that a run can go on from another checkout.

Large tables are rounded to eight bits and other weights to sixteen. AdamW's first moments are
dropped, and its second moments are kept as a mean for each row. Fifty steps refill both.
"""

import argparse
import io
import lzma
from pathlib import Path
from typing import Any

import torch
from torch import Tensor

_LARGE = 1_000_000


def pack(state: dict[str, Any]) -> dict[str, Any]:
    state["network"] = {name: _rounded(weight) for name, weight in state["network"].items()}
    for own in state["optimizer"]["state"].values():
        for name in own.keys() - {"step"}:
            moment = own[name]
            means = moment.mean(-1, keepdim=True) if name == "exp_avg_sq" else torch.zeros(())
            own[name] = means, list(moment.shape)
    return state


def unpack(state: dict[str, Any]) -> dict[str, Any]:
    state["network"] = {name: w.float() * scale for name, (w, scale) in state["network"].items()}
    for own in state["optimizer"]["state"].values():
        for name in own.keys() - {"step"}:
            means, shape = own[name]
            own[name] = means.expand(shape).clone()
    return state


def _rounded(weight: Tensor) -> tuple[Tensor, Tensor]:
    if weight.numel() < _LARGE:
        return weight.half(), torch.ones(())
    scale = weight.abs().amax(1, keepdim=True).clamp(min=1e-12) / 127
    return (weight / scale).round().to(torch.int8), scale


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("source", type=Path, help="a checkpoint, or a packed one ending in .xz")
    arguments.add_argument("target", type=Path)
    options = arguments.parse_args()
    data, packed = options.source.read_bytes(), options.source.suffix == ".xz"
    state = torch.load(io.BytesIO(lzma.decompress(data) if packed else data), weights_only=True)
    buffer = io.BytesIO()
    torch.save(unpack(state) if packed else pack(state), buffer)
    options.target.write_bytes(buffer.getvalue() if packed else lzma.compress(buffer.getvalue()))
    print("after {} epochs and {} steps".format(*state["done"]))


if __name__ == "__main__":
    main()
