"""Training a scanner, each stage on the right answers of the stages before it."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from depparse.models.tokenizer.characters import fold
from depparse.models.tokenizer.kernels import breaking, cutting, expanding, joining
from depparse.models.tokenizer.kernels.codes import BOUND, OPEN, SHAPE, SPACE, is_dense
from depparse.models.tokenizer.kernels.rows import FIRST, ODDS, RULE, START
from depparse.models.tokenizer.kernels.tables import NO_LOG, runner, table_of
from depparse.models.tokenizer.reading import kept_whole
from depparse.models.tokenizer.respelling import Respelling
from depparse.models.tokenizer.scanning import TABLES, Scanner, list_tokens, merge
from depparse.models.tokenizer.training import segmenter, words
from depparse.models.tokenizer.training.fitting import EMPTY, classifier, logged
from depparse.models.tokenizer.training.text import Text, dense_scripts, fuse, lay_out, running
from depparse.models.tokenizer.training.treebank import Paragraph, Token
from depparse.support.types import Ints

_MOST_LETTERS = 24  # in a word of a script without spaces
_STEPS = 100  # of the interpreter, for a character


def learn(
    paragraphs: Sequence[Paragraph],
    examples: Sequence[Paragraph],
    word_examples: Sequence[Paragraph],
    lexicon: Ints,
    variants: dict[int, int],
    respelling: Respelling | None,
    prior: Scanner | None,
    rarest: int,
) -> Scanner:
    if respelling:
        for paragraph in [*paragraphs, *examples, *word_examples]:
            _write_stems(paragraph.tokens, respelling)
    passages = running(paragraphs)
    text = lay_out(passages, variants)
    dense, bound = dense_scripts(text)
    scanner = Scanner(
        dict.fromkeys(TABLES, EMPTY), [], dense, _longest(text, dense), bound, variants, respelling
    )
    tables, priors = scanner.tables, prior.tables if prior else dict(scanner.tables)
    tables["lexicon"] = lexicon
    passages += [paragraph.tokens for paragraph in examples]
    with_breaks = len(passages)
    passages += [paragraph.tokens for paragraph in word_examples]
    text = lay_out(passages, variants)
    if dense:
        tables["boundaries"], tables["words"] = segmenter.learn(
            text, dense, scanner.longest, lexicon
        )
    text = lay_out(fuse(passages, text, dense), variants)
    if not bound:  # Rules find the words of a token.
        text.gaps[text.gaps == BOUND] = OPEN
    _learn_cuts(scanner, text, priors["cut"], rarest)
    tokens = list_tokens(runner(_STEPS * len(text.chars)), text.chars, text.gaps, lexicon)
    # Of each row, the treebank's token. A token with spaces has several rows.
    owners = np.searchsorted(text.starts, tokens[:, START], "right") - 1
    typos = {typo for paragraph in paragraphs for typo in paragraph.typos}
    _learn_expansions(scanner, text, tokens, owners, typos)
    joined = ((tokens[:, START] != text.starts[owners]) & (tokens[:, FIRST] != SPACE)).astype(
        np.int64
    )
    _learn_joins(scanner, text, tokens, joined)
    tokens[:, ODDS] = np.array([token.last for token in text.tokens])[owners]
    tokens = merge(tokens, joined)
    last_edge = (tokens[:, FIRST] == SPACE).nonzero()[0][with_breaks]
    _learn_breaks(scanner, text.chars, tokens[: last_edge + 1], priors, max(rarest, 2))
    return scanner


def _write_stems(tokens: Sequence[Token], respelling: Respelling) -> None:
    """Spell first words as their tokens do, so that one rule serves a clitic on every stem."""
    for token in tokens:
        if token.words:
            first, *rest = token.words
            stem = token.form[: -len("".join(rest))]
            if respelling.word(stem) == first:
                token.words = (stem, *rest)


def _longest(text: Text, dense: int) -> int:
    """The letters in a word that the segmenter allows: enough for all but one in 2,000."""
    classes = (text.chars[text.starts] & SHAPE).tolist()
    lengths = [
        len(word)
        for token, kind in zip(text.tokens, classes, strict=True)
        if is_dense(kind, dense)
        for word in token.words or [token.form]
    ]
    return min(int(np.quantile(lengths or [0], 0.9995)) + 2, _MOST_LETTERS)


def _learn_cuts(scanner: Scanner, text: Text, prior: Ints, rarest: int) -> None:
    run, tables = runner(_STEPS * len(text.chars)), scanner.tables
    arguments = text.chars, text.gaps, scanner.dense, tables["lexicon"], EMPTY, EMPTY
    [cuts] = logged(lambda log: run(cutting.cut, *arguments, log))
    free = np.ones(len(text.chars), bool)
    for token, at in zip(text.tokens, text.starts.tolist(), strict=True):
        if len(token.form) > 5 and not token.form.isalpha():
            for start, end in kept_whole(token.form):
                free[at + start + 1 : at + end] = False
    cuts = cuts.where(free[cuts.places])
    answers = text.gaps[cuts.places]
    tables["cut"] = classifier(cuts.keys, answers != OPEN, 3.0, rarest, prior)
    if scanner.bound:
        kept = answers != OPEN
        tables["bind"] = classifier(cuts.keys[kept], answers[kept] == BOUND, 1.0, 2)


def _learn_expansions(
    scanner: Scanner, text: Text, tokens: Ints, owners: Ints, typos: set[str]
) -> None:
    run, tables = runner(_STEPS * len(text.chars)), scanner.tables
    scanner.rules = words.make_rules(text.tokens, typos, segmented=scanner.bound)
    tables["rules"] = words.rule_table(scanner.rules, scanner.variants)
    known = tables["lexicon"], tables["rules"], EMPTY
    [tried] = logged(lambda log: run(expanding.expand, text.chars, tokens.copy(), *known, log))
    answers = [
        words.gives(scanner.rules[rule - 1], fold(text.tokens[owner].form))
        == words.reading(text.tokens[owner])
        for owner, rule in zip(owners[tried.places].tolist(), tried.details.tolist(), strict=True)
    ]
    tables["expand"] = classifier(tried.keys, np.array(answers, bool), 2.0)
    tokens[:, RULE] = np.array([bool(token.words) for token in text.tokens])[owners]


def _learn_joins(scanner: Scanner, text: Text, tokens: Ints, joined: Ints) -> None:
    pairs = Counter(joining.pair_key(tokens.data, row) for row in joined.nonzero()[0].tolist())
    frequent = {pair: 1 for pair, count in pairs.items() if count >= 2}
    if frequent:
        run, tables = runner(_STEPS * len(text.chars)), scanner.tables
        tables["pairs"] = table_of(frequent)
        arguments = text.chars, tokens, tables["pairs"], EMPTY, joined
        [joins] = logged(lambda log: run(joining.join, *arguments, log))
        tables["join"] = classifier(joins.keys, joined[joins.places] > 0, 3.0)


def _learn_breaks(
    scanner: Scanner, chars: Ints, tokens: Ints, priors: dict[str, Ints], rarest: int
) -> None:
    run, tables = runner(_STEPS * len(chars)), scanner.tables
    given = breaking.score_breaks, chars, tokens, tables["lexicon"]
    [gaps] = logged(lambda log: run(*given, EMPTY, EMPTY, log, NO_LOG))
    tables["rough"] = classifier(
        gaps.keys, tokens[gaps.places, ODDS] > 0, 0.5, rarest, priors["rough"]
    )
    [gaps] = logged(lambda log: run(*given, tables["rough"], EMPTY, NO_LOG, log))
    tables["fine"] = classifier(
        gaps.keys, tokens[gaps.places, ODDS] > 0, 1.0, rarest, priors["fine"]
    )
