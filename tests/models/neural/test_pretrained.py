import subprocess
import sys

import numpy as np
import pytest
from unseen import unseen_scores

import depparse
from depparse import ModelError
from depparse.models.neural.inputs import SubwordInputs

torch = pytest.importorskip("torch")
transformers = pytest.importorskip("transformers")
torch.set_num_threads(1)

MINI = "sentence-transformers/all-MiniLM-L6-v2"


@pytest.fixture(scope="module")
def treebank(data):
    return list(depparse.read(data / "sample.conllu"))


@pytest.fixture(scope="module")
def parser(treebank, hub_model):
    return depparse.train(treebank, encoder=hub_model(MINI), epochs=12)


def test_an_encoder_learns_and_parses_without_pytorch(parser, treebank, tmp_path):
    for decoder in ("mst", "eisner"):
        assert depparse.evaluate(treebank, parser.parse(treebank, decoder=decoder)).las > 60
        assert unseen_scores(parser, decoder).las > 80
    parser.save(tmp_path / "model")
    program = (
        "import sys, depparse; print(depparse.load(sys.argv[1]).parse('So do I.')[0]);"
        "assert not {'torch', 'transformers'} & set(sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", program, tmp_path / "model"], text=True)
    assert output.strip() == str(parser.parse("So do I.")[0]).strip()


@pytest.mark.parametrize("decoder", ["mst", "arc-eager"])
def test_long_sentences_and_words_without_subwords(parser, decoder):
    forms = ["\u200b", "the", "[SEP]", "x" * 500, "unbelievableness"] * 45
    (sentence,) = parser.parse([forms], decoder=decoder)
    assert [word.form for word in sentence] == forms and sentence.heads().count(0) == 1


def test_each_word_is_read_from_its_own_subwords_in_some_window(hub_model):
    tokenizer = transformers.AutoTokenizer.from_pretrained(hub_model(MINI))
    inputs = SubwordInputs(tokenizer.backend_tokenizer.to_str(), 32, tokenizer.unk_token_id)
    forms = [f"{number}th" for number in range(900, 1000)]
    windows = inputs.windows(forms)
    assert len(windows) > 5 and all(len(window.ids) <= 32 for window in windows)
    pieces = [tokenizer.encode(form, add_special_tokens=False) for form in forms]
    found = np.concatenate([window.ids[window.rows] for window in windows])
    assert found.tolist() == [[each[0], each[-1]] for each in pieces]


def test_a_student_learns_from_a_teacher_and_word_pieces(parser, treebank, tmp_path, run, data):
    parser.save(tmp_path / "teacher")
    (tmp_path / "text").write_text("Zebras graze. Zebras sleep.\n")
    result = run(
        "train", data / "sample.conllu", "--teacher", tmp_path / "teacher", "--embeddings", MINI,
        "--unlabelled", tmp_path / "text", "--epochs", 1, "-o", tmp_path / "student",
    )  # fmt: skip
    assert result.status == 0, result.err
    student = depparse.load(tmp_path / "student")
    assert student.info["training"]["model_labelled_words"] > 100
    assert "wzebras" in student.model.inputs.known
    assert not (tmp_path / "student.checkpoint").exists()


def test_a_folder_without_an_encoder_is_refused(treebank, tmp_path):
    with pytest.raises(ModelError, match="cannot load the pretrained model"):
        depparse.train(treebank, encoder=tmp_path)


def test_a_format_1_encoder_model_still_parses(fixtures, sample):
    (parsed,) = depparse.load(fixtures / "format-1" / "encoder.depparse").parse(sample[:1])
    assert parsed.heads() == sample[0].heads()
