import io
import random
import zipfile

import numpy as np
import pytest
from unseen import unseen_scores

import depparse
from depparse import DepparseError, ModelError, Sentence
from depparse.decoders import is_projective
from depparse.models import neural
from depparse.models.batch import Batch
from depparse.models.neural.bilstm.network import BiLSTMNetwork
from depparse.models.neural.rescoring import BreakPolicy, doubtful_passages, near_doubts, rescore

torch = pytest.importorskip("torch")
torch.set_num_threads(1)

DECODERS = ("mst", "eisner", "arc-eager")


@pytest.fixture(scope="module")
def treebank(data):
    crossing = Sentence.from_words(["w", "x", "y", "z"])
    for word, head in zip(crossing, [3, 0, 2, 2], strict=True):
        word.head, word.deprel = head, "nmod" if word.id == 1 else "dep" if head else "root"
    return [*depparse.read(data / "sample.conllu"), *[crossing] * 4]


@pytest.fixture(scope="module")
def parser(treebank):
    return depparse.Parser(neural.train(treebank, None, seed=0, width=64), None, {})


def scorers(model, sentences):
    return [each.scorer for each in model.predict(Batch.of(sentences))]


def stored(parser):
    buffer = io.BytesIO()
    parser.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize("decoder", DECODERS)
def test_it_learns_its_treebank(parser, treebank, decoder):
    parsed = parser.parse(treebank, decoder=decoder, retag=True)
    scores = depparse.evaluate(treebank, parsed)
    assert scores.las > 80 and scores["UPOS"].f1 > 90 and scores["Lemmas"].f1 > 85
    assert is_projective(parsed[-1].heads()) == (decoder == "eisner")
    scores = unseen_scores(parser, decoder)
    assert min(scores.las, scores["UPOS"].f1, scores["Lemmas"].f1) > 80


def test_given_tags_are_kept_and_the_rest_are_filled(parser):
    sentence = Sentence.from_words(["People", "want"])
    sentence[0].upos, sentence[0].lemma = "VERB", "mine"
    first, second = parser.parse([sentence])[0]
    assert (first.upos, first.lemma, first.xpos[:2]) == ("VERB", "mine", "VB")
    assert "_" not in (second.upos, second.xpos, second.lemma)


def test_scores_do_not_depend_on_batch_neighbours(parser, treebank):
    chance, forms = random.Random(0), [word.form for s in treebank for word in s]
    batch = [Sentence.from_words(chance.choices(forms, k=chance.randint(1, 9))) for _ in range(80)]
    assert isinstance(parser.model._network, BiLSTMNetwork)
    for sentence, together in zip(batch, scorers(parser.model, batch), strict=True):
        (alone,) = scorers(parser.model, [sentence])
        heads = np.zeros(len(sentence) + 1, int)
        assert np.array_equal(alone.arcs(), together.arcs())
        assert np.array_equal(alone.labels(heads), together.labels(heads))


@pytest.mark.parametrize("draft", [0, 4])
def test_padding_reaches_no_word(draft):
    from depparse.models.neural.training.network import Heads, Sizes

    torch.manual_seed(0)
    heads = Heads(16, Sizes(2, 8, 8, 8, 0.0, draft), [("X", "_", "_")], 3).eval()
    torch.nn.init.normal_(heads.biaffine.weight)
    states = torch.randn(2, 7, 16)
    padded, alone = heads(states, torch.tensor([4, 7])), heads(states[:1, :4], None)
    torch.testing.assert_close(padded.arcs[0, :5, :5], alone.arcs[0], atol=1e-4, rtol=1e-4)
    torch.testing.assert_close(padded.scripts[0, :4], alone.scripts[0], atol=1e-4, rtol=1e-4)


def test_a_network_with_a_draft_learns_shares_calls_and_can_be_trained_further(treebank):
    from depparse.models.neural.training.fitting import Schedule
    from depparse.models.neural.training.network import Sizes

    sizes, schedule = Sizes(2, 24, 24, 24, 0.0, 16), Schedule(25, 50, 0.01, 0.01, 0, muon_rate=0.01)
    model = neural.train(treebank, None, seed=0, width=32, sizes=sizes, schedule=schedule)
    again = neural.train(treebank, None, seed=0, init=model, schedule=Schedule(1, 50, 0, 0, 0))
    for each in model, again:
        parsed = depparse.Parser(each, None, {}).parse(treebank, decoder="mst", retag=True)
        assert depparse.evaluate(treebank, parsed).las > 80
        assert isinstance(each._network, BiLSTMNetwork)
        assert unseen_scores(depparse.Parser(each, None, {})).las > 80


