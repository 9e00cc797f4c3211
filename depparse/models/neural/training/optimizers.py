"""AdamW for all weights, or Muon for the hidden matrices and AdamW for the rest."""

from typing import Any

import torch
from torch import Tensor

_MOMENTUM = 0.95
# Five rounds of this odd polynomial take all but the least singular values to about 1.
_POLYNOMIAL, _ROUNDS = (3.4445, -4.7750, 2.0315), 5
# The usual root mean square of AdamW's update, so that a rate means about the same to both.
_UPDATE_SIZE = 0.2


class Optimizer(torch.optim.AdamW):
    """AdamW, but for groups marked ``muon``, whose momentum is orthogonalised (Jordan et al. 2024).

    PyTorch's own Muon computes in bfloat16, which most CPUs only emulate.
    """

    def __init__(self, groups: list[dict[str, Any]]) -> None:
        super().__init__(groups, betas=(0.9, 0.98), fused=True)

    @torch.no_grad()
    def update(self, most_norm: float) -> None:
        """Take a step with clipped gradients, unless they are not finite, and clear them."""
        gradients = [w.grad for g in self.param_groups for w in g["params"] if w.grad is not None]
        norm = torch.nn.utils.get_total_norm(gradients)
        if norm.isfinite():
            # The fused step divides by this scale, which clips without a pass of its own.
            self.grad_scale = (norm / most_norm).clamp(min=1)
            for group in self.param_groups:
                if group.get("muon"):
                    self._muon_step(group)
            self.step()
        self.zero_grad()

    def _muon_step(self, group: dict[str, Any]) -> None:
        for weight in group["params"]:
            if weight.grad is None:
                continue
            gradient, weight.grad = weight.grad / self.grad_scale, None  # so AdamW passes it by
            state = self.state[weight]
            if not state:  # AdamW loads no state that lacks a step
                state.update(step=torch.zeros(()), momentum=torch.zeros_like(weight))
            state["momentum"].lerp_(gradient, 1 - _MOMENTUM)
            direction = orthogonalized(gradient.lerp_(state["momentum"], _MOMENTUM))
            weight.mul_(1 - group["lr"] * group["weight_decay"])
            weight.sub_(direction, alpha=group["lr"] * _UPDATE_SIZE * max(weight.shape) ** 0.5)


def orthogonalized(matrix: Tensor) -> Tensor:
    """The matrix with the same singular vectors, and singular values near 1."""
    if matrix.shape[0] > matrix.shape[1]:
        return orthogonalized(matrix.T).T
    linear, cubic, quintic = _POLYNOMIAL
    matrix = matrix / (matrix.norm() + 1e-12)
    for _ in range(_ROUNDS):
        gram = matrix @ matrix.T
        terms = torch.addmm(gram, gram, gram, beta=cubic, alpha=quintic)
        matrix = torch.addmm(matrix, terms, matrix, beta=linear)
    return matrix
