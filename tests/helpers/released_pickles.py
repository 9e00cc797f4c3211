"""An object of each public class, and a question that it must answer alike in every release.

Run as a program, with a release on the path, this wrote that release's
tests/fixtures/format-*/pickles/. Each folder's answers.json names the cases that it has.
"""

import gzip
import io
import json
import operator
import os
import pickle
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
from sklearn.linear_model import LogisticRegression
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline

import depparse
from depparse import (
    comparison,
    constituency,
    constraints,
    corpus,
    evaluation,
    extraction,
    formalisms,
    heads,
    semantics,
)
from depparse.transitions import Configuration

ROOT = Path(os.path.relpath(Path(__file__).parents[2]))  # sentences record the path that they had
STORED = ROOT / "tests/fixtures/format-1"
STORED_2 = ROOT / "tests/fixtures/format-2"
PACKAGES = ["depparse"] + [
    f"depparse.{name}"
    for name in (
        *("decoders", "transitions", "constraints", "evaluation", "comparison"),
        *("render", "corpus", "extraction", "heads", "constituency", "formalisms", "semantics"),
    )
]
WORDS = ["The", "dog", "saw", "a", "cat", "."]
TUPLES = [
    ("eat", "cake", "with", "fork"),
    ("eat", "cake", "with", "icing"),
    ("buy", "share", "of", "firm"),
    ("put", "book", "on", "shelf"),
]
RULES = "S -> S S [0.3] | A [0.2] | 'a' [0.5]\nA -> 'a' 'b' 'a' [0.9] | [0.1]"


def sample(count=4):
    return list(depparse.read(ROOT / "data/sample.conllu"))[:count]


def trees():
    return list(depparse.read_trees(ROOT / "data/sample.mrg"))[:3]


def linear():
    return depparse.load(STORED / "linear.depparse")


def pairs():
    """The first word of each sentence with its second, and with its third."""
    found = []
    for sentence in sample():
        text, spans, end = sentence.text, [], 0
        for word in sentence.words[:3]:
            start = text.index(word.form, end)
            end = start + len(word.form)
            spans.append(extraction.Entity(start, end, "thing"))
        for other in spans[1:]:
            found.append(extraction.EntityPair(text, spans[0], other, sentences=(sentence,)))
    return found


def rounded(values):
    return np.round(values, 4).tolist()


def parses(parser):
    found = [parser.parse([WORDS], decoder=name)[0] for name in ("mst", "eisner", "arc-eager")]
    words = [[word.form for word in each] for each in parser.tokenize("The dog saw a cat.")]
    return [words, [[(word.upos, word.head, word.deprel) for word in each] for each in found]]


def answers(grammar):
    best = [
        [str(parse.tree) for parse in grammar.best("a b a", algorithm=name)]
        for name in ("cky", "earley")
    ]
    return [str(grammar), best, rounded(grammar.inside("a a")), str(grammar.count("a"))]


def grammar(*, used=False):
    made = constituency.Grammar.from_string(RULES)
    if used:  # which fills its caches
        answers(made)
    return made


def configuration():
    made = Configuration(WORDS)
    made.apply("SHIFT")
    return made


def values():
    scores, gold = evaluation.evaluate(sample(), sample()), sample(2)
    return [
        *gold,
        gold[0][0],
        depparse.MultiwordToken(1, 2, "du"),
        depparse.EmptyNode(1, 1, ("_",) * 9),
        trees()[0],
        scores["LAS"],
        evaluation.Difference(1.0, 0.5, 1.5, 0.01),
        corpus.Report(2, 9),
        extraction.AttachmentScore(4, 3, 2, 1),
        pairs()[0].first,
        extraction.shortest_path(gold[0], 1, 3),
        constituency.Terminal("a"),
        grammar().rules[2],
        constituency.Parse(trees()[0], -2.5),
        depparse.InputError("no verb", "a.txt", 3),
        depparse.LimitError("too long"),
        constituency.NoParseError("no parse"),
    ]


