import pytest

import depparse
from depparse.extraction import triples

spacy = pytest.importorskip("spacy")


def test_a_docs_trees_and_entities_come_over():
    nlp = spacy.blank("en")
    ruler = nlp.add_pipe("entity_ruler")
    ruler.add_patterns(
        [{"label": "PER", "pattern": "Ann Lee"}, {"label": "FILM", "pattern": "Go! It Rains"}]
    )
    nlp.add_pipe("depparse")
    doc = nlp(" Ann Lee  slept.\n\nShe saw Go! It Rains today.")
    assert [each.text for each in doc.ents] == ["Ann Lee", "Go! It Rains"]
    first, second = sentences = depparse.from_spacy(doc)
    assert [(e.text, e.type) for s in sentences for e in s.entities] == [
        (each.text, each.label_) for each in doc.ents
    ]
    assert all(doc.text[w.start : w.end] == w.form for s in sentences for w in s)
    assert (first.text, first.root.form) == ("Ann Lee slept.", "slept")
    subject = triples(second, coreferences=[[(1, 8), (18, 21)]])[0].arguments[0]
    assert (subject.text, subject.type) == ("Ann Lee", "PER")


def test_a_doc_without_trees_can_be_parsed_with_its_entities():
    doc = spacy.blank("en")("Ann joined Acme")
    doc.ents = [spacy.tokens.Span(doc, 2, 3, "ORG")]
    [sentence] = depparse.load().parse(depparse.from_spacy(doc))
    assert [(each.text, each.head.deprel) for each in sentence.entities] == [("Acme", "obj")]
    assert depparse.from_spacy(spacy.blank("en")(" ")) == []
    with pytest.raises(depparse.InputError, match="one spaCy Doc"):
        depparse.from_spacy("Ann")


def test_sentences_are_joined_over_an_entity_and_other_labels_get_a_warning():
    doc = spacy.tokens.Doc(
        spacy.blank("en").vocab,
        words=["See", "Go", "Rains"],
        heads=[0, 0, 2],
        deps=["ROOT", "dobj", "ROOT"],
        ents=["O", "B-FILM", "I-FILM"],
    )
    with pytest.warns(depparse.DepparseWarning, match="not Universal Dependencies"):
        [sentence] = depparse.from_spacy(doc)
    assert (sentence.heads(), sentence.entities[0].text) == ([-1, 0, 1, 1], "Go Rains")
