"""NLTK's feature and CCG parsers, and a form of meanings in which variables have no names."""

import random
import re
from collections import Counter, defaultdict
from contextlib import suppress
from functools import cache
from itertools import islice, product

from nltk.ccg import chart, lexicon
from nltk.featstruct import TYPE, FeatStruct, FeatStructReader
from nltk.grammar import FeatStructNonterminal, FeatureGrammar
from nltk.parse.featurechart import FeatureChartParser
from nltk.sem import logic
from nltk.sem.drt import DrtExpression, DrtParser

from depparse import formalisms


def nameless(term, bound=(), free=None):
    """Spell an NLTK term with numbers for bound variables, and for those like z1 or @x."""
    free = {} if free is None else free
    if isinstance(term, DrtExpression):
        term = term.fol()
    if isinstance(term, logic.VariableBinderExpression):
        return f"{type(term).__name__}({nameless(term.term, (term.variable, *bound), free)})"
    if isinstance(term, logic.AbstractVariableExpression):
        if term.variable in bound:
            return str(bound.index(term.variable))
        name = term.variable.name
        made_up = re.fullmatch(r"[@?]\w+|[a-z]\d*", name)
        return free.setdefault(name, f"free{len(free)}") if made_up else name
    parts = term.visit(lambda part: nameless(part, bound, free), list)
    return f"{type(term).__name__}({','.join(parts)})"


class _Untyped(logic.LogicParser):
    """NLTK builds terms that its own reader refuses, such as a formula with an argument."""

    def make_VariableExpression(self, name):
        made = super().make_VariableExpression(name)
        is_constant = isinstance(made, logic.ConstantExpression)
        return made if is_constant else logic.FunctionVariableExpression(made.variable)

    def attempt_ApplicationExpression(self, expression, context):
        if not (self.has_priority(logic.APP, context) and self.inRange(0) and self.token(0) == "("):
            return expression
        applied = super().attempt_ApplicationExpression(_HEAD, context)
        return _headed(applied, expression)


def _headed(applied, head):
    if applied is _HEAD:
        return head
    return logic.ApplicationExpression(_headed(applied.function, head), applied.argument)


_HEAD = logic.Expression.fromstring("the_head")
read_term = _Untyped().parse


def feature_parser(text):
    terms = DrtParser() if "DRS" in text else None
    return FeatureChartParser(FeatureGrammar.fromstring(text, logic_parser=terms))


def _value(value, free):
    if isinstance(value, logic.Expression):
        return nameless(value, (), free)
    if isinstance(value, FeatStruct):
        names = sorted(value, key=str) if isinstance(value, dict) else range(len(value))
        return tuple((str(name), _value(value[name], free)) for name in names)
    if isinstance(value, frozenset):
        return tuple(sorted(_value(member, dict(free)) for member in value))
    if isinstance(value, tuple):
        return tuple(_value(member, free) for member in value)
    return "?" if isinstance(value, logic.Variable) else value


def their_reading(tree, top=True):
    """Return an NLTK parse with all its features. Boxes are compared once they are whole."""
    if isinstance(tree, str):
        return tree
    features = {str(name): value for name, value in tree.label().items()}
    meaning = features.pop("SEM", features.pop("sem", None))
    if isinstance(meaning, DrtExpression) and not top:
        meaning = None
    if isinstance(meaning, tuple):  # of strings, which our text does not quote
        meaning = f"({', '.join(map(str, meaning))})"
    below = (their_reading(child, False) for child in tree)
    return _value(FeatStruct(features), {}), _value(meaning, {}), *below


def our_reading(tree, peer):
    """Read our labels and meanings back with NLTK, by the kind of value that `peer` has there."""
    if isinstance(tree, str):
        return tree
    label = FeatStructReader(fdict_class=FeatStructNonterminal).fromstring(tree.label)
    label = dict(label.items())
    label.pop("sem", None)
    if tree.meaning is not None:
        label["SEM"] = peer(tree.meaning)
    return _Node(label, [our_reading(child, peer) for child in tree])


class _Node(list):
    def __init__(self, label, children):
        super().__init__(children)
        self.label = lambda: label


def meaning_reader(text):
    """Return the NLTK reader for the meanings of the grammar with this text."""
    if "DRS" in text:
        return DrtParser().parse
    if "CORE" in text:
        return FeatStruct
    if not re.search("=\\s*<", text):
        return lambda meaning: logic.Variable("?") if re.fullmatch(r"\?\w+", meaning) else meaning
    return read_term


@cache
def _fitting(grammar, symbol):
    rules = [rule for rule in grammar.productions() if rule.lhs()[TYPE] == symbol[TYPE]]
    return [rule for rule in rules if rule.lhs().unify(symbol) is not None]