def public_names():
    modules = map(import_module, PACKAGES)
    return {f"{m.__name__}:{name}": getattr(m, name) for m in modules for name in m.__all__}


def misnamed(found):
    present = public_names()
    return [name for name, value in found.items() if value is not present[name]]


def attacher(kind, **options):
    return (
        lambda: getattr(extraction, f"{kind}Attacher")(**options).fit(TUPLES, list("VNNV")),
        lambda fitted: [rounded(fitted.predict_proba(TUPLES)), fitted.predict(TUPLES).tolist()],
    )


def kernel(kind):
    return (
        lambda: getattr(extraction, f"{kind}Kernel")().fit(pairs()),
        lambda fitted: rounded(fitted.transform(pairs()[:2])),
    )


def used(make, ask):
    """The case of an object that has answered once, and so holds whatever it caches."""

    def make_used():
        made = make()
        ask(made)
        return made

    return make_used, ask


def walked(sentence):
    phrases = [phrase.text for phrase in sentence.noun_phrases()]
    return [str(sentence), phrases, [word.form for word in sentence.children(sentence.root)]]


def matches(pattern):
    return [
        [word.form for word in match.words] for each in sample() for match in pattern.find(each)
    ]


def facts(found):
    return [
        [*map(str, (t.subject, t.relation, t.object)), t.status, t.context, t.rule, t.subject.start]
        for t in found
    ]


def all_triples(rules=None):
    rules = extraction.RULES if rules is None else rules
    return [triple for each in sample(8) for triple in extraction.triples(each, rules)]


def formalism(name, words):
    return used(
        lambda: constituency.load(ROOT / "data/grammars" / name),
        lambda grammar: [grammar.count(words), str(grammar.parse(words))],
    )


def analysis(name, words):
    return (
        lambda: constituency.load(ROOT / "data/grammars" / name).parse(words),
        lambda tree: [
            isinstance(tree, formalisms.Analysis),
            *map(str, (tree, tree.meaning, tree.derivation)),
        ],
    )


def plus_sentence():
    text = "# global.columns = ID FORM HEAD DEPREL MY:NOTE\n1\tGo\t0\troot\tloud\n\n"
    return next(depparse.read(io.StringIO(text)))


def meanings():
    sentences = list(depparse.read(ROOT / "tests/fixtures/meanings.conllu"))
    return [semantics.meaning(sentence) for sentence in sentences[::6]]


