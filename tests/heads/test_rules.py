import io
from importlib.resources import files

import pytest
from bracket_damage import damaged

from depparse.errors import DepparseError, InputError
from depparse.heads import load_rules


@pytest.mark.parametrize(
    ("parent", "children", "head"),
    [
        ("S", "NP VP .", 1),
        ("VP", "VBZ VBN", 1),  # the order of the list decides, not position
        ("PP", "IN IN NP", 1),
        ("SBAR", "IN IN S", 0),
        ("FRAG", "NP ADJP .", 1),
        ("PRN", "-LRB- NP PP -RRB-", 1),
        ("UNLISTED", "`` A B", 1),
        ("FRAG", ", .", 1),
        ("NP", "NN NNS JJR DT", 2),  # within a step, position decides
        ("NP", "NP POS", 1),
        ("NP", "NP , NP", 0),
        ("NP", "NP NML JJ", 1),
        ("NML", "$ CD", 0),
        ("NX", "CD CD JJ", 1),
        ("NP", "QP RB DT", 1),
        ("NP", "DT PRP ''", 1),
        ("NP", "NN CC NN", 0),
        ("NP", "NN , NN , CC NN", 2),
        ("NP", "NN CC NN CC NN", 2),
        ("S", ", CC VP", 2),
    ],
)
def test_collins(parent, children, head):
    assert load_rules().head(parent, children.split()) == head


def test_table_is_the_published_one(shared):
    rows = [
        [cell.strip() for cell in line.split("|")[1:4]]
        for line in (shared / "worked-examples.md").read_text().splitlines()
        if "| L |" in line or "| R |" in line
    ]
    assert len(rows) == 23
    for parent, side, labels in rows:
        steps = load_rules().steps[parent]
        assert [label for step in steps for label in step.labels] == labels.split()
        assert {step.from_right for step in steps} == {side == "R"}


def test_own_rules():
    rules = load_rules(io.StringIO("%default right\nQP|NP left # DT\n"))
    assert rules.head("NP", ["DT", "#"]) == 1
    assert rules.head("S", ["A", "CC", "B", "."]) == 3


@pytest.mark.parametrize("line", ["NP up NN", "NP", "%punct ,", "%default"])
def test_errors_name_the_line(line):
    with pytest.raises(InputError) as caught:
        load_rules(io.StringIO(f"S left VP\n{line}\n"))
    assert caught.value.line == 2


@pytest.mark.filterwarnings("ignore::depparse.errors.DepparseWarning")
def test_fuzz():
    refused = 0
    for file in damaged((files("depparse.heads") / "collins.rules").read_bytes(), 200):
        try:
            assert load_rules(file).head("NP", ["DT", "CC", "NN"]) in range(3)
        except DepparseError:
            refused += 1
    assert 0 < refused < 200
