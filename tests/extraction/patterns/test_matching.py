import pickle
import random
import unicodedata
from itertools import product

import pytest
from handmade import random_heads, sentence, with_heads

from depparse import InputError, LimitError, Sentence
from depparse.extraction import Pattern
from depparse.extraction.patterns import matching, values

LABELS = ["a", "b", "a:x"]
SYMBOLS = "> < >> << <> >++ >-- <++ <-- $+ $- $++ $-- . - .. -- == 2,3>> 2,2<<"


def random_sentence(source, enhanced=False):
    tree = with_heads(random_heads(source, source.randint(1, 6)))
    for word in tree:
        word.form, word.deprel = source.choice("xy"), source.choice(LABELS)
        arcs = {word.head: word.deprel}
        if enhanced and (other := source.randint(1, len(tree))) != word.id:
            arcs.setdefault(other, source.choice(LABELS))
        word.deps = "|".join(f"{head}:{label}" for head, label in arcs.items())
    return tree


def holds(tree, symbol, label, a, b):
    """The definition of each relation, on the edges in DEPS."""
    edges = [(int(e[0]), w.id, e[2:]) for w in tree for e in w.deps.split("|") if e[0] != "0"]
    if symbol[0] == "$":
        sisters = any(h == g and (d, e) == (a, b) for h, d, _ in edges for g, e, _ in edges)
        return sisters and {"+": b == a + 1, "-": b == a - 1, "++": b > a, "--": b < a}[symbol[1:]]
    if symbol[0] in ".-=":
        return {".": b == a + 1, "-": b == a - 1, "..": b > a, "--": b < a, "==": a == b}[symbol]
    arrow = symbol.strip("0123,+-")
    steps = edges * (">" in arrow) + [(d, h, name) for h, d, name in edges] * ("<" in arrow)
    least, most = (1, len(tree)) if arrow in (">>", "<<") else (1, 1)
    if "," in symbol:
        least, most = int(symbol[0]), int(symbol[2])
    reached, found = {a}, False
    for length in range(1, most + 1):
        last = [(to, name) for start, to, name in steps if start in reached]
        found |= length >= least and any(to == b and label in ("", name) for to, name in last)
        reached = {to for to, _ in last}
    return found and {"++": b > a, "--": b < a}.get(symbol[-2:], True)


def random_pattern(source, depth, may_name=True):
    """A pattern's text, and a function from a tree, a word and the names so far to all bindings."""
    description = source.choice(["{}", "{}", "{word:x}", "!{word:x}", "[{word:y} | {$}]"])
    name = source.choice(["", "", "p", "q", "r"]) if may_name else ""
    parts = [random_condition(source, depth, may_name) for _ in range(source.randint(0, depth))]

    def solve(tree, at, bound):
        word = tree[at - 1]
        is_x = word.form == "x"
        fits = {"{}": True, "{word:x}": is_x, "!{word:x}": not is_x}
        if not fits.get(description, not is_x or not word.head) or bound.get(name, at) != at:
            return []
        found = [{**bound, name: at} if name else bound]
        for _, part in parts:
            found = [more for each in found for more in part(tree, at, each)]
        return found

    text = source.choice([" ", " & "]).join(text for text, _ in parts)
    return f"{description}{name and '='}{name} {text}", solve


def random_condition(source, depth, may_name):
    kind = source.choice(["", "", "", "!", "?", "|"])
    if kind == "|":
        (one, left), (other, right) = (random_condition(source, 1, may_name) for _ in "12")
        return f"[{one} | {other}]", lambda *state: left(*state) + right(*state)
    symbol = source.choice([">", "<", source.choice(SYMBOLS.split())])
    label = source.choice(["", "", *LABELS]) if set(symbol) & set("<>") else ""
    text, node = random_pattern(source, depth - 1, may_name and kind != "!")

    def solve(tree, at, bound):
        others = [w.id for w in tree if holds(tree, symbol, label, at, w.id)]
        found = [more for other in others for more in node(tree, other, bound)]
        return {"": found, "!": [] if found else [bound], "?": found or [bound]}[kind]

    return f"{kind}{symbol}{label} ({text})", solve


