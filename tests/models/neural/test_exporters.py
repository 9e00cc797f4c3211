import numpy as np
import pytest
from tiny_encoders import save_encoder

from depparse import DepparseWarning, ModelError
from depparse.models.neural import onnx_check
from depparse.models.neural.graphs import Graph

torch = pytest.importorskip("torch")
pytest.importorskip("transformers")
torch.set_num_threads(1)

from depparse.models.neural.training import exporters, pretrained  # noqa: E402
from depparse.models.neural.training.encoders import encode_words  # noqa: E402
from depparse.models.neural.training.warm import recovery  # noqa: E402

WORDS = ["Cows", "eat", "grass", "."]


def test_local_attention_survives_export_and_its_weights_can_be_read_back(tmp_path, monkeypatch):
    pytest.importorskip("onnxscript")
    monkeypatch.setattr(pretrained, "check_exportable", lambda *_: None)  # it would export twice
    encoder, inputs = pretrained.encoder(str(save_encoder(tmp_path, "modernbert")))
    data = exporters.pretrained_graph(encoder, inputs, quantize=False)
    ids = inputs.windows(WORDS * 9)[0].ids[None]
    right = encoder(torch.tensor(ids), None).detach().numpy()
    np.testing.assert_allclose(Graph(data)(ids)[0], right, atol=1e-5)
    assert b".py" not in data
    found = recovery.graph_weights(data)
    for name, layer in encoder.named_modules():
        if isinstance(layer, torch.nn.Linear):
            assert torch.equal(found[f"{name}.weight"], layer.weight)


@pytest.mark.parametrize(
    ("kind", "cause"), [("modernbert", r"differs from PyTorch on \d+ subwords"), ("longformer", "")]
)
def test_a_graph_that_differs_is_refused_on_loading(kind, cause, tmp_path, monkeypatch):
    def absent(*_):
        raise ImportError("no onnxscript")

    monkeypatch.setattr(exporters, "_capture", absent)
    # Traced on so few words, ModernBERT leaves out its local attention's mask.
    monkeypatch.setattr(exporters, "_TRIAL_LENGTHS", (1, 2, 30))
    with pytest.raises(ModelError, match=f"cannot be exported.*{cause}.*no onnxscript"):
        pretrained.encoder(str(save_encoder(tmp_path, kind)))


def test_an_encoder_with_no_longest_input_reads_padded_batches(tmp_path):
    encoder, inputs = pretrained.encoder(str(save_encoder(tmp_path, "xlnet")))
    windows = inputs.windows(WORDS) + inputs.windows(WORDS * 3)
    cpu = torch.device("cpu")
    together, alone = encode_words(encoder, windows, cpu), encode_words(encoder, windows[:1], cpu)
    assert torch.allclose(together[: len(WORDS)], alone, atol=1e-5)


def test_an_encoder_whose_graph_could_not_be_opened_is_refused_on_loading(tmp_path, monkeypatch):
    monkeypatch.setattr(onnx_check, "OPERATORS", onnx_check.OPERATORS - {("", "Erf")})
    monkeypatch.setattr(exporters, "_capture", exporters._trace)  # which is quicker
    with pytest.raises(ModelError, match=r"could not be opened again.*'Erf'"):
        pretrained.encoder(str(save_encoder(tmp_path, "bert")))


def test_tracing_does_not_take_over_in_silence(tmp_path, monkeypatch):
    monkeypatch.setattr(exporters, "_capture", lambda *_: 1 / 0)
    encoder, inputs = pretrained.encoder(str(save_encoder(tmp_path, "bert")))
    with pytest.warns(DepparseWarning, match="by tracing.*ZeroDivisionError"):
        data = exporters.pretrained_graph(encoder, inputs, quantize=True)
    assert onnx_check.graph_fault(data) is None
