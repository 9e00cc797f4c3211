"""From a treebank to a parser: model, tokenizer, default decoder and calibration."""

import logging
import os
from collections.abc import Iterable, Sequence
from typing import Any

import depparse
from depparse.errors import InputError, ModelError, warn
from depparse.evaluation import evaluate
from depparse.formats.lexicons import read_lexicon
from depparse.models import tokenizer
from depparse.models.interface import Model
from depparse.models.store import KINDS
from depparse.parser import Parser, load
from depparse.pipeline.calibration import calibrate
from depparse.pipeline.decoding import DECODERS, decode_batch
from depparse.pipeline.filling import annotate
from depparse.pipeline.labelling import label_batch
from depparse.pipeline.margins import best_margin, usual_margin
from depparse.pipeline.writing_systems import scripts_of
from depparse.sentence import Sentence, check_length
from depparse.support.types import PathLike
from depparse.training.adaptation import adapt_parser
from depparse.training.distillation import teacher_sentences

__all__ = ["train"]

_log = logging.getLogger("depparse")

# The decoder that is best on most treebanks, for a model that has no dev data to choose by.
_USUAL_DECODER = {"linear": "arc-eager", "neural": "mst"}
_ORIGIN = ("language", "license", "credit")
_FEW_WORDS, _FEWEST_WORDS_TO_TUNE = 20_000, 2_000
_ADAPT_INSTEAD = (
    "--init keeps only the network, and learns the tokenizer, lemmas, tags and labels from these "
    "few sentences alone. To teach a model a domain of its own language, use --adapt"
)