FORMALISMS = {
    "feature": ("dogs.fcfg", "every dog sees Kim"),
    "categorial": ("cooks.lex", "Kim cooks the fish"),
    "adjoining": ("adverbs.tag", "Kim really likes Sandy"),
    "substitution": ("idioms.tsg", "Kim kicked the bucket"),
}
#: By name: how to make the object, and what to ask of it.
CASES = {
    "public-names": (public_names, misnamed),
    "values": (values, lambda found: [str(each) for each in found]),
    "parser": (lambda: depparse.train(sample(), epochs=1), parses),
    "bundled-parser": (depparse.load, lambda parser: parser.parse([WORDS])[0].heads()),
    "parser-with-estimator": (
        lambda: depparse.train(sample(), epochs=1, classifier=KNeighborsClassifier(1)),
        parses,
    ),
    "constraints": (
        lambda: [constraints.Require(1, 0), constraints.Forbid(2, 1)],
        lambda given: linear().parse([WORDS], decoder="mst", constraints=given)[0].heads(),
    ),
    "grammar": (grammar, answers),
    "used-grammar": (lambda: grammar(used=True), answers),
    "chart": (
        lambda: grammar().chart("a a"),
        lambda chart: [str(chart), rounded(chart.posterior("S", 0, 1))],
    ),
    "reestimation": (
        lambda: constituency.reestimate(grammar(), ["a a", "a b a"], iterations=1),
        lambda result: [rounded(result.log_likelihoods), rounded(result.grammar.inside("a"))],
    ),
    "semiring": (
        lambda: constituency.Semiring(0, 1, operator.add, operator.mul),
        lambda semiring: constituency.Grammar.from_string("N -> N N | 'a'").total(
            "a a a a", semiring, lambda rule: 1
        ),
    ),
    "tree-parser": (
        lambda: constituency.load(STORED / "plain.grammar"),
        lambda parser: str(parser.parse(WORDS)),
    ),
    "head-rules": (heads.load_rules, lambda rules: str(heads.lexicalize(trees()[0], rules))),
    "configuration": (configuration, lambda now: [now.stack, now.buffer, sorted(now.legal)]),
    "evaluation": (lambda: evaluation.evaluate(sample(), sample()), lambda e: e.to_dict()),
    "brackets": (lambda: evaluation.evaluate_brackets(trees(), trees()), lambda b: b.to_dict()),
    "bracket-settings": (
        lambda: evaluation.BracketSettings(labeled=False),
        lambda settings: evaluation.evaluate_brackets(trees(), trees(), settings).f1,
    ),
    "comparison": (
        lambda: comparison.compare(sample(), linear(), samples=100),
        lambda found: [found.to_dict()["decoders"], "mst" in str(found), "<svg" in found.html()],
    ),
    "path-finder": (
        lambda: extraction.PathFinder(sample(1)[0], collapsed=True),
        lambda finder: str(finder.path(1, 3)),
    ),
    "pair": (lambda: pairs()[1], lambda pair: [pair.text, pair.second.end, len(pair.sentences)]),
    "scikit-learn-pipeline": (
        lambda: make_pipeline(extraction.PathFeatures(), LogisticRegression()).fit(
            pairs(), [0, 1] * 4
        ),
        lambda fitted: rounded(fitted.predict_proba(pairs())),
    ),
    **{
        f"{kind}-kernel".lower(): kernel(kind)
        for kind in ("ShortestPath", "CosinePath", "EditPath")
    },
    **{
        f"{kind}-attacher".lower(): attacher(kind)
        for kind in ("Backoff", "Lookup", "Neighbor", "Stacked")
    },
    "decisionlist-attacher": attacher("DecisionList", rules={"on": "V"}),
    "neural-parser": used(lambda: depparse.load(STORED_2 / "neural.depparse"), parses),
    "language-parser": (lambda: depparse.load("de"), lambda parser: parser.info["language"]),
    "span-parser": used(
        lambda: constituency.load(STORED_2 / "neural.grammar"),
        lambda parser: parser.parse(WORDS).words(),
    ),
    "walked-sentence": used(lambda: sample(1)[0], walked),
    "plus-sentence": (plus_sentence, str),
    "phrases": (
        lambda: sample(1)[0].noun_phrases(),
        lambda phrases: [[each.text, each.head.id, each.start, each.end] for each in phrases],
    ),
    "pattern": used(lambda: extraction.Pattern("{upos:VERB}=v >nsubj {}=s !>obj {}"), matches),
    "matches": (
        lambda: extraction.Pattern("{}=v >/nsubj.*/ {}=s").find(sample(1)[0]),
        lambda found: [[match["v"].form, match["s"].form, match.word.id] for match in found],
    ),
    "triples": (all_triples, facts),
    "triple-rules": used(
        lambda: [extraction.Rule("acts", "{}=relation >nsubj {}=subject >obj {}=object")],
        lambda rules: facts(all_triples(rules)),
    ),
    "meanings": used(meanings, lambda found: [[m.to_fol(), str(m), m.to_dict()] for m in found]),
    **{f"{kind}-grammar": formalism(*case) for kind, case in FORMALISMS.items()},
    **{f"{kind}-analysis": analysis(*case) for kind, case in FORMALISMS.items()},
}

if __name__ == "__main__":
    folder, expected = Path(sys.argv[1]), {}
    for name, (make, ask) in CASES.items():
        pickled = pickle.dumps(make(), protocol=4)
        (folder / f"{name}.pickle.gz").write_bytes(gzip.compress(pickled, mtime=0))
        expected[name] = ask(pickle.loads(pickled))
    lines = [f"{json.dumps(name)}: {json.dumps(answer)}" for name, answer in expected.items()]
    (folder / "answers.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
