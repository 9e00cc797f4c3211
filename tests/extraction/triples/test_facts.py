import dataclasses
import io
import pickle
import random
import sys

import networkx
import pytest
from handmade import random_heads, sentence, with_heads

import depparse
from depparse import InputError, MultiwordToken
from depparse.extraction import Entity, Triple, to_graph, triples
from depparse.extraction.triples.selection import further_arguments
from depparse.extraction.triples.structure.facts import Facts

TAGS = {
    "VBD": ("VERB", "Tense=Past|VerbForm=Fin"), "VBZ": ("VERB", "Tense=Pres|VerbForm=Fin"),
    "VBN": ("VERB", "Tense=Past|VerbForm=Part"), "VB": ("VERB", "VerbForm=Inf"),
    "NN": ("NOUN", "Number=Sing"), "NNS": ("NOUN", "Number=Plur"), "NNP": ("PROPN", "Number=Sing"),
    "JJ": ("ADJ", "_"), "IN": ("ADP", "_"), "DT": ("DET", "_"), "CC": ("CCONJ", "_"),
    "MD": ("AUX", "VerbForm=Fin"), "RB": ("ADV", "_"), ",": ("PUNCT", "_"), "PRP": ("PRON", "_"),
}  # fmt: skip


def english(text):
    """As `sentence`, with Penn tags. A form may have its lemma after a colon."""
    made = sentence(text)
    for word in made:
        word.xpos = word.upos.replace("_", "NNP" if word.form.istitle() else "NN")
        word.upos, word.feats = TAGS[word.xpos]
        word.form, _, lemma = word.form.partition(":")
        word.lemma = lemma or word.form
    return made


def shown(triple):
    subject, *rest = triple.arguments
    flags = "not " * triple.negated + "modal " * triple.modal
    return ", ".join(
        [subject.text, flags + triple.predicate, *(f"{a.role}={a.text}" for a in rest)]
    )


