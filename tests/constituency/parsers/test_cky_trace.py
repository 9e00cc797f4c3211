import math
import re

import pytest
from random_grammars import random_grammar, sentences

from depparse import LimitError
from depparse.constituency import Grammar
from depparse.constituency.cfg.grammar import weighting_of
from depparse.constituency.parsers import cky_trace


def traced(ask, words):
    lines = []
    ask(words, trace=lines.append)
    return [" ".join(line.split()) for line in lines]


def test_the_textbooks_cell(data):
    lines = traced(Grammar.read(data / "grammars/fish.pcfg").parse, "fish people fish tanks")
    cell = lines[lines.index("cell 0-2: fish people") + 1 : lines.index("cell 1-3: people fish")]
    assert cell == [
        "NP 0.0049 NP -> NP NP, split at 1: 0.1 * 0.14 * 0.35 = 0.0049",
        "VP 0.105 VP -> V NP, split at 1: 0.5 * 0.6 * 0.35 = 0.105",
        "S 0.0105 S -> VP: 0.1 * 0.105 = 0.0105",
        "or S -> NP VP, split at 1: 0.9 * 0.14 * 0.01 = 0.00126",
    ]


def test_long_rules_stay_whole_and_sums_list_their_terms(data):
    grammar, words = Grammar.read(data / "grammars/rods.pcfg"), "people fish tanks with rods"
    way = "VP -> V NP PP, split at 2 and 3: 0.4 * 0.6 * 0.14 * 0.07 = 0.002352"
    assert f"VP 0.002352 {way}" in traced(grammar.parse, words)
    lines = traced(grammar.inside, words)
    assert lines[lines.index(f"VP 0.0030576 {way}") + 1].startswith("plus VP -> V NP, split at 2")


def test_a_grammar_without_weights_shows_none():
    grammar = Grammar.from_string("S -> 'if' A 'then' A | A\nA -> 'a' | S")
    lines = traced(grammar.parse, "if a then a")
    assert lines[:4] == ["cell 0-1: if", "(empty)", "cell 1-2: a", "A A -> 'a'"]
    assert "S S -> 'if' A 'then' A, split at 1 and 2 and 3" in lines


def test_first_ways_lead_to_the_parse_and_multiply_to_their_entries():
    parsed = 0
    for seed in range(15):
        grammar = random_grammar(seed)
        weighting = weighting_of(grammar)
        for words in sentences(3)[1:]:
            trace = weighting.trace(weighting.cky(words, summing=False), summing=False)
            entries = {}
            for cell in trace.cells(1000).values():
                for entry in cell:
                    assert all(part in entries for part in entry.ways[0].parts)
                    factors = entry.ways[0].text.rpartition(": ")[2].partition(" = ")[0]
                    product = math.prod(map(float, re.split(r" \* ", factors)))
                    assert product == pytest.approx(float(entry.value), rel=1e-3)
                    entries[entry.place] = entry
            for tree, _ in grammar.best(words):
                places = [(grammar.start, 0, len(words))]
                for place in places:
                    places += entries[place].ways[0].parts
                spans = [
                    (node.label, start, end) for node, start, end in tree.spans() if start < end
                ]
                assert sorted(places) == sorted(spans)
                parsed += 1
    assert parsed > 40


def test_a_huge_chart_is_refused(data, monkeypatch):
    monkeypatch.setattr(cky_trace, "MAX_TRACED_ENTRIES", 5)
    with pytest.raises(LimitError, match="entries are over the limit"):
        traced(Grammar.read(data / "grammars/fish.pcfg").parse, "fish people")
