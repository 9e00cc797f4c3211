"""The training loop: batches, the optimiser's schedule, progress and checkpoints."""

import hashlib
import logging
import os
import re
import time
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np
import torch
from torch import Tensor, nn

from depparse.errors import ModelError, warn
from depparse.formats.files import atomic_write
from depparse.models.neural.training.optimizers import Optimizer
from depparse.support.types import PathLike

_log = logging.getLogger("depparse")

#: PyTorch's losses skip this class. It marks what the vocabulary lacks.
IGNORED = -100
# The weights that are neither tables of inputs nor classifiers.
_HIDDEN_MATRIX = re.compile(r"\b(lstm|mix|roles|biaffine)\.weight")


class _Example(Protocol):
    @property
    def forms(self) -> list[str]: ...


T = TypeVar("T")
E = TypeVar("E", bound=_Example)


class Schedule(NamedTuple):
    """How long and how fast to learn."""

    epochs: int
    batch_words: int
    encoder_rate: float
    head_rate: float
    weight_decay: float
    #: The most teacher-labelled words in one epoch, for each word of the treebank.
    silver_share: float = 2
    #: Unless it is 0, Muon trains the hidden matrices of a BiLSTM network at this rate.
    muon_rate: float = 0


def recorded(values: NamedTuple) -> dict[str, Any]:
    """What a model and a checkpoint record of a schedule or of sizes: all but the defaults.

    So a new field with a default leaves the fingerprints of stored checkpoints as they are.
    """
    defaults = values._field_defaults.items()
    return dict(item for item in values._asdict().items() if item not in defaults)


def clip(value: float, least: int, most: int) -> int:
    """Round, and keep within bounds."""
    return min(max(round(value), least), most)


def silver_draw(
    schedule: Schedule, gold: list[E], silver: list[E], epoch: int, random: np.random.Generator
) -> list[E]:
    """A sample of the teacher's sentences, which shrinks so that training ends on the treebank."""
    if not silver:
        return []
    gold_words, silver_words = (sum(len(each.forms) for each in part) for part in (gold, silver))
    fading = min(1, 4 * (1 - (epoch + 0.5) / schedule.epochs))
    share = min(1, fading * schedule.silver_share * gold_words / silver_words)
    return [silver[i] for i in random.permutation(len(silver))[: round(share * len(silver))]]


def length_batches(
    items: Sequence[T],
    lengths: Sequence[int],
    words: int,
    random: np.random.Generator,
    widths: Sequence[int] | None = None,
) -> list[list[T]]:
    """Group items of about one length into batches of about `words`, in random order.

    `widths` are the items' lengths as the encoder pads them, where it does not count in words.
    """
    jitter = 0.1 if widths is None else 0.03
    order = np.array(widths or lengths) * random.uniform(1 - jitter, 1 + jitter, len(items))
    batches: list[list[T]] = []
    held = words
    for index in np.argsort(order).tolist():
        if held + lengths[index] / 2 > words:
            batches.append([])
            held = 0
        batches[-1].append(items[index])
        held += lengths[index]
    return [batches[index] for index in random.permutation(len(batches))]


def mixed_precision(device: torch.device) -> torch.autocast:
    """bfloat16 where the hardware has it. Emulating it would be slower than float32."""
    if device.type == "cuda":
        native = torch.cuda.is_bf16_supported(including_emulation=False)
    else:
        native = getattr(torch.cpu, "_is_avx512_bf16_supported", bool)()
    return torch.autocast(device.type, torch.bfloat16, enabled=native)


def fingerprint(data: Iterable[object], *settings: object) -> str:
    """What a checkpoint must have been made from: these sentences or trees, and these settings."""
    digest = hashlib.sha256(repr(settings).encode())
    for item in data:
        digest.update(str(item).encode())
    return digest.hexdigest()


