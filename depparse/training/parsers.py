"""From a treebank to a parser: model, tokenizer, default decoder and calibration."""

import logging
import os
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any

import depparse
from depparse.bundled.models import STUDENTS, read_bundled
from depparse.errors import InputError, ModelError, warn
from depparse.formats.lexicons import read_lexicon
from depparse.models import tokenizer
from depparse.models.interface import Model
from depparse.models.store import KINDS, inherited
from depparse.parser import Parser, load
from depparse.pipeline.batching import own_copies
from depparse.pipeline.languages.writing_systems import scripts_of
from depparse.pipeline.storage import open_parts
from depparse.sentence import Sentence
from depparse.support.types import PathLike
from depparse.training.adaptation import adapt_parser
from depparse.training.distillation import teacher_sentences
from depparse.training.folds import choose_by_trial, cross_validate
from depparse.training.tuning import dev_scores, summary, tune
from depparse.training.vetting import given_words, vetted, warn_of_findings

__all__ = ["train"]

_log = logging.getLogger("depparse")

# The decoder that is best on most treebanks, for a model that has too few sentences to choose by.
_USUAL_DECODER = {"linear": "arc-eager", "neural": "mst"}
# These bound the time that choosing a decoder takes without dev data.
_MOST_TRIAL_WORDS = {"linear": 40_000, "neural": 10_000}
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
    folds: int | None = None,
    license: str | None = None,
    description: str | None = None,
) -> Parser:
    """Train a tokenizer, a tagger and a parser on a treebank.

    The treebank may be unfinished, as training skips any tag, lemma, head or label that is unset.
    The problems that `depparse.check` finds give warnings. Progress goes to the ``depparse``
    logger, at level INFO.

    Args:
        sentences: The trees to learn from, as `depparse.read` gives them.
        dev: Held-out trees. They are scored, choose the default decoder and hybrid's margin, and
            calibrate the confidence. Without `dev` or `folds`, a trial on part of the treebank
            does that.
        kind: "linear" or "neural". The default is linear, unless you give `encoder`, `embeddings`,
            `init`, `teacher` or `adapt`.
        seed: The same data, options and seed give the same model on the same machine.
        epochs: The number of passes over the treebank. For a neural model, the default depends on
            the treebank's size.
        classifier: What chooses a linear model's arc-eager moves: "perceptron" (the default),
            "svm", "logistic", or a scikit-learn classifier.
        encoder: A pretrained encoder to fine-tune, as a Hugging Face name or a folder.
        embeddings: A pretrained encoder of which to use only the word-piece vectors.
        init: A neural model to start from, as a parser, a file or a bundled language. Its network
            is kept, while the tokenizer, tags and labels come from the new treebank.
        teacher: A stronger parser to learn from. It parses `unlabelled`, and copies of the
            treebank's sentences in which some words are replaced.
        unlabelled: Sentences for `teacher` or `adapt` to parse, as lists of words or from
            `Parser.tokenize`.
        lexicon: More words for the lemmatizer, as (form, lemma) or (form, lemma, UPOS) tuples. It
            may also be a file with those fields on each line, separated by tabs.
        checkpoint: A file in which neural training saves its state.
        resume: Whether to continue from `checkpoint`.
        adapt: A neural model to adapt to the domain of `sentences`, as a parser, a file or a
            bundled language. It keeps its tokenizer and vocabularies. So that it does not forget,
            it also trains on its own parses of `unlabelled`, or of some bundled text.
            ``info["adaptation"]`` has the LAS before and after, on `dev` or on a held-out tenth of
            the sentences.
        folds: The number of folds for a cross-validation, which runs before the final training.
            The folds keep documents whole, and their scores go to ``info["folds"]``. They choose
            the settings in place of `dev`.
        license: The model's licence, for `info`. The default is that of `init` or `adapt`.
        description: What the model is for, also for `info`.

    Returns:
        A parser that works with every decoder. `Parser.save` writes it to a file.

    >>> import depparse
    >>> parser = depparse.train(depparse.read("data/sample.conllu"))
    >>> parser.info["training"]["sentences"]
    30
    >>> parser.save("tiny.depparse")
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
            folds=folds,
        )
        old = _starting_point(adapt, has_encoder=False)
        described = _described(old, license, description)
        new = _adapted(old, sentences, dev, unlabelled, lexicon, seed, epochs)
        new.info |= described
        new.info["training"]["init"] = _origin(old)
        return new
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
    if folds is not None and (not isinstance(folds, Integral) or folds < 2):
        raise InputError(f"folds must be a whole number, 2 or more, not {folds!r:.40}")
    if resume and checkpoint is None:
        raise InputError("resume needs the checkpoint to go on from")
    start = None if init is None else _starting_point(init, bool(encoder or embeddings))
    if start is not None and start._bundled in STUDENTS:
        # A student knows only its own languages, and the encoder carries over to any.
        start = Parser(*open_parts(read_bundled(start._bundled, student=False)))
    gold, held_out = _treebanks(sentences, dev)
    classes = {word.upos for sentence in gold for word in sentence}
    entries = [] if lexicon is None else read_lexicon(lexicon, classes)
    _log.info("training a %s model on %s words", kind, f"{sum(map(len, gold)):,}")
    info = _described(start, license, description)
    info["training"] = summary(gold) | {
        "given": given_words(gold),
        "seed": seed,
        "scripts": scripts_of(gold),
    }
    if start is not None:
        info["training"]["init"] = _origin(start)
        if info["training"]["words"] < _FEW_WORDS:
            warn(_ADAPT_INSTEAD)

    options: dict[str, Any] = {"seed": seed, "epochs": epochs, "lexicon": entries}
    if kind == "linear":
        options["classifier"] = "perceptron" if classifier is None else classifier
    else:
        from depparse.models import neural

        neural.require_extras(pretrained=bool(encoder or embeddings))
        options |= {"encoder": encoder, "embeddings": embeddings, "init": start and start.model}
    text = None if unlabelled is None else list(own_copies(unlabelled))

    def taught(trees: Sequence[Sentence], unseen: Sequence[Sentence]) -> dict[str, Any]:
        """The option that holds a teacher's sentences, if there is a teacher."""
        if teacher is None:
            return {}
        return {"silver": teacher_sentences(teacher, trees, text, unseen, seed)}

    def on_part(trees: Sequence[Sentence], unseen: Sequence[Sentence]) -> Parser:
        return Parser(_model(kind, trees, None, options | taught(trees, unseen)), None, {})

    def on_trial(trees: Sequence[Sentence]) -> Parser:
        return Parser(_model(kind, trees, None, options), None, {})

    info["decoder"] = _USUAL_DECODER[kind]
    if folds is not None:
        info |= cross_validate(gold, int(folds), on_part)
        _log.info("training on all the sentences")
    final = options | taught(gold, held_out)
    if final.get("silver"):
        info["training"]["model_labelled_words"] = sum(map(len, final["silver"]))
    if kind == "neural":
        final |= {"checkpoint": checkpoint, "resume": resume}
    model = _model(kind, gold, held_out or None, final)
    _log.info("training the tokenizer")
    parser = Parser(model, tokenizer.train(gold, seed=seed), info)
    if parser.tokenizer is None:
        _log.info("the treebank does not record its text, so this model needs tokens")
    if held_out and folds is None:
        tune(parser, held_out)
    elif held_out:
        info["dev"] = dev_scores(parser, held_out)
    elif folds is None:
        info |= choose_by_trial(gold, on_trial, _MOST_TRIAL_WORDS[kind])
    _log.info("the default decoder is %s", parser.decoder)
    return parser