@pytest.fixture(scope="module")
def parser():
    return depparse.load()


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        (
            "Acme/3/nsubj:pass was:be/3/aux:pass/MD sold:sell/0/root/VBN by/5/case/IN "
            "Bo/3/obl:agent in/7/case/IN May/3/obl",
            "Bo, sell, obj=Acme, in=May",
        ),
        (
            "Acme/3/nsubj:pass was:be/3/aux:pass/MD sold:sell/0/root/VBN in/5/case/IN May/3/obl",
            "Acme, be sold, in=May",
        ),
        (
            "Acme/5/nsubj is:be/5/cop/MD deeply/5/advmod/RB in/5/case/IN debt/0/root",
            "Acme, be, obj=deeply in debt",
        ),
        ("Bo/2/nsubj shut/0/root/VBD down/2/compound:prt/IN Acme/2/obj", "Bo, shut down, obj=Acme"),
        (
            "Bo/2/nsubj plans:plan/0/root/VBZ to/4/mark/IN buy/2/xcomp/VB Acme/4/obj",
            "Bo, plan to buy, obj=Acme",
        ),
        (
            "Bo/2/nsubj has:have/0/root/VBZ to/4/mark/IN buy/2/xcomp/VB Acme/4/obj",
            "Bo, modal buy, obj=Acme",
        ),
        ("Bo/4/nsubj may/4/aux/MD not/4/advmod/RB go/0/root/VB", "Bo, not modal go"),
        ("no/2/det/DT dog/3/nsubj bit:bite/0/root/VBD Bo/3/obj", "no dog, not bite, obj=Bo"),
        (
            "Bo/3/nsubj is:be/3/cop/MD proud/0/root/JJ of/5/case/IN Cy/3/obl",
            "Bo, be proud, of=Cy",
        ),
        (
            "Mayor/4/nsubj Ann/1/flat Lee/1/flat won:win/0/root/VBD",
            "Ann Lee, be, obj=Mayor; Ann Lee, win",
        ),
        (
            "Cy/2/nsubj met:meet/0/root/VBD the/4/det/DT boss/2/obj ,/6/punct/, Bo/4/appos",
            "Cy, meet, obj=Bo; Bo, be, obj=the boss",
        ),
        (
            "Cy/2/nsubj made:make/0/root/VBD Bo/2/obj angry/2/xcomp/JJ",
            "Cy, make, xcomp=Bo angry",
        ),
        (
            "talks/2/nsubj took:take/0/root/VBD place/2/obj in/5/case/IN Oslo/2/obl",
            "talks, take place, in=Oslo",
        ),
        (
            "Bo/5/nsubj is:be/5/cop/MD also/5/advmod/RB a/5/det/DT poet/0/root",
            "Bo, be, obj=a poet",
        ),
        (
            "Acme/4/nsubj is:be/4/cop/MD in/4/case/IN Rome/0/root and/6/cc/CC Pisa/4/conj",
            "Acme, be, in=Rome; Acme, be, in=Pisa",
        ),
        ("Cy/2/nsubj loves:love/0/root/VBZ 😍/4/case tea/2/obl", "Cy, love, obj=tea"),
        ("Cy/2/nsubj sent:send/0/root/VBD 🎉/2/obj", "Cy, send"),
    ],
)
def test_structure(text, facts):
    assert "; ".join(map(shown, triples(english(text)))) == facts


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("dogs/0/root/NNS kept/1/acl/VBN inside/2/advmod/RB", "(dogs; are kept; inside)"),
        (
            "Ann/0/root and/3/cc/CC Bo/1/conj ,/6/punct/, a/6/det/DT cook/1/appos",
            "(Bo; is; a cook)",
        ),
        (
            "Bo/3/nsubj:pass was:be/3/aux:pass/MD hit/0/root/VBN and/5/cc/CC died:die/3/conj/VBN",
            "(Bo; was hit) (Bo; died)",
        ),
        (
            "Bo/2/nsubj sang/0/root/VBD and/4/cc/CC drank/2/conj/VBD tea/2/obj",
            "(Bo; sang) (Bo; drank; tea)",
        ),
        (
            "Bo/2/nsubj bought:buy/0/root/VBD and/4/cc/CC sold/2/conj/VBD tea/2/obj",
            "(Bo; bought; tea) (Bo; sold; tea)",
        ),
        (
            "Bo/2/nsubj ate/0/root/VBD rice/2/obj and/6/cc/CC Cy/6/compound soup/3/conj",
            "(Bo; ate; rice)",
        ),
        (
            "Bo/2/nsubj ate/0/root/VBD rice/2/obj and/5/cc/CC Cy/2/conj soup/5/orphan",
            "(Bo; ate; rice)",
        ),
        (
            "Bo/2/nsubj saw/0/root/VBD Rome/2/obj and/5/cc/CC Pisa/3/conj today/2/obl",
            "(Bo; saw; Rome today) (Bo; saw; Pisa today)",
        ),
        (
            "Bo/5/nsubj and/3/cc/CC Cy/1/conj are/5/cop/MD rivals/0/root/NNS",
            "(Bo and Cy; are; rivals)",
        ),
        ("Bo/4/nsubj and/3/cc/CC Cy/1/conj kissed:kiss/0/root/VBD", "(Bo and Cy; kissed)"),
        (
            "rumour/0/root that/4/mark/IN Bo/4/nsubj died/1/acl:relcl/VBD",
            "(Bo; died) [reported: rumour]",
        ),
    ],
)
def test_false_facts_are_avoided(text, found):
    made = english(text)
    before = made.copy()
    assert " ".join(map(str, triples(made))) == found
    assert made == before


def test_a_predicate_keeps_what_a_hyphen_joins_to_it():
    made = english("Bo/4/nsubj co/4/compound -/4/punct/, founded:found/0/root/VBD Acme/4/obj")
    made[1].misc = made[2].misc = "SpaceAfter=No"
    assert triples(made)[0].predicate == "co-found"


def test_a_contraction_is_spelled_once():
    made = sentence("Léa/2/nsubj va/0/root/VERB à/5/case le/5/det parc/2/obl")
    made.multiword_tokens.append(MultiwordToken(3, 4, "au"))
    [triple] = triples(made)
    assert (str(triple), shown(triple)) == ("(Léa; va au; parc)", "Léa, va, à=parc")


@pytest.mark.parametrize(
    ("text", "negated", "modal"),
    [
        ("Piet/2/nsubj komt/0/root/VERB niet/2/advmod", True, False),
        ("Piet/2/nsubj komt/0/root/VERB nu/2/advmod", False, False),
        ("Léa/2/nsubj pouvoir/0/root/VERB venir/2/xcomp/VERB", False, True),
        ("彼/2/nsubj 来/0/root/VERB ない/2/aux", True, False),
        ("彼/2/nsubj 来る/0/root/VERB か/2/mark も/3/fixed しれ/3/fixed ない/3/fixed", False, True),
        ("그는/2/nsubj 오지/0/root/VERB 않았다/2/flat", True, False),
        ("그는/4/nsubj 올/3/acl 수/4/nsubj 없다/0/root/ADJ", True, True),
    ],
)
def test_negation_and_modality_in_other_languages(text, negated, modal):
    [triple] = triples(sentence(text))
    assert (triple.negated, triple.modal) == (negated, modal)