def train(
    sentences: Iterable[Sentence],
    dev: Iterable[Sentence] | None = None,
    *,
    kind: str | None = None,
    seed: int = 0,
    epochs: int | None = None,
    classifier: Any = None,
    encoder: PathLike | None = None,
    embeddings: PathLike | None = None,
    init: Parser | PathLike | None = None,
    teacher: Parser | None = None,
    unlabelled: Iterable[Iterable[str] | Sentence] | None = None,
    lexicon: PathLike | Iterable[Sequence[str]] | None = None,
    checkpoint: PathLike | None = None,
    resume: bool = False,
    adapt: Parser | PathLike | None = None,
) -> Parser:
    """Train a tokenizer, a tagger and a parser that serves every decoder.

    Progress goes to the ``depparse`` logger, at level INFO.

    Args:
        dev: Held-out trees. They choose the default decoder and hybrid's margin, and calibrate
            the confidence.
        kind: "linear" or "neural". The default is linear, unless `encoder`, `embeddings`, `init`
            or `teacher` is given.
        seed: The same data, options and seed give the same model on the same machine.
        epochs: Passes over the treebank. For a neural model, the default depends on its size.
        classifier: A linear model's action classifier: "perceptron" (the default), "svm",
            "logistic", or a scikit-learn classifier.
        encoder: The Hugging Face name or the folder of a pretrained encoder to fine-tune.
        embeddings: Such a name or folder, of which only the word-piece vectors are used.
        init: A neural model to start from: a parser, a file or a bundled language. Its network is
            kept, and the tokenizer and the sets of tags and labels are the new treebank's.
        teacher: A stronger parser to learn from. It parses copies of the treebank's sentences
            with some words exchanged, and `unlabelled`.
        unlabelled: Sentences for the teacher, as lists of words or from `Parser.tokenize`.
        lexicon: More words for the lemmatizer: (form, lemma) or (form, lemma, UPOS) tuples, or a
            file with one on each line, parted by tabs. Every lemma becomes a known word.
        checkpoint: A file in which a neural run keeps its state.
        resume: Go on from `checkpoint`.
        adapt: A neural model to teach these sentences' domain: a parser, a file or a bundled
            language. It keeps its tokenizer, lemmas, tags, labels and words, and rehearses on its
            own parses of `unlabelled` or else of bundled text. ``info["adaptation"]`` then has the
            LAS before and after, on `dev` or else on a tenth of the sentences that is held out.
    """
    if adapt is not None:
        _check_options(kind or "neural", {"neural": {"adapt": adapt}}, seed, epochs)
        _check_alone(
            classifier=classifier,
            encoder=encoder,
            embeddings=embeddings,
            init=init,
            teacher=teacher,
            checkpoint=checkpoint,
            resume=resume or None,
        )
        old = _starting_point(adapt, has_encoder=False)
        return _adapted(old, sentences, dev, unlabelled, lexicon, seed, epochs)
    kind = chosen_kind(kind, encoder, embeddings, init, teacher)
    own_options = {
        "linear": {"classifier": classifier},
        "neural": {
            "encoder": encoder,
            "embeddings": embeddings,
            "init": init,
            "teacher": teacher,
            "checkpoint": checkpoint,
            "resume": resume or None,
        },
    }
    _check_options(kind, own_options, seed, epochs)
    if unlabelled is not None and teacher is None:
        raise InputError("unlabelled text needs a teacher to parse it")
    if resume and checkpoint is None:
        raise InputError("resume needs the checkpoint to go on from")
    start = None if init is None else _starting_point(init, bool(encoder or embeddings))
    gold = _treebank(sentences, "training")
    held_out = None if dev is None else _treebank(dev, "dev")
    classes = {word.upos for sentence in gold for word in sentence}
    entries = [] if lexicon is None else read_lexicon(lexicon, classes)
    info: dict[str, Any] = {
        "depparse": depparse.__version__,
        "license": None,
        "training": summary(gold) | {"seed": seed, "scripts": scripts_of(gold)},
    }
    if start is not None:
        # The new model holds the old one's weights, so it inherits their terms.
        origin = {key: start.info[key] for key in _ORIGIN if start.info.get(key)}
        info["training"]["init"] = origin
        if info["training"]["words"] < _FEW_WORDS:
            warn(_ADAPT_INSTEAD)

    _log.info("training a %s model on %s words", kind, f"{info['training']['words']:,}")
    model: Model
    if kind == "linear":
        from depparse.models import linear

        chosen = "perceptron" if classifier is None else classifier
        model = linear.train(
            gold, held_out, seed=seed, classifier=chosen, epochs=epochs, lexicon=entries
        )
    else:
        from depparse.models import neural

        neural.require_extras(pretrained=bool(encoder or embeddings))
        silver = teacher_sentences(teacher, gold, unlabelled, held_out, seed) if teacher else []
        if silver:
            info["training"]["model_labelled_words"] = sum(map(len, silver))
        model = neural.train(
            gold,
            held_out,
            seed=seed,
            epochs=epochs,
            encoder=encoder,
            embeddings=embeddings,
            init=start and start.model,
            silver=silver,
            lexicon=entries,
            checkpoint=checkpoint,
            resume=resume,
        )
    _log.info("training the tokenizer")
    parser = Parser(model, tokenizer.train(gold, seed=seed), info)
    if parser.tokenizer is None:
        _log.info("the treebank does not record its text, so this model needs tokens")
    info["decoder"] = _USUAL_DECODER[kind]
    if held_out:
        tune(parser, held_out)
    return parser


def _check_alone(**options: object) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"--adapt cannot go with --{name}: leave out one of them")


def _adapted(
    old: Parser,
    sentences: Iterable[Sentence],
    dev: Iterable[Sentence] | None,
    unlabelled: Iterable[Iterable[str] | Sentence] | None,
    lexicon: PathLike | Iterable[Sequence[str]] | None,
    seed: int,
    epochs: int | None,
) -> Parser:
    gold = _treebank(sentences, "training")
    held_out = None if dev is None else _treebank(dev, "dev")
    entries = [] if lexicon is None else read_lexicon(lexicon, set(old.model.classes))
    new = adapt_parser(old, gold, held_out, unlabelled, seed=seed, epochs=epochs, lexicon=entries)
    new.info["training"] = summary(gold) | new.info["training"]
    # On fewer words, the old model's decoder and calibration are the better guess.
    if held_out and sum(map(len, held_out)) >= _FEWEST_WORDS_TO_TUNE:
        tune(new, held_out)
    return new


def chosen_kind(kind: str | None, *neural_options: object) -> str:
    """The kind that is named; by default neural if any of its own options is set, else linear."""
    if kind is not None:
        return kind
    return "neural" if any(neural_options) else "linear"


