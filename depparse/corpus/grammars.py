"""Parsing with a grammar as a job for a corpus."""

import hashlib
import io
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from depparse.constituency.cfg.grammar import Grammar, checked_sentence
from depparse.constituency.interface import Parse
from depparse.constituency.parsers.semirings import format_weight
from depparse.constituency.treebank import splitting
from depparse.constituency.treebank.tree_parser import BUNDLED, TreeParser, analyse, pack, rules_of
from depparse.constituency.treebank.tree_parser import load as load_grammar
from depparse.corpus.job import Job
from depparse.corpus.reports import Report
from depparse.corpus.runs import run
from depparse.errors import InputError, LimitError, warn
from depparse.formalisms import Formalism, answers
from depparse.formats.comments import add_text, ranked_comments, sent_ids, without_analysis
from depparse.formats.conll import format_sentence
from depparse.formats.inputs import list_inputs
from depparse.formats.kinds.detection import detect
from depparse.formats.outputs import check_output, output_format
from depparse.heads import to_dependencies
from depparse.parser import Parser, load
from depparse.render import pictures
from depparse.sentence import Sentence
from depparse.support.limits import MAX_LISTED_PARSES
from depparse.support.types import PathLike
from depparse.tree import FAILED, Tree

FORMATS = ("brackets", "conllu", "conllx")
_REMARKS = ("# meaning = ", "# derivation = ")
_BLOCK_WORDS = 300  # chart parsers are slow, so small blocks keep all workers busy


@dataclass(frozen=True)
class Question:
    """What to write for each sentence: the options of ``depparse grammar parse``."""

    count: bool = False
    inside: bool = False
    best: int | None = None
    every: bool = False
    chart: bool = False
    algorithm: str = "cky"
    trace: bool = False
    format: str = "brackets"
    draw: bool = field(default=False, repr=False)
    derivations: bool = field(default=False, repr=False)

    def __post_init__(self) -> None:
        if self.count + self.inside + bool(self.best) + self.every > 1:
            raise InputError("choose one of --count, --inside, --best and --all")
        if self.format != "brackets" and (self.count or self.inside or self.chart or self.trace):
            raise InputError("--count, --inside, --chart and --trace cannot be written as CoNLL")
        if (self.draw or self.derivations) and (
            self.count or self.inside or self.format != "brackets"
        ):
            raise InputError("--draw and --derivations go with trees in brackets")
        if self.trace and self.algorithm in ("cky", "earley"):
            raise InputError(
                "--trace needs --algorithm shift-reduce, recursive-descent or breadth-first; "
                "for a chart parser, see --chart"
            )

    @property
    def needs_rules(self) -> bool:
        """Whether the best trees alone do not answer it."""
        return self.count or self.inside or self.every or self.chart or self.algorithm != "cky"


@dataclass(frozen=True)
class _Answering:
    grammar: Grammar | TreeParser | Formalism = field(repr=False)
    question: Question
    #: Whether brackets and counts follow a comment with their row's id, as CoNLL-U always does.
    names_rows: bool = field(default=False, repr=False)

    def __call__(self, sentences: list[Sentence]) -> Iterator[str]:
        taken = sent_ids(sentences)
        for sentence in sentences:
            notes: list[str] = []
            if self.names_rows and (name := sentence.metadata.get("newdoc id")):
                notes.append(f"newdoc id = {name}")
            try:
                answer = "".join(self._answer(sentence, notes, taken))
            except InputError as error:
                yield _comments(notes)  # the trace shows why a search gave up
                raise _located(sentence, error.cause, type(error)) from None
            yield _comments(notes) + answer

    def _answer(self, sentence: Sentence, notes: list[str], taken: set[str]) -> Iterator[str]:
        grammar, question = self.grammar, self.question
        words = [word.form for word in sentence]
        if isinstance(grammar, TreeParser):
            parses, fallback = analyse(grammar, words, question.best or 1)
            if fallback:
                _warn(sentence, fallback)
            yield from self._trees(sentence, parses, fallback, taken, weighted=True)
            return
        if question.chart:
            notes += str(grammar.chart(words, viterbi=not question.inside)).split("\n")
        how: dict[str, Any] = {"algorithm": question.algorithm}
        how["trace"] = notes.append if question.trace else None
        if question.count:
            count = grammar.count(words, **how)
            found = count > 0
            yield "infinite\n" if count == math.inf else f"{count}\n"
        elif question.inside:
            score = grammar.inside(words, log=True, **how)
            found = score > -math.inf
            yield f"{format_weight(score)}\n"
        else:
            parses = grammar.best(words, self._wanted(grammar, words), **how)
            found = bool(parses)
            yield from self._trees(sentence, parses, None, taken, weighted=grammar.weighted)
        if not found:
            _warn(sentence, f"no parse: {answers.why_no_parse(grammar, words)}")

    def _wanted(self, grammar: Grammar | Formalism, words: list[str]) -> int:
        if not self.question.every:
            return self.question.best or 1
        count = grammar.count(
            words, algorithm="cky" if self.question.algorithm == "cky" else "earley"
        )
        if count > MAX_LISTED_PARSES:
            many = "no end of" if count == math.inf else f"over {MAX_LISTED_PARSES:,}"
            raise LimitError(f"the sentence has {many} parses; use --best K or --count")
        return int(count) + 1

    def _trees(
        self,
        sentence: Sentence,
        parses: list[Parse],
        fallback: str | None,
        taken: set[str],
        *,
        weighted: bool,
    ) -> Iterator[str]:
        listing = self.question.every or self.question.best is not None
        if self.question.format == "brackets":
            for tree, score in parses:
                if self.question.derivations:
                    tree = answers.derivation_of(tree)
                picture = pictures.text(tree).rstrip().split("\n") if self.question.draw else []
                yield _comments(picture + answers.remarks(tree))
                yield f"{format_weight(score)}\t{tree}\n" if listing and weighted else f"{tree}\n"
            yield (FAILED + "\n") * (not parses) + "\n" * listing
        else:
            yield from self._dependencies(sentence, parses, fallback, listing, taken)

    def _dependencies(
        self,
        sentence: Sentence,
        parses: list[Parse],
        fallback: str | None,
        listing: bool,
        taken: set[str],
    ) -> Iterator[str]:
        add_text(sentence)
        given = sentence.comments
        if isinstance(self.grammar, Formalism):  # elsewhere, such comments may be the user's
            given = [line for line in given if not line.startswith(_REMARKS)]
        if not parses:
            comments = [*without_analysis(given), "# no_parse"]
            yield format_sentence(_annotated(sentence, None, comments), self.question.format)
        for rank, (tree, score) in enumerate(parses, 1):
            comments = without_analysis(given)
            if listing:
                comments = ranked_comments(given, rank, format_weight(score), taken)
            comments += [f"# fallback = {fallback}"] if fallback else []
            comments += [f"# {remark}" for remark in answers.remarks(tree)]
            converted = _annotated(sentence, answers.for_head_rules(self.grammar, tree), comments)
            yield format_sentence(converted, self.question.format)

    def identity(self) -> str:
        packed = io.BytesIO()
        if isinstance(self.grammar, TreeParser):
            pack(self.grammar, packed)
        else:
            packed.write(str(self.grammar).encode())
        shown = " draw" * self.question.draw + " derivations" * self.question.derivations
        return f"{self!r}{shown} {hashlib.sha256(packed.getbuffer()).hexdigest()}"