def _treebanks(
    sentences: Iterable[Sentence], dev: Iterable[Sentence] | None
) -> tuple[list[Sentence], list[Sentence]]:
    gold = vetted(sentences, "training")
    held_out = [] if dev is None else vetted(dev, "dev")
    warn_of_findings(gold, held_out)
    return gold, held_out


def _model(
    kind: str, gold: Sequence[Sentence], dev: Sequence[Sentence] | None, options: dict[str, Any]
) -> Model:
    """Each kind is imported only when it is trained."""
    if kind == "linear":
        from depparse.models import linear

        return linear.train(gold, dev, **options)
    from depparse.models import neural

    return neural.train(gold, dev, **options)


def _origin(start: Parser) -> dict[str, Any]:
    """A new model holds the weights of the one that it starts from, so it inherits their terms."""
    own = {key: start.info[key] for key in _ORIGIN if start.info.get(key)}
    return inherited(start.info) | own


def _described(
    start: Parser | None, license: str | None, description: str | None
) -> dict[str, Any]:
    """The first items of `info`, which tell someone who is handed the model what it is."""
    terms = None if start is None else _origin(start).get("license")
    if license and terms and license != terms:
        warn(f"the model that training starts from is under {terms}, which applies to this one too")
    info = {"depparse": depparse.__version__, "license": license or terms}
    return info | ({"description": description} if description else {})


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
    gold, held_out = _treebanks(sentences, dev)
    entries = [] if lexicon is None else read_lexicon(lexicon, set(old.model.classes))
    given = given_words(gold)
    new = adapt_parser(old, gold, held_out, unlabelled, seed=seed, epochs=epochs, lexicon=entries)
    new.info["training"] = summary(gold) | {"given": given} | new.info["training"]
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