def test_an_entity_is_one_argument_whatever_the_tree():
    made = english(
        "Cy/2/nsubj saw:see/0/root/VBD Fish/2/obj and/5/cc/CC Ale/3/conj of/7/case/IN Hull/2/obl"
    )
    for word in made[2:]:
        word.misc = "NER=I-ORG"
    [triple] = triples(made)
    assert [(a.text, a.type) for a in triple.arguments[1:]] == [("Fish and Ale of Hull", "ORG")]


def test_confidence_falls_with_each_arc_that_a_fact_rests_on():
    def confidence(*probabilities):
        made = english("Bo/2/nsubj ate/0/root/VBD the/4/det/DT rice/2/obj")
        for word, probability in zip(made, probabilities, strict=False):
            word.misc = f"Confidence=1.0000|LabelConfidence={probability}"
        return triples(made)[0].confidence

    assert confidence() is None
    assert confidence(0.5, 0.8, 0.1, 0.25) == 0.2


def test_a_triple_is_still_its_six_fields():
    [triple] = triples(english("Bo/2/nsubj ate/0/root/VBD rice/2/obj"))
    plain = Triple(*dataclasses.astuple(triple))
    assert (plain, hash(plain), plain.arguments) == (triple, hash(triple), ())
    assert pickle.loads(pickle.dumps(triple)).arguments == triple.arguments
    with pytest.raises(InputError, match="has no arguments"):
        to_graph([plain])


def test_the_structure_is_made_only_when_it_is_read(monkeypatch):
    made = []
    original = Facts.of
    monkeypatch.setattr(Facts, "of", lambda *given: made.append(1) or original(*given))
    [triple] = triples(english("Bo/2/nsubj ate:eat/0/root/VBD rice/2/obj"))
    assert (str(triple), triple.confidence, made) == ("(Bo; ate; rice)", None, [])
    assert (triple.predicate, triple.negated, made) == ("eat", False, [1])


def rows_of(made, **options):
    return [
        f"{triple.arguments[0].text} {triple.predicate} {each.role}={each.text}"
        for triple, arguments in further_arguments(triples(made), **options)
        for each in arguments
    ]


@pytest.mark.parametrize(
    ("text", "kept", "left_out"),
    [
        (
            "Bo/2/nsubj made:make/0/root/VBD tea/2/obj in/5/case/IN Oslo/2/obl",
            ["Bo make obj=tea"],
            ["Bo make in=Oslo"],
        ),
        (
            "Bo/2/nsubj sold:sell/0/root/VBD tea/2/obj in/5/case/IN haste/2/obl to/7/case/IN "
            "cooks/2/obl/NNS",
            ["Bo sell obj=tea", "Bo sell to=cooks"],
            ["Bo sell in=haste"],
        ),
        ("she/2/nsubj/PRP sold:sell/0/root/VBD tea/2/obj", ["she sell obj=tea"], []),
        ("she/2/nsubj/PRP sold:sell/0/root/VBD it/2/obj/PRP", [], ["she sell obj=it"]),
        ("you/2/nsubj/PRP need/0/root/VBZ tea/2/obj", [], ["you need obj=tea"]),
        ("we/2/nsubj/PRP left:leave/0/root/VBD Oslo/2/obj", ["we leave obj=Oslo"], []),
        ("who/2/nsubj/PRP left:leave/0/root/VBD Oslo/2/obj", [], ["who leave obj=Oslo"]),
        ("tea/0/root cooks/3/nsubj/NNS sold:sell/1/acl:relcl/VBD", [], ["cooks sell obj=tea"]),
    ],
)
def test_a_row_is_written_if_it_informs_by_itself(text, kept, left_out):
    made = english(text)
    assert rows_of(made) == kept
    assert sorted(rows_of(made, every=True)) == sorted(kept + left_out)


@pytest.mark.parametrize(("probability", "count"), [(0.9, 1), (0.6, 0)])
def test_a_fact_that_is_probably_wrong_has_no_row(probability, count):
    made = english("Bo/2/nsubj sold/0/root/VBD tea/2/obj")
    for word in made:
        word.misc = f"LabelConfidence={probability}"
    assert (len(rows_of(made)), len(rows_of(made, every=True))) == (count, 1)
    made[2].upos = "PROPN"
    assert len(rows_of(made)) == 1


def test_a_quotation_is_followed_through_its_sentences(parser):
    text = 'Bo said: "We won. The judge took money. We left." The judge resigned.'
    for sentences in (
        parser.parse(text),
        depparse.read(io.StringIO("\n".join(map(str, parser.parse(text))))),
    ):
        statuses = [triples(each)[-1].status for each in sentences]
        assert statuses == ["reported", "reported", "reported", "asserted"]


