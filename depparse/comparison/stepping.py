"""What ``show --to steps`` does: run a parser on some sentences, and hand its steps to the page."""

from collections.abc import Iterable, Iterator, Sequence

from depparse import constituency
from depparse.comparison.tracing import searches
from depparse.constituency.cfg.grammar import Grammar, weighting_of, why_no_parse
from depparse.constituency.treebank.tree_parser import rules_of
from depparse.errors import LimitError
from depparse.parser import load
from depparse.render.pictures import Drawable
from depparse.render.selection import pick
from depparse.render.steps import page
from depparse.render.steps.chart import chart_section
from depparse.render.steps.dependencies import dependency_section
from depparse.sentence import Sentence
from depparse.support.limits import MAX_STEPPED_ENTRIES, MAX_STEPPED_WORDS
from depparse.tree import Tree


def write_decoder_steps(
    source: str | Iterable[Drawable],
    wanted: Sequence[str],
    model: str | None,
    decoder: str | None,
    output: str | None,
) -> None:
    """Write the steps of a decoder, by default the model's own, on running text or given words."""
    parser = load(model)
    decoder = decoder or parser.decoder
    sentences = _chosen(parser.tokenize(source) if isinstance(source, str) else source, wanted)
    sections = (
        dependency_section(search.words, search.scorer.arcs(), search.steps())
        for search in searches(parser, sentences, decoder)
    )
    page.write(f"The steps of {decoder}", sections, output)


def write_chart_steps(
    source: str | Iterable[Drawable],
    wanted: Sequence[str],
    grammar: str,
    encoding: str | None,
    output: str | None,
) -> None:
    """Write the steps of CKY. Text has a sentence on each line, and is split at spaces."""
    rules = rules_of(constituency.load(grammar, encoding))
    if isinstance(source, str):
        source = [Sentence.from_words(line.split()) for line in source.splitlines() if line.strip()]
    sections = (_chart_section(rules, sentence) for sentence in _chosen(source, wanted))
    page.write("The steps of CKY", sections, output)


def _chart_section(grammar: Grammar, sentence: Sentence) -> str:
    words, weighting = [word.form for word in sentence], weighting_of(grammar)
    try:
        chart = weighting.cky(words, summing=False)
        cells = weighting.trace(chart, summing=False).cells(MAX_STEPPED_ENTRIES)
    except LimitError as error:
        raise sentence.error(error.cause, kind=LimitError) from None
    best = grammar.best(words)
    return chart_section(words, cells, best[0].tree if best else why_no_parse(grammar, words))


def _chosen(trees: Iterable[Drawable], wanted: Sequence[str]) -> Iterator[Sentence]:
    for _, tree in pick(trees, wanted):
        sentence = (
            Sentence.from_words(tree.without_traces().words()) if isinstance(tree, Tree) else tree
        )
        if len(sentence) > MAX_STEPPED_WORDS:
            cause = f"{len(sentence):,} words are over the limit of {MAX_STEPPED_WORDS} for steps"
            raise sentence.error(cause, kind=LimitError)
        yield sentence