def _annotated(sentence: Sentence, tree: Tree | None, comments: list[str]) -> Sentence:
    """Return a copy with the tags and arcs that head rules find in a tree, or with no arcs."""
    copy = sentence.copy()
    copy.comments = comments
    copy.empty_nodes.clear()
    for word in copy:
        word.head, word.deprel, word.deps = None, "_", "_"
    for word, found in zip(copy, to_dependencies(tree) if tree else (), strict=False):
        word.upos, word.xpos = found.upos, found.xpos
        word.head, word.deprel = found.head, found.deprel
    return copy


def _comments(lines: list[str]) -> str:
    return "".join(f"# {line}".rstrip() + "\n" for line in lines)


def _located(sentence: Sentence, cause: str, kind: type[InputError] = InputError) -> InputError:
    if sentence.line is None:
        return sentence.error(cause, kind=kind)
    return kind(cause, sentence.source, sentence.line)


def _warn(sentence: Sentence, message: str) -> None:
    warn(str(_located(sentence, message)))


def parse_with_grammar(
    grammar: Grammar | TreeParser | Formalism,
    question: Question,
    paths: Sequence[PathLike],
    output: PathLike | None,
    *,
    text: str | None = None,
    form: str | None = None,
    encoding: str | None = None,
    text_column: str | None = None,
    id_column: str | None = None,
    jobs: int = 1,
    resume: bool = False,
    path: str | None = None,
) -> Report:
    """Do what ``depparse grammar parse`` does. Raw text goes through the bundled tokenizer.

    `path` is the file that the grammar came from, unless it is the bundled one.
    """
    plain = "text" if isinstance(grammar, TreeParser) else "tokens"
    own_words = (
        isinstance(grammar, TreeParser) and grammar.info.get("splitting") == splitting.SCHEME
    )
    conll = question.format != "brackets"
    answers.check_options(
        grammar, question.algorithm, conll=conll, derivations=question.derivations
    )
    if isinstance(grammar, TreeParser) and question.needs_rules:
        grammar = rules_of(grammar)
    answering = _Answering(grammar, question, id_column is not None and not conll)
    job = Job(
        answering,
        form or "auto",
        _english,
        encoding,
        block_words=_BLOCK_WORDS,
        suffix=".trees" if question.format == "brackets" else f".{question.format}",
        identity=answering.identity,
        text_column=text_column,
        id_column=id_column,
        plain=plain,
        resplit=splitting.resplit if own_words else None,
        escaped=not conll,  # so that the parses can be scored against those trees
    )
    return run(job, paths, output, text=text, jobs=jobs, resume=resume, model=path or BUNDLED)


@cache
def _english() -> Parser:
    return load()


def rules_for(path: str, output: str | None, encoding: str | None) -> Grammar:
    """Open the rules from which `output` is to be made."""
    output_format(output, None, ["rules"], flag="")
    check_output(output, [path])
    return rules_of(load_grammar(path, encoding))


def token_lines(
    paths: Sequence[str], output: str | None, encoding: str | None
) -> Iterator[list[str]]:
    """Yield the words of each line, from files and folders or else from standard input."""
    inputs = list_inputs(paths)
    check_output(output, inputs)
    for each in inputs:
        opened = detect(each.source, encoding)
        if opened.kind not in ("text", "empty"):
            raise opened.refusal("give one sentence a line, with spaces between its words")
        for number, line in opened.lines:
            try:
                yield from filter(None, [checked_sentence(line)])
            except InputError as error:
                raise type(error)(error.cause, each.name, number) from None