def _starting_point(init: Parser | PathLike, has_encoder: bool) -> Parser:
    if has_encoder:
        raise InputError("--init brings its own encoder, so leave out --encoder and --embeddings")
    parser = init if isinstance(init, Parser) else load(init)
    if parser.model.kind != "neural":
        name = None if isinstance(init, Parser) else os.fspath(init)
        raise ModelError(
            f"training can start from a neural model, not a {parser.model.kind} one", name
        )
    return parser


def _check_options(
    kind: str, own_options: dict[str, dict[str, Any]], seed: int, epochs: int | None
) -> None:
    if kind not in KINDS:
        raise InputError(f"there is no kind {kind!r}; choose from {', '.join(KINDS)}")
    for owner, options in own_options.items():
        for name, value in options.items():
            if owner != kind and value is not None:
                raise InputError(f"the option {name!r} is for {owner} models, not {kind} ones")
    if not 0 <= seed < 2**32:
        raise InputError(f"the seed must be from 0 to {2**32 - 1:,}, not {seed}")
    if epochs is not None and epochs < 1:
        raise InputError(f"epochs must be 1 or more, not {epochs}")


def _treebank(sentences: Iterable[Sentence], role: str) -> list[Sentence]:
    """Check every tree now, so that no run fails after an hour's work."""
    if isinstance(sentences, str | os.PathLike):
        raise InputError(f"the {role} data must be sentences: give depparse.read(path)")
    trees = list(sentences)
    for sentence in trees:
        if not isinstance(sentence, Sentence) or not sentence.words:
            raise InputError(f"the {role} data holds {sentence!r:.60}, which is not a tree")
        check_length(sentence)
        sentence.heads()
    if not trees:
        raise InputError(f"the {role} data holds no sentences")
    return trees


def summary(sentences: Sequence[Sentence]) -> dict[str, Any]:
    """Files are named without their folders, as a model may be passed on."""
    files = dict.fromkeys(os.path.basename(s.source) for s in sentences if s.source)
    return {"files": list(files), "sentences": len(sentences), "words": sum(map(len, sentences))}


def tune(parser: Parser, dev: Sequence[Sentence], more: Sequence[Sentence] = ()) -> None:
    """Choose hybrid's margin, calibrate, and make the decoder that is best on dev the default.

    Crossing arcs are rare, so `more` held-out trees may help to choose the margin.
    """
    groups = list(parser._predicted(dev, retag=True))
    copies = [sentence for sentences, _ in groups for sentence in sentences]
    predictions = [each for _, own in groups for each in own]
    scorers = [each.scorer for each in predictions]
    relations = parser.model.relations

    # A linear model's margin is counted in its temperature, and hybrid's calibration needs both.
    others = [decoder for decoder in DECODERS if decoder != "hybrid"]
    parser.info["calibration"] = calibrate(dev, scorers, relations, decoders=others)
    further = [each.scorer for _, own in parser._predicted(more, retag=True) for each in own]
    usual = usual_margin(parser.info, parser.model.kind)
    margin = parser.info["hybrid_margin"] = best_margin([*dev, *more], scorers + further, usual)
    parser.info["calibration"] |= calibrate(dev, scorers, relations, margin, ["hybrid"])

    scores = {}
    for decoder in DECODERS:
        trees = label_batch(predictions, decode_batch(scorers, decoder, margin=margin), relations)
        result = evaluate(dev, list(map(annotate, copies, predictions, trees)))
        scores[decoder] = {"UAS": round(result.uas, 2), "LAS": round(result.las, 2)}
        _log.info("dev, %s: UAS %.2f, LAS %.2f", decoder, result.uas, result.las)
    tags = {name: round(result[name].f1, 2) for name in ("UPOS", "XPOS", "UFeats", "Lemmas")}
    # Hybrid wins a tie, as it can find crossing arcs and is slow to invent them.
    parser.info["decoder"] = max(["hybrid", *others], key=lambda decoder: scores[decoder]["LAS"])
    parser.info["dev"] = summary(dev) | {"tags": tags, "decoders": scores}