def generate(grammar, rng: random.Random, longest=9):
    """Return words that the rules derive if agreement is ignored, or None if that runs long."""
    words, stack = [], [grammar.start()]
    for _ in range(8 * longest):
        if not stack:
            return words if len(words) <= longest else None
        symbol = stack.pop()
        if isinstance(symbol, str):
            words.append(symbol)
            continue
        fitting = _fitting(grammar, symbol)
        if not fitting:
            return None
        stack += reversed(rng.choice(fitting).rhs())
    return None


def ccg_meanings(text, words, rules=chart.DefaultRuleSet):
    """Return the distinct meanings of NLTK's derivations."""
    parser = chart.CCGChartParser(lexicon.fromstring(text, True), rules)
    return {nameless(tree.label()[0].semantics()) for tree in parser.parse(words)}


def with_meanings(text):
    """Give each entry of a lexicon a constant of its own, applied to all its arguments."""
    plain = lexicon.fromstring(text)
    lines, seen = [], {}
    for number, line in enumerate(text.splitlines()):
        line = line.partition("#")[0].partition("{")[0]
        if "=>" in line:
            word = line.split()[0]
            seen[word] = seen.get(word, -1) + 1
            category, arguments = plain.categories(word)[seen[word]].categ(), []
            while category.is_function():
                arguments.append(f"P{len(arguments)}")
                category = category.res()
            if "var" in line:  # NLTK composes only what is written as a lambda
                arguments += ["P7", "P8", "P9"]
            term = f"\\{' '.join(arguments)}.w{number}w({','.join(arguments)})"
            line += f" {{{term if arguments else f'w{number}w'}}}"
        lines.append(line)
    return "\n".join(lines)


def ccg_sentences(text, rng: random.Random, longest=7, kept=12):
    """Return strings that NLTK's rules make a sentence of, if an atom once raised stays so."""
    known = lexicon.fromstring(text)
    phrases = [defaultdict(list) for _ in range(longest + 1)]  # by length, then by category
    for word in sorted({line.split()[0] for line in text.splitlines() if "=>" in line}):
        for token in known.categories(word):
            phrases[1][token.categ()].append((word,))
    for length in range(2, longest + 1):
        for split in range(1, length):
            lefts, rights = phrases[split], phrases[length - split]
            for left, right in product(list(lefts), list(rights)):
                for rule, category in _results(left, right):
                    first, second = rng.choice(lefts[left]), rng.choice(rights[right])
                    made = {">T": first, "<T": second}.get(rule, first + second)
                    found = phrases[len(made)][category]
                    if len(found) < kept or (category == known.start() and rule[-1] != "T"):
                        found.append(made)
    return sorted({words for found in phrases for words in found.get(known.start(), ())})


@cache
def _results(left, right):
    results = []
    for rule in (rule._combinator for rule in chart.DefaultRuleSet):
        with suppress(AttributeError):  # NLTK's substitution fails on a variable
            if str(rule).endswith("T") or rule.can_combine(left, right):
                results += [(str(rule), c) for c in rule.combine(left, right)]
    return [(rule, category) for rule, category in results if str(category).count("(") < 4]


def compare_feature_grammar(text, samples):
    """Yield (words, our readings, NLTK's) for generated sentences, near misses and shuffles."""
    ours, theirs, rng = formalisms.FeatureGrammar(text), feature_parser(text), random.Random(0)
    made = (generate(theirs.grammar(), rng) for _ in range(max(150, 20 * samples)))
    made = sorted({tuple(words) for words in made if words})
    rng.shuffle(made)
    accepted = list(islice(filter(ours.recognize, made), samples))
    shuffled = [tuple(rng.sample(words, len(words))) for words in accepted[::2]]
    for words in dict.fromkeys(accepted + made[:samples] + shuffled):
        found = [our_reading(tree, meaning_reader(text)) for tree, _ in ours.parses(words)]
        assert ours.count(words) == len(found)
        yield words, *(Counter(map(their_reading, each)) for each in (found, theirs.parse(words)))


def compare_lexicon(text, samples, longest, sentences=()):
    """Yield (words, our meanings, NLTK's). Where a lexicon has no meanings, it is given some.

    Those are compared under ``%rules nltk``, and the file as it stands must accept the same words.
    """
    rng = random.Random(0)
    made = ccg_sentences(with_meanings(text), rng, longest)
    made = [*map(str.split, sentences), *map(list, rng.sample(made, min(len(made), samples)))]
    has_meanings = all("{" in line for line in text.splitlines() if "=>" in line)
    theirs = text if has_meanings else with_meanings(text)
    plain = formalisms.CategorialGrammar(text)
    ours = plain if has_meanings else formalisms.CategorialGrammar(f"%rules nltk\n{theirs}")
    for words in made + [rng.sample(words, len(words)) for words in made]:
        found = [nameless(read_term(tree.meaning)) for tree, _ in ours.parses(words)]
        assert (ours.count(words), plain.recognize(words)) == (len(found), bool(found))
        yield words, found, ccg_meanings(theirs, words)
