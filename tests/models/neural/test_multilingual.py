from collections import Counter

import pytest
from unseen import FAMILIAR_FORMS, FAMILIAR_HEADS

import depparse
from depparse.bundled.models import write_languages
from depparse.formats.archive import read_archive
from depparse.models import neural, store

torch = pytest.importorskip("torch")
transformers = pytest.importorskip("transformers")
torch.set_num_threads(1)


def test_pruning_keeps_every_character_and_what_is_used():
    from recipes.languages.pruning import choose_subwords

    vocabulary = [
        ("<s>", 0),
        ("да", -1),
        ("▁the", -2),
        ("ing", -3),
        ("ж", -9),
        ("zz", -8),
        ("q", -7),
    ]
    assert choose_subwords(vocabulary, {0, 5}, {"LATIN"}, 5) == [0, 2, 4, 5, 6]
    assert choose_subwords(vocabulary, {0}, {"LATIN"}, 1) == [0, 4, 6]


def test_packed_vectors_stay_close_and_a_mark_reaches_every_subword():
    from recipes.languages.pruning import packed_embedding

    torch.manual_seed(0)
    vectors = torch.randn(200, 16) * torch.rand(200, 1).add(0.1)
    packed, ids = packed_embedding(vectors, 2), torch.tensor([[199, *range(198)]])
    error = packed(ids)[0] - vectors[ids[0]]
    assert (error.norm(dim=1) / vectors[ids[0]].norm(dim=1)).max() < 0.25
    packed.marks.data[1] = 1
    torch.testing.assert_close(packed(ids)[0] - vectors[ids[0]], error + 1)


@pytest.fixture(scope="module")
def encoder(data, tmp_path_factory):
    """An untrained BERT with a SentencePiece vocabulary."""
    from tokenizers import Tokenizer, models, pre_tokenizers, processors

    forms = {w.form for sentence in depparse.read(data / "sample.conllu") for w in sentence}
    pieces = ["<s>", "<pad>", "</s>", "<unk>", "▁", *sorted({*"".join(forms)})]
    pieces += [*sorted(f"▁{form}" for form in forms), "▁unused", "▁дом"]
    backend = Tokenizer(models.Unigram([(piece, -1.0) for piece in pieces], 3))
    backend.pre_tokenizer = pre_tokenizers.Metaspace()
    backend.post_processor = processors.TemplateProcessing(
        "<s> $A </s>", special_tokens=[("<s>", 0), ("</s>", 2)]
    )
    folder = tmp_path_factory.mktemp("encoder")
    special = {"cls_token": "<s>", "sep_token": "</s>", "unk_token": "<unk>", "pad_token": "<pad>"}
    transformers.PreTrainedTokenizerFast(tokenizer_object=backend, **special).save_pretrained(
        folder
    )
    torch.manual_seed(0)
    config = transformers.BertConfig(
        vocab_size=len(pieces), hidden_size=32, num_hidden_layers=2, num_attention_heads=2,
        intermediate_size=32, max_position_embeddings=64,
    )  # fmt: skip
    transformers.BertModel(config).save_pretrained(folder)
    return str(folder)


@pytest.fixture(scope="module")
def styles(data):
    """The same sentences, annotated in two ways: only the mark tells them apart."""
    usual = list(depparse.read(data / "sample.conllu"))[:8]
    chains = [sentence.copy() for sentence in usual]
    for word in (word for sentence in chains for word in sentence):
        word.head, word.deprel = word.id - 1, "next" if word.id > 1 else "root"
        word.upos, word.xpos, word.feats = "X", "_", "Foreign=Yes"
    return {"aa": usual, "bb": chains}


@pytest.fixture(scope="module")
def parsers(encoder, styles, tmp_path_factory):
    from depparse.models.neural.training.fitting import Schedule
    from recipes.languages import multilingual, shared_encoder

    corpora = {code: multilingual.Corpus(trees, trees, 900) for code, trees in styles.items()}
    corpora["helper"] = multilingual.Corpus(styles["aa"], [], 20)
    schedule = Schedule(3, 50, 3e-3, 5e-3, 0.01)
    models = shared_encoder.train(corpora, encoder, schedule, layers=1, subwords=1000)
    path = tmp_path_factory.mktemp("shared") / "all.depparse"
    write_languages(path, {c: store.contents(store.Parts(m, None, {})) for c, m in models.items()})
    assert read_archive(path).manifest["languages"] == ["aa", "bb"]
    return {
        code: depparse.Parser(*store.unpack(read_archive(path, folder=code))) for code in models
    }


def test_each_language_parses_a_new_sentence_in_its_own_style(parsers):
    for code, heads in {"aa": FAMILIAR_HEADS[1:], "bb": range(9)}.items():
        [parsed] = parsers[code].parse([FAMILIAR_FORMS])
        assert sum(word.head == head for word, head in zip(parsed, heads, strict=True)) > 9 / 2


@pytest.mark.parametrize("decoder", ["mst", "arc-eager"])
def test_each_language_learns_its_own_trees_and_has_only_its_own_labels(parsers, styles, decoder):
    for code, trees in styles.items():
        scores = depparse.evaluate(trees, parsers[code].parse(trees, retag=True, decoder=decoder))
        assert scores.las > 55 and scores["UPOS"].f1 > 80
    assert parsers["bb"].model.relations.names == ["next", "root"]
    assert "next" not in {*parsers["aa"].model.relations.names, *parsers["aa"].model.actions.labels}


def test_what_is_learned_of_spelling_is_stored_and_recovered(parsers, styles):
    from depparse.models.neural.training.warm.start import WarmStart

    model = neural.train(styles["bb"], None, seed=0, epochs=2, init=parsers["aa"].model)
    start = WarmStart(model, Counter())
    table = start.encoder.model.get_input_embeddings()
    start.add_spelling(["other", "words"])
    assert start.encoder.model.get_input_embeddings() is table
    assert table.changes.weight[1:].any() and not table.changes.weight[0].any()


def test_a_language_is_saved_alone_and_trained_on_twice(parsers, styles, tmp_path, monkeypatch):
    from depparse.models.neural.training import recipe

    parsers["aa"].save(tmp_path / "aa")
    monkeypatch.setattr(recipe, "fit", lambda *_: None)
    again = depparse.train(styles["aa"], init=depparse.train(styles["aa"], init=tmp_path / "aa"))
    before, after = (
        p.parse(styles["aa"], retag=True, decoder="mst") for p in (parsers["aa"], again)
    )
    scores = depparse.evaluate(before, after)
    assert min(scores.las, scores["UFeats"].f1) > 90
