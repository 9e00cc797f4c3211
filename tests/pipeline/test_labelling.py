from collections import Counter
from itertools import product

import numpy as np
import pytest
from scripted_model import RELATIONS, ScriptedScorer, heads_of, scripted_parser

from depparse import Sentence, Word
from depparse.constraints import Require
from depparse.decoders.assignment import best_assignment
from depparse.models.interface import Derivation, Relations
from depparse.models.label_rules import WRONG_DEPENDENT, WRONG_TAG
from depparse.pipeline.decoding import DECODERS

RULES = {
    "unique": [["nsubj", "obj"], ["det"]],
    "sides": {"right": ["det"]},
    "tags": {"DET": ["obj"]},
}
SENTENCES = [[f"w{n}", "the", "saw", f"x{n}", "a", "old"][: 2 + n % 5] for n in range(60)]


@pytest.fixture
def parser():
    parser = scripted_parser()
    parser.model.relations = Relations(*RELATIONS.store(), RULES)
    return parser


def is_sound(heads, labels):
    slots = Counter(zip(heads, [label.replace("obj", "nsubj") for label in labels], strict=True))
    return all(count == 1 or label == "amod" for (_, label), count in slots.items()) and not any(
        label == "det" and word > head
        for word, (head, label) in enumerate(zip(heads, labels, strict=True), 1)
    )


def test_assignment_agrees_with_scipy():
    from scipy.optimize import linear_sum_assignment

    rng = np.random.default_rng(0)
    for rows, extra, _ in product(range(1, 6), range(4), range(10)):
        gains = rng.integers(-4, 5, (rows, rows + extra))
        columns = best_assignment(gains.tolist())
        assert len(set(columns)) == rows
        assert gains[range(rows), columns].sum() == gains[linear_sum_assignment(-gains)].sum()


def test_the_labels_are_the_best_sound_ones_by_brute_force(parser):
    changed = 0
    plain = scripted_parser().parse(SENTENCES)
    for forms, sentence, free in zip(SENTENCES, parser.parse(SENTENCES), plain, strict=True):
        heads = heads_of(sentence)
        scores = ScriptedScorer(forms).labels(np.array(heads))[1:]
        scores[[word.upos == "DET" for word in sentence], RELATIONS.index["obj"]] -= WRONG_TAG
        choices = product(*(RELATIONS.on_words if head else ["root"] for head in heads[1:]))
        _, best = max(
            (
                sum(row[RELATIONS.index[label]] for row, label in zip(scores, labels, strict=True)),
                labels,
            )
            for labels in choices
            if is_sound(heads[1:], labels)
        )
        assert tuple(word.deprel for word in sentence) == best
        changed += sentence != free
    assert changed > 20


@pytest.mark.parametrize("decoder", DECODERS)
def test_every_decoder_and_every_ranked_tree_is_sound(parser, decoder, monkeypatch):
    def star(self):
        labels = ["_", "root"] + ["obj"] * (self.size - 2)
        return Derivation(np.array([-1, 0] + [1] * (self.size - 2)), labels, list)

    monkeypatch.setattr(ScriptedScorer, "arc_eager", star)
    trees = parser.parse(SENTENCES, decoder=decoder)
    if decoder == "arc-eager":
        assert all([word.deprel for word in tree].count("obj") == 1 for tree in trees)
        assert trees == [tree for tree, _ in parser.trace(SENTENCES)]
    else:
        trees += [tree for ranked in parser.best(SENTENCES, 4, decoder=decoder) for tree in ranked]
    assert all(is_sound(heads_of(tree)[1:], [word.deprel for word in tree]) for tree in trees)


def test_given_labels_stay_and_the_others_make_way(parser):
    for forms in SENTENCES[3::5]:
        given = Sentence.from_words(forms)
        for word, label in zip(given, ["root", "obj", "obj", "det", "_"], strict=True):
            word.head, word.deprel = int(word.id > 1), label
        [parsed] = parser.parse([given], keep_heads=True)
        assert [word.deprel for word in parsed] == ["root", "obj", "obj", "det", "amod"]
    rules = [Require({2, 3}, head=1, deprel="nsubj")]
    [parsed] = parser.parse(SENTENCES[1:2], constraints=rules)
    assert [word.deprel for word in parsed] == ["root", "nsubj", "nsubj"]


def test_rules_are_learned_and_stored():
    def tree(*dependents):
        words = [Word(1, "v", upos="VERB", head=0, deprel="root")]
        for number, (tag, label) in enumerate(dependents, 2):
            words.append(Word(number, "w", upos=tag, head=1, deprel=label))
        return Sentence(words)

    noun, adverbs = "NOUN", [("ADV", "advmod")] * 2
    treebank = [tree((noun, "nsubj"), (noun, "obj"), *adverbs)] * 400
    treebank += [tree((noun, "csubj:pass")), tree((noun, "nsubj"), (noun, "nsubj:outer"))] * 5
    treebank += [tree((noun, "obj"), (noun, "obj"))]  # a slip
    relations = Relations.load(Relations.of(treebank).store())
    assert relations.rules["unique"] == [["csubj:pass", "nsubj"], ["obj"]]
    assert relations.rules["tags"] == {"ADV": ["nsubj", "obj"], "NOUN": ["advmod"]}
    assert not any(Relations.of(treebank[:20]).rules.values())


def test_a_fixed_expression_counts_with_its_outer_tag():
    def tree(tag, feats, label):
        root = Word(1, "v", upos="VERB", head=0, deprel="root")
        return Sentence([root, Word(2, "at", upos=tag, feats=feats, head=1, deprel=label)])

    treebank = [tree("ADP", "_", "case"), tree("ADP", "ExtPos=ADV|Typo=Yes", "advmod")] * 200
    assert Relations.of(treebank).rules["tags"] == {"ADP": ["advmod"], "ADV": ["case"]}


def test_labels_that_never_stand_above_a_label_are_learned():
    heads_and_labels = [(2, "det"), (3, "nsubj"), (0, "root")]
    words = [Word(n, "w", head=h, deprel=d) for n, (h, d) in enumerate(heads_and_labels, 1)]
    rules = Relations.of([Sentence(words)] * 200).rules
    assert rules["dependents"] == {"det": ["det"]}


@pytest.mark.parametrize(
    ("lead", "expected"), [(WRONG_DEPENDENT - 1, "obj"), (WRONG_DEPENDENT + 1, "amod")]
)
def test_a_label_that_its_dependent_rules_out_stays_only_if_sure(lead, expected, monkeypatch):
    def labels(self, heads):
        scores = np.full((4, len(RELATIONS.names)), -50.0)
        scores[2, [RELATIONS.index["amod"], RELATIONS.index["obj"]]] = lead, 0
        scores[3, RELATIONS.index["nsubj"]] = 0
        return scores

    monkeypatch.setattr(ScriptedScorer, "labels", labels)
    parser = scripted_parser()
    rules = {"unique": [], "sides": {}, "tags": {}, "dependents": {"nsubj": ["amod"]}}
    parser.model.relations = Relations(*RELATIONS.store(), rules)
    chain = Sentence([Word(n, "w", head=n - 1) for n in (1, 2, 3)])
    [parsed] = parser.parse([chain], keep_heads=True)
    assert [word.deprel for word in parsed] == ["root", expected, "nsubj"]
