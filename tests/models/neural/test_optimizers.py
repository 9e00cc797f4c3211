import copy

import pytest

torch = pytest.importorskip("torch")

from depparse.models.neural.training.optimizers import Optimizer, orthogonalized  # noqa: E402


@pytest.mark.parametrize("shape", [(8, 20), (20, 8)])
def test_orthogonalizing_keeps_the_singular_vectors_and_levels_their_values(shape):
    matrix = torch.randn(shape, generator=torch.Generator().manual_seed(0)) * 100
    left, _, right = torch.linalg.svd(matrix, full_matrices=False)
    values = left.T @ orthogonalized(matrix) @ right.T
    torch.testing.assert_close(values, values.diag().diag(), atol=1e-3, rtol=0)
    assert values.diag().min() > 0.6 and values.diag().max() < 1.25


def run(optimizer, weight, seeds):
    for seed in seeds:
        weight.grad = torch.randn(weight.shape, generator=torch.Generator().manual_seed(seed))
        optimizer.update(most_norm=1e9) if isinstance(optimizer, Optimizer) else optimizer.step()
    return weight.detach()


def own(weight, muon):
    return Optimizer([{"params": [weight], "lr": 0.1, "weight_decay": 0.1, "muon": muon}])


@pytest.mark.parametrize("muon", [False, True])
def test_it_steps_as_pytorchs_optimizers_do(muon):
    ours, theirs = (torch.nn.Parameter(torch.ones(6, 12)) for _ in range(2))
    if muon:
        peer = torch.optim.Muon([theirs], 0.1, weight_decay=0.1, adjust_lr_fn="match_rms_adamw")
    else:
        peer = torch.optim.AdamW([theirs], 0.1, (0.9, 0.98), weight_decay=0.1)
    found, right = run(own(ours, muon), ours, range(5)), run(peer, theirs, range(5))
    torch.testing.assert_close(found, right, atol=5e-3, rtol=0)


def test_muon_goes_on_from_its_stored_state():
    weight = torch.nn.Parameter(torch.ones(6, 12))
    optimizer = own(weight, True)
    twin = torch.nn.Parameter(run(optimizer, weight, range(3)).clone())
    resumed = own(twin, True)
    resumed.load_state_dict(copy.deepcopy(optimizer.state_dict()))
    assert torch.equal(run(resumed, twin, [3]), run(optimizer, weight, [3]))


def test_a_gradient_that_is_not_finite_changes_nothing():
    weight = torch.nn.Parameter(torch.ones(2, 2))
    weight.grad = torch.full((2, 2), torch.nan)
    own(weight, True).update(most_norm=2)
    assert weight.grad is None and torch.equal(weight, torch.ones(2, 2))
