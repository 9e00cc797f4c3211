"""Chu-Liu-Edmonds against ufal.chu_liu_edmonds, and Eisner against SuPar, on one core.

    pip install --no-deps ufal.chu_liu_edmonds supar
    python benchmarks/decoder_speed.py

Each peer gets its input ready-made in its own layout, and must find trees of the same score.
"""

import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

import numpy as np
from common import best_time, print_markdown, treebank, use_one_core

import depparse
from depparse.decoders import chu_liu_edmonds, eisner

SUPAR_BATCH_SIZES = (32, 128)


def matrices(trees, bonus):
    """Gaussian scores with `bonus` added to the given arcs."""
    rng = np.random.default_rng(0)
    made = [rng.normal(size=(len(heads), len(heads))) for heads in trees]
    for scores, heads in zip(made, trees, strict=True):
        scores[heads[1:], np.arange(1, len(heads))] += bonus
    return made


def total_score(batch, trees):
    return sum(
        scores[heads[1 : len(scores)], np.arange(1, len(scores))].sum()
        for scores, heads in zip(batch, trees, strict=True)
    )


def against_ufal(name, batch):
    from ufal.chu_liu_edmonds import chu_liu_edmonds as peer

    transposed = [scores.T.copy() for scores in batch]
    # The peer allows several roots, so that is what is checked. The single root is timed too.
    theirs = total_score(batch, [peer(scores)[0] for scores in transposed])
    ours = total_score(batch, [chu_liu_edmonds(scores, single_root=False) for scores in batch])
    assert np.isclose(ours, theirs)
    peer_time = best_time(lambda: [peer(scores) for scores in transposed], 7)
    for roots, single in (("one root", True), ("any roots", False)):
        own_time = best_time(lambda s=single: [chu_liu_edmonds(m, single_root=s) for m in batch], 7)
        yield row(f"`chu_liu_edmonds`, {roots}", name, len(batch), own_time, peer_time)


def supar_crf():
    """Import SuPar's chart without its parsers, which need many more packages."""
    folder = Path(find_spec("supar").origin).parent
    for name, path in (("supar", folder), ("supar.utils", folder / "utils")):
        sys.modules[name] = ModuleType(name)
        sys.modules[name].__path__ = [str(path)]
    return import_module("supar.structs.tree").DependencyCRF


def against_supar(name, batch):
    import torch

    torch.set_num_threads(1)
    torch.distributions.Distribution.set_default_validate_args(False)
    crf = supar_crf()
    batch = sorted(batch, key=len)

    def padded(group):
        size = len(group[-1])
        stacked = np.stack([np.pad(scores.T, (0, size - len(scores))) for scores in group])
        lengths = torch.tensor([len(scores) - 1 for scores in group])
        return torch.tensor(stacked, dtype=torch.float32), lengths

    def peer(groups):
        return [crf(scores.requires_grad_(), lengths).argmax for scores, lengths in groups]

    times = []
    for size in SUPAR_BATCH_SIZES:
        groups = [padded(batch[first : first + size]) for first in range(0, len(batch), size)]
        times.append(best_time(lambda groups=groups: peer(groups), 2))
    theirs = total_score(batch, [heads for found in peer(groups) for heads in found.numpy()])
    assert np.isclose(total_score(batch, [eisner(scores) for scores in batch]), theirs)
    own_time = best_time(lambda: [eisner(scores) for scores in batch], 7)
    return row("`eisner`, one root", name, len(batch), own_time, min(times))


def row(decoder, name, count, own_time, peer_time):
    return decoder, name, own_time / count * 1e6, peer_time / count * 1e6, peer_time / own_time


def main():
    use_one_core()
    gold = [sentence.heads() for sentence in depparse.read(treebank("en", "test"))]
    random = matrices(gold, 0)
    rows = [
        *against_ufal("EWT lengths, random", random),
        *against_ufal("EWT trees plus noise", matrices(gold, 4)),
        *against_ufal("n = 1,000, random", matrices([np.arange(-1, 1000)] * 2, 0)),
    ]
    if "--no-supar" not in sys.argv:
        rows.append(against_supar("EWT lengths, random", random))
    print_markdown(["decoder", "scores", "µs a sentence", "peer, µs", "times as fast"], rows)


if __name__ == "__main__":
    main()