@pytest.mark.parametrize("enhanced", [False, True])
def test_against_brute_force(enhanced):
    source, matched = random.Random(1), 0
    for _ in range(600):
        text, solve = random_pattern(source, 2)
        pattern = Pattern(text)
        for tree in (random_sentence(source, enhanced) for _ in range(3)):
            wanted = {(w.id, *sorted(b.items())) for w in tree for b in solve(tree, w.id, {})}
            found = [
                (match.word.id, *sorted((name, w.id) for name, w in match.items() if w))
                for match in pattern.find(tree, enhanced=enhanced)
            ]
            assert sorted(found) == sorted(wanted), f"{text}\n{tree}"
            matched += bool(found)
    assert matched > 500


def test_against_spacy():
    spacy = pytest.importorskip("spacy")
    vocabulary, source = spacy.vocab.Vocab(), random.Random(2)
    symbols = {s: s for s in ("> < >> << . $+ $- $++ $-- >++ >-- <++ <--").split()}  # noqa: SIM905
    symbols |= {"..": ".*", "-": ";", "--": ";*"}
    trees = [random_sentence(source) for _ in range(8)]
    docs = [
        spacy.tokens.Doc(
            vocabulary,
            [word.form for word in tree],
            heads=[(word.head or word.id) - 1 for word in tree],
            deps=[word.deprel if word.head else "ROOT" for word in tree],
        )
        for tree in trees
    ]
    for first, second in source.sample(list(product(symbols, repeat=2)), 100):
        matcher = spacy.matcher.DependencyMatcher(vocabulary)
        steps = [
            {"RIGHT_ID": "a", "RIGHT_ATTRS": {"ORTH": "x"}},
            {"LEFT_ID": "a", "REL_OP": symbols[first], "RIGHT_ID": "b", "RIGHT_ATTRS": {}},
            {"LEFT_ID": "b", "REL_OP": symbols[second], "RIGHT_ID": "c", "RIGHT_ATTRS": {}},
        ]
        matcher.add("rule", [steps])
        pattern = Pattern(f"{{word:x}}=a {first} ({{}}=b {second} {{}}=c)")
        for tree, doc in zip(trees, docs, strict=True):
            found = sorted([word.id - 1 for word in m.values()] for m in pattern.find(tree))
            # For spaCy the root is its own head, and so the sibling of its dependents.
            root, at = tree.root.id - 1, [n for n, s in enumerate((first, second)) if s[0] == "$"]
            wanted = [ids for _, ids in matcher(doc) if all(ids[n] != root for n in at)]
            assert found == sorted(wanted), pattern


@pytest.mark.parametrize(
    ("text", "forms"),
    [
        ("{upos:VERB;lemma:/eat|drink/}", "eat"),
        ("{lemma:/ea/}", ""),
        ("{word:/SHE/i}", "She"),
        ("{pos:NN}", "cake fork"),
        ("{pos:NOUN}", "cake fork"),
        ("{upos:noun}", "cake fork"),
        ("{tag:/VB.*/;upos!:AUX}", "eat"),
        ("{Definite:Ind}", "a"),
        ("{morphofeatures:{Definite:Def;PronType!:Prs}}", "the"),
        ("{misc:{SpaceAfter:No}}", "fork"),
        ("{idx:1}", "She"),
        ("{word:__;upos:NOUN}", "cake fork"),
        ("{word!:__}", ""),
        ("{word:/__/}", ""),
        ("{deps:__}", ""),
        ("{morphofeatures:{Definite:__}}", "the a"),
        ("{Definite!:__;upos:/DET|NOUN/}", "cake fork"),
        ("{morphofeatures:{__:Ind};upos:DET}", "a"),
        ("{misc:{__:__}}", "fork"),
        ("{morphofeatures:{/Def.*/:/D.f/}}", "the"),
        ("{morphofeatures:{/Def.*|Case/!:Def};upos:DET}", "a"),
        ("{} 2>> {upos:DET}", "eat"),
        ("{} 2<< {$}", "the with a"),
        ("{} 1, 1 << {word:cake}", "the"),
        ("{word:.}", "."),
        ("{$}", "eat"),
        ("{} </ob./ {}", "cake fork"),
        ("{} <ob {}", ""),
        ("{} <obj {} | <nsubj {}", "She cake"),
        ("{}=v >obj {} : {}=v >nsubj {word:She}", "eat"),
        ("({upos:NOUN} >det {}) !>case {}", "cake"),
    ],
)
def test_attributes_and_labels(sample, text, forms):
    assert [match.word.form for match in Pattern(text).find(sample[1])] == forms.split()


