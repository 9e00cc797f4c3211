"""Feature grammars and CCG against NLTK, and CCG against a treebank.

Usage: python benchmarks/formalisms.py [speed] [agreement] [gold]
"""

import re
import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from inspect import signature
from typing import Any

from common import DATA, ROOT, best_time, need, print_markdown, use_one_core
from nltk.ccg import chart, lexicon
from nltk.grammar import FeatureGrammar as TheirGrammar
from nltk.parse.featurechart import FeatureChartParser

from depparse.formalisms import CategorialGrammar, FeatureGrammar

sys.path.append(str(ROOT / "tests/helpers"))
from ccg_treebank import gold_derivations, replay
from nltk_peers import compare_feature_grammar, compare_lexicon

# Some versions of NLTK give up after five seconds, unless they are told not to.
_PATIENT = {"max_time": None} if "max_time" in signature(chart.CCGChartParser).parameters else {}

#: Attachment and agreement with no meanings, so that NLTK's chart is packed too.
AGREEMENT = """
S -> NP[NUM=?n] VP[NUM=?n]
NP[NUM=?n] -> Det[NUM=?n] N[NUM=?n] | NP[NUM=?n] PP
VP[NUM=?n] -> V[NUM=?n] NP | VP[NUM=?n] PP
PP -> P NP
NP[NUM=sg] -> 'Kim'
V[NUM=sg] -> 'sees'
Det[NUM=sg] -> 'a'
N[NUM=sg] -> 'dog' | 'park'
P -> 'in'
"""


def workloads() -> Iterator[tuple[str, Any, list[str], Callable[[], object], Callable[[], object]]]:
    dogs, cooks = (
        (ROOT / "data/grammars" / n).read_text("utf-8") for n in ("dogs.fcfg", "cooks.lex")
    )

    def features(text: str, phrases: int) -> tuple[Any, Any, list[str]]:
        theirs = FeatureChartParser(TheirGrammar.fromstring(text), **_PATIENT)
        return FeatureGrammar(text), theirs, ("Kim sees a dog" + " in a park" * phrases).split()

    def ccg(text: str, phrases: int) -> tuple[Any, Any, list[str]]:
        known = lexicon.fromstring(text, "{" in text)
        theirs = chart.CCGChartParser(known, chart.DefaultRuleSet, **_PATIENT)
        words = ("Kim eats the fish" + " in the pan" * phrases).split()
        return CategorialGrammar(text), theirs, words

    def counted(name: str, ours: Any, theirs: Any, words: list[str]) -> Any:
        fill = getattr(theirs, "chart_parse", theirs.parse)  # the CCG parser's trees are lazy
        return name, ours, words, lambda: ours.count(words), lambda: fill(words)

    def listed(name: str, ours: Any, theirs: Any, words: list[str]) -> Any:
        def meanings() -> object:
            return [parse.tree.meaning for parse in ours.parses(words)]

        return name, ours, words, meanings, lambda: list(theirs.parse(words))

    yield counted("Features with no meanings, counted", *features(AGREEMENT, 12))
    yield counted("`dogs.fcfg`, counted", *features(dogs, 5))
    yield listed("`dogs.fcfg`, every meaning", *features(dogs, 4))
    yield counted("`cooks.lex`, counted", *ccg(re.sub(r"\{.*", "", cooks), 12))
    yield listed("`cooks.lex`, every meaning", *ccg(cooks, 2))


def speed() -> None:
    use_one_core()
    rows = []
    for name, grammar, words, ours, theirs in workloads():
        mine, peer = 1000 * best_time(ours), 1000 * best_time(theirs, 1)
        rows.append([name, len(words), f"{grammar.count(words):,}", mine, peer, peer / mine])
    print_markdown(
        ["grammar and task", "words", "parses", "ms", "NLTK's ms", "times as fast"], rows
    )


def agreement() -> None:
    folder, rows = need(DATA / "nltk-grammars"), []
    # Neither NLTK nor depparse reads chat80.fcfg, which is in an older notation for logic.
    grammars = [path for path in folder.glob("*/*.fcfg") if path.stem != "chat80"]
    results = [
        (bool(theirs), ours == theirs)
        for path in sorted(grammars)
        for _, ours, theirs in compare_feature_grammar(path.read_text("utf-8"), 40)
    ]
    rows.append(
        ["Feature grammars", len(grammars), len(results), *map(sum, zip(*results, strict=True))]
    )
    lexicons = sorted(folder.glob("ccg/*.lex"))
    results = [
        (bool(theirs), set(ours) == theirs)
        for path in lexicons
        for _, ours, theirs in compare_lexicon(path.read_text("utf-8"), 60, 6)
    ]
    rows.append(
        ["CCG lexicons", len(lexicons), len(results), *map(sum, zip(*results, strict=True))]
    )
    print_markdown(["kind", "files", "strings", "that NLTK accepts", "same readings"], rows)


def gold() -> None:
    steps: Counter[str] = Counter()
    found = []
    for language in ("en", "de"):
        for derivation in gold_derivations(need(DATA / f"ccg/{language}-dev.parse.tags")):
            rules, same = replay(derivation)
            steps.update(rules)
            found.append(same)
    print_markdown(["rule", "steps"], steps.most_common())
    print(f"\nThe gold meaning is among the parses of {sum(found)} of {len(found)} sentences.")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    parts = {"speed": speed, "agreement": agreement, "gold": gold}
    if not parts.keys() >= set(sys.argv[1:]):
        raise SystemExit(__doc__)
    for part in sys.argv[1:] or parts:
        parts[part]()
        print()
