"""Sentences as training examples, and the losses and accuracy of a network on them."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.nn import functional

from depparse.models import lemmas
from depparse.models.interface import Relations
from depparse.models.known import TagAnswers, arcs_to_guess
from depparse.models.neural.actions import batch_evidence
from depparse.models.neural.inputs import Inputs, SubwordInputs, Window
from depparse.models.neural.model import EVIDENCE
from depparse.models.neural.outputs import Tagset
from depparse.models.neural.training.encoders import encode_words, pad_words
from depparse.models.neural.training.fitting import IGNORED, length_batches
from depparse.models.neural.training.network import Inner, Network, Scores
from depparse.sentence import Sentence
from depparse.support.types import Bools, Floats, Ints
from depparse.transitions.actions import Actions
from depparse.transitions.oracles import harmless_actions, static_derivation
from depparse.transitions.partial import PartialTree, complete, known_trees, projectivize_known


class Example(NamedTuple):
    """A sentence with its right answers."""

    forms: list[str]
    #: A row for each word: tag, lemma script, head, label. What is unknown is `IGNORED`.
    answers: Ints
    #: A row for each arc-eager step: action, legal moves, and the word in each place.
    steps: Ints
    #: Which of a multilingual model's corpora it is from.
    corpus: int = 0
    #: In place of `steps`, for a tree that is known in part: its projective heads, and the action
    #: that attaches each word.
    partial: tuple[NDArray[np.int64], NDArray[np.int64]] | None = None
    #: A row for each word, for a task that also teaches what the teacher's encoder made of it.
    hints: Tensor | None = None


class Batch(NamedTuple):
    """Passages, each of one or more sentences that the encoder reads in one run."""

    passages: list[list[Example]]
    learn_trees: bool
    learn_breaks: bool


#: The batches whose gradients make one update.
Step = list[Batch]


def cut_passages(
    examples: list[Example], shares: Sequence[float], random: np.random.Generator
) -> list[list[Example]]:
    """Cut a treebank into runs of 1, 2, 3… sentences, in the given shares."""
    ends = np.cumsum(random.choice(len(shares), len(examples), p=shares) + 1).tolist()
    spans = zip([0, *ends], ends, strict=False)
    return [examples[start:end] for start, end in spans if start < len(examples)]


class Task:
    """What the network is to learn: the vocabularies, and how answers are scored.

    Where several answers agree with what is given, the network learns to raise their sum.
    """

    def __init__(
        self,
        inputs: Inputs,
        tagsets: Sequence[Tagset],
        gold: Sequence[Sentence],
        device: torch.device,
        known_tags: TagAnswers | None = None,
        *,
        max_lifted: int = 40,
    ) -> None:
        self.inputs, self.tagsets, self.device = inputs, tagsets, device
        self.relations = Relations.of(gold)
        trees = list(map(self._projective, gold))
        trees += arcs_to_guess(trees, self.relations)
        self.actions = Actions.learn(trees, max_lifted=max_lifted)
        self._agreeing = None
        if known_tags is not None and len(known_tags.agreeing):
            self._agreeing = torch.from_numpy(known_tags.agreeing).to(device)
        self._moves = self._tensor(self.actions.moves)

    def examples(
        self,
        sentences: Iterable[Sentence],
        *,
        steps: bool = True,
        corpus: int = 0,
        known_tags: TagAnswers | None = None,
    ) -> list[Example]:
        """Number the answers. `steps` and `known_tags` need the task's own treebank."""
        tagset = self.tagsets[corpus]
        tags = {tag: number for number, tag in enumerate(tagset.tags)}
        scripts = {script: number for number, script in enumerate(tagset.scripts)}
        script = lru_cache(None)(lemmas.script)
        examples, done = [], 0
        for sentence in sentences:
            answers = [
                (
                    tags.get((word.upos, word.xpos, word.feats), IGNORED),
                    scripts.get(script(word.form, word.lemma), IGNORED),
                    IGNORED if word.head is None else word.head,
                    self.relations.index.get(word.deprel, IGNORED),
                )
                for word in sentence
            ]
            table = np.array(answers, np.int32)
            if known_tags is not None:
                own = known_tags.answers[done : done + len(sentence)]
                table[:, 0] = np.where(own < 0, IGNORED, own)
                done += len(sentence)
            rows, partial = np.empty((0, 8), np.int64), None
            if steps:
                tree = self._projective(sentence)
                heads, attaching = np.array(tree.heads, np.int64), self.actions.encode(tree)
                if attaching.min() >= 0:
                    rows = static_derivation(heads, attaching)
                elif heads.max() >= 0:
                    partial = heads, attaching
            forms = [word.form for word in sentence]
            examples.append(Example(forms, table, _places(rows), corpus, partial))
        return examples

    def _projective(self, sentence: Sentence) -> PartialTree:
        (tree,) = known_trees([sentence], labelled="_" not in self.relations.index)
        return projectivize_known(tree)

    def loss(self, network: Network, batch: Batch) -> Tensor:
        """The summed negative log-likelihood of a batch's answers."""
        words = self._encode(network, batch.passages)
        loss = torch.zeros((), device=self.device)
        if batch.learn_breaks:
            loss = loss + self._break_loss(network, words, batch.passages)
        if batch.learn_trees:
            examples = [example for passage in batch.passages for example in passage]
            scores, inner, answers, cells = self._score(network, words, examples)
            tags, scripts, arcs, labels = self._word_scores(network, scores, cells, answers[:, 2])
            terms = [(1.0, arcs, answers[:, 2]), (1.0, labels, answers[:, 3])]
            loss = loss + self._inner_loss(network, inner, examples, answers, cells)
            for rows, own_tags, own_scripts in self._tagging(network, examples, tags, scripts):
                whole_tags = answers[rows, 0]
                if self._agreeing is not None:
                    row = whole_tags - own_tags.shape[1]
                    in_part = row >= 0
                    agreeing = self._agreeing[row[in_part]]
                    loss = loss + 0.7 * _loss_of_any(own_tags[in_part].float(), agreeing)
                    whole_tags = whole_tags.masked_fill(in_part, IGNORED)
                terms += [(0.7, own_tags, whole_tags), (0.3, own_scripts, answers[rows, 1])]
            for weight, logits, right in terms:
                loss = loss + weight * functional.cross_entropy(
                    logits.float(), right, reduction="sum"
                )
            if any(len(example.steps) or example.partial for example in examples):
                loss = loss + 0.3 * self._action_loss(network, scores, examples)
        return loss

    def use_classes(self, relations: Relations, actions: Actions) -> None:
        """Replace the treebank's labels and actions with sets that include them."""
        self.relations, self.actions = relations, actions
        self._moves = self._tensor(actions.moves)

    def dev_scores(self, network: Network, dev: Sequence[Example]) -> str:
        """A quick measure of progress, with no decoder."""
        batches = self.batches([[example] for example in dev], 1000, np.random.default_rng(0))
        right = np.sum([self._correct(network, [each for (each,) in b]) for b in batches], axis=0)
        tags, uas, las = 100 * right / sum(len(example.forms) for example in dev)
        return f"best head for each word: tags {tags:.2f}, UAS {uas:.2f}, LAS {las:.2f}"

    def batches(
        self, passages: list[list[Example]], words: int, random: np.random.Generator
    ) -> list[list[list[Example]]]:
        """Group passages into batches of about `words` that need little padding."""
        lengths = [sum(len(example.forms) for example in passage) for passage in passages]
        widths = None
        if isinstance(self.inputs, SubwordInputs):
            widths = [len(self._windows(passage)[0].ids) for passage in passages]
        return length_batches(passages, lengths, words, random, widths)

    def _tagging(
        self, network: Network, examples: list[Example], tags: Tensor, scripts: Tensor
    ) -> Iterator[tuple[Tensor | slice, Tensor, Tensor]]:
        """For each tagset: the rows of its words, and their scores for its tags and scripts."""
        yield slice(None), tags, scripts

    def _inner_loss(
        self,
        network: Network,
        inner: Inner,
        examples: list[Example],
        answers: Tensor,
        cells: Tensor,
    ) -> Tensor | float:
        if inner.draft is None:
            return 0.0
        arcs = inner.draft[cells[:, 0], cells[:, 1] + 1].float()
        return 0.3 * functional.cross_entropy(arcs, answers[:, 2], reduction="sum")

    def _windows(self, passage: list[Example]) -> list[Window]:
        return self.inputs.windows([form for example in passage for form in example.forms])

    def _correct(self, network: Network, examples: list[Example]) -> Ints:
        """Count right tags, heads and labelled heads, where each word takes its best head."""
        words = self._encode(network, [[example] for example in examples])
        scores, _, answers, cells = self._score(network, words, examples)
        tags, scripts, arcs, labels = self._word_scores(network, scores, cells, answers[:, 2])
        attached = arcs.argmax(1) == answers[:, 2]
        tagging = self._tagging(network, examples, tags, scripts)
        tagged = torch.cat([own.argmax(1) == answers[rows, 0] for rows, own, _ in tagging])
        right = tagged, attached, attached & (labels.argmax(1) == answers[:, 3])
        return np.array([int(each.sum()) for each in right])

    def _tensor(self, values: Ints | Sequence[int]) -> Tensor:
        return torch.as_tensor(np.array(values, np.int64), device=self.device)

    def _encode(self, network: Network, passages: list[list[Example]]) -> Tensor:
        """Return one state for each word of the passages, in order and without padding."""
        windows = [window for passage in passages for window in self._windows(passage)]
        return encode_words(network.encoder, windows, self.device)

    def _score(
        self, network: Network, words: Tensor, examples: list[Example]
    ) -> tuple[Scores, Inner, Tensor, Tensor]:
        padded, lengths, cells = pad_words(words, [len(example.forms) for example in examples])
        answers = self._tensor(np.concatenate([example.answers for example in examples]))
        return *network.heads.with_inner(padded, lengths), answers, cells

    @staticmethod
    def _word_scores(
        network: Network, scores: Scores, cells: Tensor, heads: Tensor
    ) -> tuple[Tensor, Tensor, Tensor, Tensor]:
        """Each word's scores for its tag, its script, its head, and its label under `heads`.

        Where a head is unknown, the label is that under the word's best head.
        """
        sentence, column = cells.unbind(1)

        def pick(values: Tensor, position: Tensor) -> Tensor:
            return values.flatten(0, 1).index_select(0, sentence * values.shape[1] + position)

        head, dependent = scores.pairs.unbind(2)
        tags, scripts = pick(scores.tags, column), pick(scores.scripts, column)
        arcs = pick(scores.arcs.transpose(1, 2), column + 1)
        heads = torch.where(heads == IGNORED, arcs.argmax(1), heads)
        labels = network.label_scores(pick(head, heads), pick(dependent, column + 1))
        return tags, scripts, arcs, labels

    def _action_loss(self, network: Network, scores: Scores, examples: list[Example]) -> Tensor:
        arcs = scores.arcs.detach()
        each_steps, harmless = [example.steps for example in examples], []
        for number, example in enumerate(examples):
            if example.partial:
                size = len(example.forms) + 1
                own = arcs[number, :size, :size].cpu().numpy()
                each_steps[number], actions = self._likely_steps(*example.partial, own)
                harmless.append(actions)
        steps = np.concatenate(each_steps).astype(np.int64)
        sentence = np.repeat(np.arange(len(examples)), list(map(len, each_steps)))
        words = steps[:, 2:]
        evidence = np.empty((len(steps), EVIDENCE), np.float32)
        probability = arcs.exp().contiguous().cpu().numpy()
        batch_evidence.compiled(probability, np.column_stack([sentence, words[:, :2]]), evidence)
        logits = network.action_scores(
            scores.places.flatten(0, 1),
            self._tensor(
                np.where(words < 0, -1, words + sentence[:, None] * scores.places.shape[1])
            ),
            torch.from_numpy(evidence).to(self.device),
        )
        illegal = self._tensor(steps[:, 1:2]) >> self._moves & 1 == 0
        logits = logits.float().masked_fill(illegal, -1e4)
        loss = functional.cross_entropy(logits, self._tensor(steps[:, 0]), reduction="sum")
        if harmless:
            in_part = self._tensor(np.flatnonzero(steps[:, 0] == IGNORED))
            right = torch.from_numpy(np.concatenate(harmless)).to(self.device)
            loss = loss + _loss_of_any(logits[in_part], right)
        return loss

    def _likely_steps(
        self, heads: NDArray[np.int64], attaching: NDArray[np.int64], arcs: Floats
    ) -> tuple[Ints, Bools]:
        """Return the steps to the likeliest tree that has the known heads, with no one action.

        Beside them, ``[step, action]`` says which actions lose none of the known arcs.
        """
        tree = complete(heads, arcs, projective=True)
        rows = static_derivation(tree, self.actions.first_attaching(tree))
        harmless = harmless_actions(rows[:, 0].copy(), self.actions.moves, heads, attaching)
        rows[:, 0] = IGNORED
        return _places(rows), harmless

    def _break_loss(self, network: Network, words: Tensor, passages: list[list[Example]]) -> Tensor:
        ends = [np.cumsum([len(example.forms) for example in passage]) for passage in passages]
        padded, lengths, _ = pad_words(words, [end[-1] for end in ends])
        odds = network.breaks(padded, lengths).float()
        right = np.zeros(odds.shape, np.float32)
        for row, end in zip(right, ends, strict=True):
            row[end - 1] = 1
        inner = torch.arange(odds.shape[1], device=self.device) < lengths[:, None] - 1
        target = torch.from_numpy(right).to(self.device)
        return 2 * functional.binary_cross_entropy_with_logits(
            odds[inner], target[inner], reduction="sum"
        )


def _places(derivation: Ints) -> Ints:
    """Keep of each step its action, its legal moves, and the top, front, below and following."""
    return derivation[:, [0, 1, 2, 5, 3, 6]].astype(np.int16)


def _loss_of_any(logits: Tensor, right: Tensor) -> Tensor:
    """The summed negative log-probability that the class is one of a row's `right` ones."""
    return (logits.logsumexp(1) - logits.masked_fill(~right, -torch.inf).logsumexp(1)).sum()