def test_a_stopped_run_resumes_to_the_same_int8_model_which_is_close_to_float32(
    treebank, tmp_path, monkeypatch
):
    from depparse.models.neural.training.fitting import Checkpoint

    def train(**options):
        model = neural.train(treebank, treebank, seed=1, epochs=3, width=16, **options)
        return depparse.Parser(model, None, {})

    def save_and_stop(self, network, optimizer, done):
        save(self, network, optimizer, done, force=True)
        if done == (1, 2):
            raise KeyboardInterrupt

    save, path = Checkpoint.save, tmp_path / "state"
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Checkpoint, "save", save_and_stop)
        train(checkpoint=path)
    resumed = train(checkpoint=path, resume=True)
    assert stored(resumed) == stored(train())

    exact = train(checkpoint=path, resume=True, quantize=False)
    first, second = (scorers(p.model, treebank[:1])[0].arcs() for p in (resumed, exact))
    assert 0 < np.abs(np.exp(first) - np.exp(second)).max() < 0.02

    with pytest.raises(ModelError, match="other data or settings"):
        neural.train(treebank[1:], None, seed=1, epochs=3, width=16, checkpoint=path, resume=True)


@pytest.mark.parametrize("decoder", DECODERS)
def test_a_thousand_numerals_get_a_tree(parser, decoder):
    (sentence,) = parser.parse([list(map(str, range(1010)))], decoder=decoder)
    assert sentence.heads().count(0) == 1


def test_only_doubtful_passages_reach_the_network():
    policy, odds = BreakPolicy(-3, 3, 0.5, 0), np.array([-9, 9, -1, -9, 9, 0.0])
    assert doubtful_passages(policy, odds) == [slice(2, 5)]
    rescore(policy, odds[2:5], np.full(3, 5.0))
    assert odds.tolist() == [-9, 9, 2, -9, 9, 0]


def test_a_long_passage_is_read_only_near_its_doubts():
    policy, odds = BreakPolicy(-3, 3, 0.5, 0), np.full(30, -9.0)
    odds[[2, 4, 7, 15, 21, 28]] = 9, 0, 0, 0, 0, 0
    [passage] = doubtful_passages(policy, odds)
    stretches = [slice(3, 11), slice(13, 19), slice(19, 25), slice(26, 30)]
    assert near_doubts(policy, odds, passage, 3) == stretches


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("decoder", DECODERS)
def test_a_model_of_each_format_still_parses(fixtures, sample, decoder, version):
    parser = depparse.load(fixtures / f"format-{version}" / "neural.depparse")
    (parsed,) = parser.parse(sample[1].text, decoder=decoder)
    assert [(w.form, w.upos, w.head, w.deprel) for w in parsed] == [
        (w.form, w.upos, w.head, w.deprel) for w in sample[1]
    ]


def test_a_stored_student_still_parses_what_it_learned(fixtures, sample):
    parser = depparse.load(fixtures / "format-3" / "neural.depparse")
    scores = depparse.evaluate(sample[:8], parser.parse(sample[:8], retag=True))
    assert min(scores.las, scores["UPOS"].f1) > 90


def test_damaged_members_give_a_result_or_our_error(fixtures):
    with zipfile.ZipFile(fixtures / "format-1" / "neural.depparse") as file:
        members = {name: file.read(name) for name in file.namelist()}
    chance, refused = random.Random(0), 0
    for _ in range(80):
        name = chance.choice([name for name in members if not name.startswith("tokenizer")])
        raw = bytearray(members[name])
        at = chance.randrange(min(len(raw), chance.choice([130, 3000, len(raw)])))
        raw[at : at + chance.choice([1, 1, 9])] = chance.choice([b"0", b"9", b"\xff", b"", b"[]"])
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as file:
            for each, content in {**members, name: bytes(raw)}.items():
                file.writestr(each, content)
        try:
            parser = depparse.load(buffer)
            for decoder in DECODERS:
                assert parser.parse("So do I. We go", decoder=decoder)[0].heads().count(0) == 1
        except DepparseError:
            refused += 1
    assert refused > 20


def test_the_interpreter_takes_the_same_actions_as_the_compiled_loop(parser, treebank):
    from depparse.models.neural.actions import greedy_parse

    model = parser.model
    for scorer in scorers(
        model, [Sentence.from_words(w.form for w in s[::-1]) for s in treebank[:4]]
    ):
        places = scorer._call.places[scorer._root :][: len(scorer.arcs())]
        arguments = places, np.exp(scorer.arcs()), *model.action_layers, model.actions.moves
        plain, compiled = greedy_parse.interpreted(*arguments), greedy_parse.compiled(*arguments)
        assert plain[2].tolist() == compiled[2].tolist()