def test_coreferences_name_a_pronoun(parser):
    text = "Mayor Ann Lee spoke. She thanked her staff."
    _, second = parser.parse(text, entities=[Entity(6, 13, "PER")])
    assert triples(second)[0].arguments[0].type == "PRON"
    assert not to_graph(triples(second))
    [triple] = triples(second, coreferences=[[(0, 13), (21, 24), (33, 36)]])
    found = [(each.text, each.type, text[each.start : each.end]) for each in triple.arguments]
    assert found == [("Ann Lee", "PER", "She"), ("her staff", None, "her staff")]
    with pytest.raises(InputError, match=r"cluster 0: the span \(0, 99\) is out of range"):
        triples(second, coreferences=[[(0, 99), (21, 24)]])
    with pytest.raises(InputError, match="does not know its document's text"):
        triples(pickle.loads(pickle.dumps(second)), coreferences=[[(0, 13), (21, 24)]])


def graph_of(parser, *texts, **options):
    documents = parser.parse_many(texts)
    return to_graph((triples(each) for document in documents for each in document), **options)


def test_a_short_name_joins_the_one_that_fits_in_its_document(parser):
    graph = graph_of(
        parser,
        "Merkel visited York. Angela Merkel visited New York.",
        "Merkel praised France.",
        "Ann Lee hired the wife of Tom Lee. Lee sued Acme.",
    )
    assert {("Angela Merkel", "York"), ("Merkel", "France"), ("Lee", "Acme")} < set(graph.edges())
    assert graph.nodes["Angela Merkel"] == {"type": "PROPN", "count": 2}
    assert graph["Merkel"]["France"][0]["doc"] == 1


def test_a_node_has_the_commonest_type_of_its_mentions(parser):
    spans = [[Entity(0, 4, type_)] for type_ in ("PER", "ORG", "ORG", "LOC")]
    documents = parser.parse_many(["Acme sold tea."] * 4, entities=spans)
    assert to_graph(triples(each) for [each] in documents).nodes["Acme"]["type"] == "ORG"


def test_only_stated_facts_make_edges(parser):
    text = "Bo did not buy Acme. Bo may sell Acme. Did Bo found Acme? Bo sold tea and jam in May."
    graph = graph_of(parser, text)
    assert sorted(graph.edges()) == [("Bo", "May"), ("Bo", "jam"), ("Bo", "tea")]
    assert graph_of(parser, text, all_facts=True).number_of_edges("Bo", "Acme") == 3
    networkx.write_graphml(graph, io.BytesIO())


def test_any_tree_gives_arguments_within_its_text():
    source, count = random.Random(1), 0
    labels = (
        "nsubj nsubj nsubj nsubj:outer nsubj:pass obj iobj conj conj cc case obl obl:agent xcomp "
        "ccomp acl:relcl acl advcl advmod cop mark punct appos parataxis aux csubj flat compound "
        "orphan nmod nmod:desc"
    )
    forms = "the which that report where and , say not have by president Bo 🎉 수"
    for _ in range(2500):
        made = with_heads(random_heads(source, source.randint(1, 9)))
        has_tags = source.random() < 0.7
        for word in made:
            word.deprel, word.form = source.choice(labels.split()), source.choice(forms.split())
            tag = source.choice(list(TAGS))
            word.xpos, (word.upos, word.feats) = tag if has_tags else "_", TAGS[tag]
            word.misc = "LabelConfidence=0.9|NER=" + source.choice(["B-PER", "I-PER", *"OOOOOO"])
        found = triples(made)
        to_graph(found, all_facts=True)
        for triple in found:
            count += 1
            assert triple.predicate and triple.arguments[0].role == "nsubj"
            assert 0 < triple.confidence <= 1
            assert all(0 <= a.start < a.end <= len(made.text) for a in triple.arguments)
    assert count > 500


@pytest.mark.parametrize(
    "head_of", [lambda n: n - 1, lambda n: min(n - 1, 1)], ids=["chain", "star"]
)
def test_appositions_take_linear_time(head_of):
    def steps(length):
        made = with_heads([head_of(n) for n in range(1, length + 1)], "appos")
        for word in made:
            word.upos = "NOUN"
        lines = 0

        def count(*_):
            nonlocal lines
            lines += 1
            return count

        tracer = sys.gettrace()
        sys.settrace(count)
        try:
            assert len(triples(made)) == length - 1
        finally:
            sys.settrace(tracer)
        return lines

    assert steps(300) < 5.5 * steps(60)
