"""A student serves several languages, each in its own style, and is stored in version 3."""

import pytest
from tiny_encoders import save_encoder

import depparse
from depparse.formats.archive import read_archive

torch = pytest.importorskip("torch")
pytest.importorskip("transformers")


def tiny_students(usual, folder):
    """Two languages with the same words, so that only the marks can tell their trees apart."""
    from depparse.models.neural.training.fitting import Schedule
    from recipes.languages import students
    from recipes.languages.multilingual import Corpus

    chains = [sentence.copy() for sentence in usual]
    for word in (word for sentence in chains for word in sentence):
        word.head, word.deprel = word.id - 1, "next" if word.id > 1 else "root"
    torch.manual_seed(0)
    hints = [torch.randn(len(sentence), 4).half() / 10 for sentence in usual]
    corpora = {
        code: Corpus(trees, trees, 300, trees, 2, hints)
        for code, trees in {"usual": usual, "chain": chains}.items()
    }
    shape = students.Shape(width=32, feature_width=16, piece_width=8, code=16)
    schedule = Schedule(15, 100, 8e-3, 8e-3, 0.03, muon_rate=8e-3)
    encoder = str(save_encoder(folder / "encoder", "xlm-roberta"))
    models = students.train(corpora, encoder, shape, schedule, folder / "checkpoint")
    return {code: (depparse.Parser(models[code], None, {}), corpora[code].dev) for code in models}


def test_each_language_is_saved_alone_and_parses_in_its_own_style(sample, tmp_path):
    for code, (parser, trees) in tiny_students(sample[:8], tmp_path).items():
        parser.save(tmp_path / code)
        assert read_archive(tmp_path / code).manifest["format_version"] == 3
        parsed = depparse.load(tmp_path / code).parse(trees, retag=True)
        assert parsed == parser.parse(trees, retag=True)
        assert depparse.evaluate(trees, parsed).las > 80
