import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from llvmlite import binding

import depparse
from depparse.models.neural.bilstm import arithmetic, compiled, products, running, vectors
from depparse.models.neural.bilstm.layers import Layer, Weights
from depparse.models.neural.bilstm.network import BiLSTMNetwork
from depparse.models.neural.bilstm.program import Program
from depparse.models.neural.model import GRAPHS, NeuralModel
from depparse.models.neural.onnx_format import Node, OnnxGraph
from depparse.models.neural.scores import StoredNetwork

# A processor of each kind, and the feature whose instructions it should get.
PROCESSORS = [
    ("x86_64", "icelake-server", "avx512vnni", "vpdpbusd"),
    ("x86_64", "alderlake", "avxvnni", "vpdpbusd"),
    ("x86_64", "skylake-avx512", "avx512bw", "vpmaddubsw"),
    ("aarch64", "neoverse-n1", "dotprod", "sdot"),
    ("aarch64", "cortex-a72", "neon", "fmul"),
]


@pytest.fixture(scope="module", params=[None, "format-1", "format-2", "format-3"])
def model(request, fixtures):
    return depparse.load(request.param and fixtures / request.param / "neural.depparse").model


@pytest.fixture(scope="module")
def batch(data):
    chance = random.Random(0)
    forms = [word.form for sentence in depparse.read(data / "sample.conllu") for word in sentence]
    return [chance.choices(forms, k=length) for length in (2, 1, 7, 15, 16, 31, 3, 70, 260, 9, 12)]


@pytest.fixture(autouse=True)
def compiling(monkeypatch):
    monkeypatch.setattr(running, "_afford_interpreting", lambda _: False)


def opened(kind, model):
    return kind(model.inputs, *(model.store()[1][f"{name}.onnx"] for name in GRAPHS))


def outputs_of_each(network, batch):
    """For each sentence, its arcs, tags, scripts, pairs, places and odds of a break."""
    found = {}
    for call in network.scores(batch):
        start, places = 0, call.places()
        for row, index in enumerate(call.sentences):
            size = len(batch[index]) + 1
            words, rooted = slice(start, start + size - 1), slice(start + row, start + row + size)
            own = call.tags[words], call.scripts[words], call.pairs[rooted], places[rooted]
            found[index] = [call.arcs[row][~np.eye(size, dtype=bool)], *own]
            start += size - 1
    network.break_odds(batch, lambda at, odds: found[at].append(odds[: len(batch[at]) - 1]))
    return [found[index] for index in range(len(batch))]


def bits(network, batch):
    return [[array.tobytes() for array in each] for each in outputs_of_each(network, batch)]


def test_the_kernels_give_the_stored_graphs_scores_but_for_rounding(model, batch):
    assert isinstance(model._network, BiLSTMNetwork)
    both = (outputs_of_each(each, batch) for each in (model._network, opened(StoredNetwork, model)))
    by_kind = ([np.concatenate(kind) for kind in zip(*each, strict=True)] for each in both)
    for found, expected in zip(*by_kind, strict=True):
        assert np.abs(found - expected).mean() < 0.03 * expected.std()


def test_the_interpreter_gives_the_kernels_bits(model, batch, monkeypatch):
    expected = bits(model._network, batch[:8])
    monkeypatch.setattr(running, "_afford_interpreting", lambda _: True)
    assert bits(model._network, batch[:8]) == expected


@pytest.mark.parametrize("feature", [*products.DOT_PRODUCTS, "none", "wide"])
def test_all_instructions_that_this_processor_has_give_the_same_bits(batch, feature, monkeypatch):
    if feature in products.DOT_PRODUCTS and feature not in compiled.host_processor().features:
        pytest.skip("this processor lacks them")
    dot = products.best_dot_product([feature])
    kernels = compiled.Kernels(dot._replace(lanes=16) if feature == "wide" else dot)
    network = depparse.load().model._network
    expected = bits(network, batch[:7])
    for runnable in network._parts.scores, network._parts.places, network._parts.breaks:
        monkeypatch.setattr(
            runnable, "_compiled", compiled.CompiledProgram(runnable._steps, kernels)
        )
    assert bits(network, batch[:7]) == expected