class Checkpoint:
    """The state of a run in one file, so that the run can go on after a stop."""

    def __init__(self, path: PathLike | None, fingerprint: str, resume: bool) -> None:
        self._path, self._fingerprint, self._resume = path, fingerprint, resume
        self._due = 0.0

    def restore(self, network: nn.Module, optimizer: torch.optim.Optimizer) -> tuple[int, int]:
        """Load the state, if asked to, and return the epochs and further steps already done."""
        if not self._resume or self._path is None:
            return 0, 0
        name = os.fspath(self._path)
        if not os.path.exists(name):
            warn(f"{name}: there is no checkpoint to resume, so training starts from the beginning")
            return 0, 0
        try:
            state = torch.load(name, map_location="cpu", weights_only=True)
            same_run = state["fingerprint"] == self._fingerprint
            if same_run:
                network.load_state_dict(state["network"], strict=False)
                optimizer.load_state_dict(state["optimizer"])
                epoch, step = state["done"]
        except Exception as error:  # torch reports a damaged file in many ways
            raise ModelError("the checkpoint is damaged; train without --resume", name) from error
        if not same_run:
            cause = "the checkpoint is of other data or settings; train without --resume"
            raise ModelError(cause, name)
        _log.info("resuming after %d epochs and %d steps", epoch, step)
        return epoch, step

    def save(
        self,
        network: nn.Module,
        optimizer: torch.optim.Optimizer,
        done: tuple[int, int],
        *,
        force: bool = False,
    ) -> None:
        """Save, though no more often than keeps saving to about a hundredth of the time."""
        start = time.monotonic()
        if self._path is None or (start < self._due and not force):
            return
        state = {
            "fingerprint": self._fingerprint,
            "network": {name: p.data for name, p in network.named_parameters() if p.requires_grad},
            "optimizer": optimizer.state_dict(),
            "done": done,
        }
        with atomic_write(self._path) as file:
            torch.save(state, file)
        self._due = start + 100 * (time.monotonic() - start)


def fit(
    network: nn.Module,
    loss_of: Callable[[T], Tensor],
    plan: Callable[[int, np.random.Generator], list[list[T]]],
    dev_scores: Callable[[], str] | None,
    schedule: Schedule,
    checkpoint: Checkpoint,
    seed: int,
) -> None:
    """Train on the steps that `plan` gives for each epoch. A step is the batches of one update.

    `loss_of` sums a batch's loss over its words. Weights under ``network.encoder`` learn at the
    encoder's rate, and the rest at the heads'.

    Every step is seeded by its own number, so a resumed run ends just as an unbroken one does.
    """
    device = next(network.parameters()).device
    optimizer = _optimizer(network, schedule)
    first_epoch, first_step = checkpoint.restore(network, optimizer)
    started = reported = time.monotonic()
    for epoch in range(first_epoch, schedule.epochs):
        steps = plan(epoch, np.random.default_rng([seed, epoch]))
        network.train()
        for number in range(first_step, len(steps)):
            # The rate rises over the first twentieth of the run, then falls to nothing.
            progress = (epoch + (number + 0.5) / len(steps)) / schedule.epochs
            for group in optimizer.param_groups:
                group["lr"] = group["peak"] * min(progress / 0.05, (1 - progress) / 0.95)
            _seed(device, seed, epoch, number)
            for batch in steps[number]:
                with mixed_precision(device):
                    loss = loss_of(batch)
                (loss / schedule.batch_words).backward()
            optimizer.update(most_norm=2)
            checkpoint.save(network, optimizer, (epoch, number + 1))
            if time.monotonic() > reported + 120:
                reported = time.monotonic()
                _log.info("epoch %d: step %d of %d", epoch + 1, number + 1, len(steps))
        first_step, reported = 0, time.monotonic()
        # Scoring dev after each of many short epochs would take as long as the training.
        due = (schedule.epochs - epoch - 1) % -(-schedule.epochs // 10) == 0
        scores = ""
        if dev_scores and due:
            network.eval()
            with torch.no_grad(), mixed_precision(device):
                scores = f"; dev, {dev_scores()}"
        _log.info(
            "epoch %d of %d, %.0f s%s", epoch + 1, schedule.epochs, reported - started, scores
        )
    if first_epoch < schedule.epochs:
        checkpoint.save(network, optimizer, (schedule.epochs, 0), force=True)


def _seed(device: torch.device, *numbers: int) -> None:
    seed = int(np.random.SeedSequence(numbers).generate_state(1)[0])
    torch.default_generator.manual_seed(seed)
    if device.type == "cuda":
        torch.cuda.manual_seed(seed)


def _optimizer(network: nn.Module, schedule: Schedule) -> Optimizer:
    groups: dict[tuple[float, float, bool], list[Any]] = {}
    for name, weight in network.named_parameters():
        if weight.requires_grad:
            rate = schedule.encoder_rate if name.startswith("encoder.") else schedule.head_rate
            decay = schedule.weight_decay if weight.dim() == 2 else 0.0
            muon = bool(schedule.muon_rate and _HIDDEN_MATRIX.search(name))
            groups.setdefault((schedule.muon_rate if muon else rate, decay, muon), []).append(
                weight
            )
    return Optimizer(
        [
            {"params": weights, "peak": rate, "weight_decay": decay, "muon": muon}
            for (rate, decay, muon), weights in groups.items()
        ]
    )