def test_a_match_names_its_words(sample):
    pattern = pickle.loads(pickle.dumps(Pattern("{$} >nsubj {}=who >obj {} ?>iobj {}=whom")))
    (match,) = pattern.find(sample[1])
    assert dict(match) == {"who": sample[1][0], "whom": None}
    assert [word.form for word in match.words] == ["She", "eat", "cake"]


def test_the_enhanced_graph_is_derived_where_deps_is_unset():
    tree = sentence("Ann/2/nsubj came/0/root and/4/cc left/2/conj")
    pattern = Pattern("{} >nsubj {}")
    assert [len(pattern.find(tree, enhanced=flag)) for flag in (False, True)] == [1, 2]
    tree[0].deps = "9:nsubj"
    with pytest.raises(InputError, match="'9:nsubj' in DEPS"):
        pattern.find(tree, enhanced=True)


def test_two_edges_between_two_words_make_one_match():
    tree = sentence("boy/0/root won/1/acl")
    tree[0].deps, tree[1].deps = "0:root|2:nsubj|2:obj", "1:acl"
    for text in ("{word:won} > {}=a", "{word:won} <> {}=a"):
        assert len(Pattern(text).find(tree, enhanced=True)) == 1


def test_only_relations_in_the_tree_need_a_parse():
    bare = Sentence.from_words(["a", "b"])
    assert Pattern("{word:a} . {}").find(bare)
    with pytest.raises(InputError, match="not parsed"):
        Pattern("{word:z} > {}").find(bare)


def test_only_names_multiply_the_work(monkeypatch):
    monkeypatch.setattr(matching, "MAX_PATTERN_STEPS", 50_000)
    flat = with_heads([0] + [1] * 60)
    assert len(Pattern("{}" + " > {}" * 20).find(flat)) == 1
    assert not Pattern("{}" + " .. ({}" * 10 + " !== {}" + ")" * 10).find(flat)
    with pytest.raises(LimitError, match=r"sentence .* limit of 50,000 steps"):
        Pattern("{} > {}=a > {}=b > {}=c > {}=d > {}=e").find(flat)


def test_a_regular_expression_is_stopped(monkeypatch):
    monkeypatch.setattr(values, "MAX_REGEX_SECONDS", 0.05)
    with pytest.raises(LimitError, match="seconds"):
        Pattern("{word:/(a|aa|a?)+(?<!a)/}").find(sentence("a" * 80 + "/0"))


def test_a_deep_tree():
    chain = with_heads(range(1000))
    assert len(Pattern("{$} >> {}=below").find(chain)) == 999


@pytest.mark.parametrize(
    ("expression", "forms"),
    [
        ("[a-z&&[^aeiou]]+", "by"),
        ("[a-z&&by]+", "by"),
        ("[a-b[x-y]]+", "by ax"),
        ("[^[a-z][$]]", "[ & 😀"),
        ("[[(]", "["),
        ("[&]|[[:digit:]]", "&"),
        (r"\Qa.\E|\Q$", "a. $"),
        (r"\x{1F600}", "😀"),
        (r"(?<twice>o)\k<twice>", "oo"),
        (r"\p{Punct}&?(?<!😀)", "$ [ &"),
        (r"\\Q", ""),
    ],
)
def test_regular_expressions_are_read_as_java_reads_them(expression, forms):
    words = Sentence.from_words(["by", "ax", "a.", "oo", "$", "[", "&", "😀"])
    found = Pattern(f"{{word:/{expression}/}}").find(words)
    assert [match.word.form for match in found] == forms.split()


@pytest.mark.parametrize(("ours", "theirs"), list(product(["NFC", "NFD"], repeat=2)))
def test_an_accent_matches_composed_or_not(ours, theirs):
    tree = with_heads([0, 1])
    tree[1].form, tree[1].deprel, tree[1].misc = (
        unicodedata.normalize(theirs, text) for text in ("café", "obl:à", "Gloss=thé")
    )
    for text in (
        "{word:café}", "{word:/café|thé/}", "{word:/caf[éè]/}", "{word:/CAFÉ/i}", "{word:/caf./}",
        "{misc:{Gloss:thé}}", "{}=déjà <obl:à {}",
    ):  # fmt: skip
        assert [m.word.id for m in Pattern(unicodedata.normalize(ours, text)).find(tree)] == [2]
    assert len(Pattern(r"{word:/.*\p{M}/}").find(tree)) == (theirs == "NFD")