@pytest.mark.parametrize(("family", "processor", "feature", "instruction"), PROCESSORS)
def test_the_kernels_compile_for_other_processors(family, processor, feature, instruction):
    binding.initialize_all_targets()
    binding.initialize_all_asmprinters()
    try:
        target = binding.Target.from_triple(f"{family}-unknown-linux-gnu")
    except RuntimeError:
        pytest.skip("this LLVM was built without that family")
    module = binding.parse_assembly(compiled.module_text(products.best_dot_product([feature])))
    module.verify()
    assembly = target.create_target_machine(processor).emit_assembly(module)
    # A fused multiply and add would round otherwise than NumPy does.
    assert instruction in assembly and "fmadd" not in assembly and "fmla" not in assembly


@pytest.mark.parametrize("remembered", [10, 10_000])
def test_a_sentence_gets_the_same_bits_in_any_batch(model, batch, remembered, monkeypatch):
    monkeypatch.setattr(vectors, "_REMEMBERED_FORMS", remembered)
    network = opened(BiLSTMNetwork, model)
    assert [bits(network, [forms])[0] for forms in batch] == bits(model._network, batch)
    assert len(network._vectors._known) <= remembered


def test_threads_get_the_same_bits(model, batch, monkeypatch):
    monkeypatch.setattr(vectors, "_REMEMBERED_FORMS", 40)
    network, parts = opened(BiLSTMNetwork, model), [batch[start::4] for start in range(4)] * 3
    with ThreadPoolExecutor(3) as pool:
        found = list(pool.map(lambda part: bits(network, part), parts))
    assert found == [bits(model._network, part) for part in parts]


def test_the_formulas_are_close_to_the_true_functions():
    for name, low, high, error in (
        ("tanh", -30, 30, 1e-4),
        ("exp", -99, 0, 1e-5),
        ("log", 1, 2001, 2e-5),
    ):
        points = np.linspace(low, high, 5000, dtype=np.float32)
        found, expected = getattr(arithmetic, name)(points), getattr(np, name)(points.astype(float))
        assert found.dtype == np.float32 and np.abs(found - expected).max() < error


def test_the_largest_weights_and_inputs_do_not_overflow():
    values = np.tile(np.array([64, -64], np.int8), (1024, 32))
    weights = Weights(values, np.ones(64, np.float32), np.zeros(64, np.float32))
    program = Program(1024)
    program.linear(program.states, Layer(weights, np.array([-1, 254])), program.output(64))
    [outputs] = running.Runnable(program)(np.full((1, 1024), 1e9, np.float32), [0, 1])[-1]
    assert outputs.tolist() == [254 * 64 * 1024, -254 * 64 * 1024] * 32
    with pytest.raises(ValueError, match="overflow"):
        Layer(weights._replace(values=values + 1), np.array([-1, 254]))


def test_layers_that_do_not_fit_never_reach_a_kernel():
    weights = Weights(np.ones((32, 8), np.int8), np.ones(8), np.zeros(8))
    program, layer = Program(16), Layer(weights, np.array([-1, 1]))
    with pytest.raises(ValueError, match="do not fit"):
        program.linear(program.states, layer)
    program = Program(32)
    program.linear(program.states, layer)
    for rows, edges in ((2, [0, 3]), (2, [0, 2, 2])):
        with pytest.raises(ValueError, match="do not fit"):
            running.Runnable(program)(np.zeros((rows, 32), np.float32), edges)


def test_a_network_with_an_unknown_parameter_runs_as_it_is_stored(model):
    settings, members = model.store()
    graph = OnnxGraph.read(members["heads.onnx"])
    [maker] = (node for node in graph.nodes if node.outputs == ["arcs"])
    maker.outputs = ["unscaled"]
    graph.add_weight("module.temperature", np.array(2, np.float32))
    graph.nodes.append(Node("Mul", ["unscaled", "module.temperature"], ["arcs"]))
    changed = NeuralModel(settings, members | {"heads.onnx": graph.write()})
    [[scaled, *_]], [[plain, *_]] = (
        outputs_of_each(each._network, [["We", "go"]]) for each in (changed, model)
    )
    assert np.allclose(scaled, 2 * plain, rtol=0.1, atol=0.1)
