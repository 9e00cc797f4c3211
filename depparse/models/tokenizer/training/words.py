"""What a treebank and word lists say of single words: the lexicon, and the rules for multiwords."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from os.path import commonprefix

import numpy as np

from depparse.models.tokenizer.characters import fold, shape
from depparse.models.tokenizer.kernels import lexicon
from depparse.models.tokenizer.kernels.codes import LETTER, encode
from depparse.models.tokenizer.kernels.expanding import ENDING_SEED, GO_ON, Rule
from depparse.models.tokenizer.kernels.lexicon import Listed
from depparse.models.tokenizer.kernels.tables import mix, table_of
from depparse.models.tokenizer.training.text import is_side_by_side
from depparse.models.tokenizer.training.treebank import Token
from depparse.support.types import Ints

_FREQUENCY = (lexicon.FREQUENCIES - 1) << lexicon.FREQUENCY_SHIFT
_TAG = (1 << lexicon.KIND_SHIFT) - (1 << lexicon.TAG_SHIFT)
_FEWEST_OPENINGS = 4
_FEWEST_IN_RAW_TEXT = 4  # Rarer words would make a model larger and hardly better.
_LONGEST_ENDING = 12
_FEWEST_FOR_LETTERS = 5  # forms that must show an ending of one or two letters
_RAREST_ENDING = 0.02  # of the forms that have it, the share for which its rule must hold


def hashes(words: Sequence[str], variants: dict[int, int]) -> list[int]:
    """What `digest` gives for each word, a letter of all of them at a time."""
    chars, edges = encode(words, variants)
    starts, lengths = np.array(edges[:-1], np.int64) + 1, np.diff(edges) - 1
    values = np.zeros(len(words), np.int64)
    for place in range(lengths.max(initial=0)):
        going = (lengths > place).nonzero()[0]
        letters = chars[starts[going] + place].astype(np.int64) & LETTER
        values[going] = mix(values[going], letters)  # type: ignore[arg-type]
    found: list[int] = values.tolist()
    return found


def make_lexicon(
    tokens: Sequence[Token],
    raw_text: Iterable[Sequence[str]],
    prefixes: Iterable[str],
    listed: Mapping[str, Listed],
    variants: dict[int, int],
) -> Ints:
    values: defaultdict[int, int] = defaultdict(int)
    for key, (kind, frequency) in zip(hashes([*listed], variants), listed.values(), strict=True):
        if not (0 < kind < lexicon.KINDS and 0 <= frequency < lexicon.FREQUENCIES):
            raise ValueError(f"a listed word has the kind {kind} and the frequency {frequency}")
        value = kind << lexicon.KIND_SHIFT | frequency << lexicon.FREQUENCY_SHIFT
        if value & _FREQUENCY >= values[key] & _FREQUENCY:  # of two spellings, the commoner
            values[key] = value
    tags = _commonest_tags(tokens)
    for key, tag in zip(hashes([*tags], variants), tags.values(), strict=True):
        values[key] = values[key] & ~_TAG | lexicon.SEEN | tag << lexicon.TAG_SHIFT
    cases = truecasing(_sentences(tokens), 2) | truecasing(raw_text, _FEWEST_IN_RAW_TEXT)
    for key, case in zip(hashes([*cases], variants), cases.values(), strict=True):
        values[key] = values[key] & ~lexicon.CASE | case
    titles = sorted({*prefixes, *_prefixes(tokens)})
    for key, title in zip(hashes(titles, variants), titles, strict=True):
        values[lexicon.prefix_key(key, ord(shape(title[0])))] = 1
    return table_of(values)


def _commonest_tags(tokens: Sequence[Token]) -> dict[str, int]:
    """For each word that is seen twice or more."""
    written = Counter(
        pair
        for token in tokens
        for pair in zip(token.words or [token.form], token.tags, strict=False)
    )
    counts: defaultdict[str, Counter[int]] = defaultdict(Counter)
    for (word, tag), count in written.items():
        counts[fold(word)][lexicon.TAGS.index(tag) + 1 if tag in lexicon.TAGS else 0] += count
    return {word: tags.most_common(1)[0][0] for word, tags in counts.items() if tags.total() > 1}


def _sentences(tokens: Sequence[Token]) -> Iterator[list[str]]:
    stops = [number for number, token in enumerate(tokens, 1) if token.last]
    return ([token.form for token in tokens[start:stop]] for start, stop in pairwise([0, *stops]))


def truecasing(sentences: Iterable[Sequence[str]], fewest: int) -> dict[str, int]:
    """How words are written inside a sentence, which tells a name from the start of a sentence."""
    inner: Counter[str] = Counter()
    first: Counter[str] = Counter()
    for forms in sentences:
        first[fold(forms[0])] += 1
        inner.update(forms[1:])
    lower: Counter[str] = Counter()
    seen: Counter[str] = Counter()
    for form, count in inner.items():
        if form[0].isupper() or form[0].islower():
            seen[fold(form)] += count
            lower[fold(form)] += count * form[0].islower()
    cases = {
        word: lexicon.MOSTLY_LOWER if 2 * lower[word] > count else lexicon.MOSTLY_UPPER
        for word, count in seen.items()
        if count >= fewest
    }
    for word, count in first.items():
        if word in cases and count >= max(_FEWEST_OPENINGS, 3 * (seen[word] - lower[word])):
            cases[word] = lexicon.OPENER
    return cases


def _prefixes(tokens: Sequence[Token]) -> list[str]:
    """The abbreviations that mostly stand before a capital, and yet never end a sentence."""
    seen: Counter[str] = Counter()
    before_capital: Counter[str] = Counter()
    final = set()
    for token, following in pairwise(tokens):
        if token.last:
            final.add(token.form)
        elif following.form == ".":
            final.add(token.form + ".")
        elif token.form[-1] == "." and len(token.form) > 2 and token.form[:-1].isalpha():
            seen[token.form] += 1
            before_capital[token.form] += following.form[0].isupper()
    return [
        form for form, n in seen.items() if 2 * before_capital[form] > n > 2 and form not in final
    ]


def reading(token: Token) -> tuple[str, ...]:
    return tuple(map(fold, token.words))


def make_rules(tokens: Sequence[Token], typos: set[str], *, segmented: bool) -> list[Rule]:
    """Rules for the endings of several multiword tokens, and for the remaining ones as wholes.

    Where words are `segmented`, tokens that are their words side by side need no rule.
    """
    readings: defaultdict[str, Counter[tuple[tuple[str, ...], bool]]] = defaultdict(Counter)
    single = {fold(token.form) for token in tokens if not token.words}
    for token in tokens:
        if token.words and " " not in token.form and not (segmented and is_side_by_side(token)):
            readings[fold(token.form)][reading(token), token.apart] += 1
    # One writer's slip, "overtime" for "over time", is no reason to cut everybody's word.
    best = {
        form: counts.most_common(1)[0][0]
        for form, counts in readings.items()
        if counts.total() > 1 or form not in typos
    }
    endings: Counter[Rule] = Counter()
    for form, ((first, *rest), apart) in best.items():
        stem = len(commonprefix([form, first]))  # noqa: RUF071 (these are not paths)
        if 1 < stem < len(form) <= stem + _LONGEST_ENDING:
            endings[Rule(form[stem:], (first[stem:], *rest), False, False, apart)] += 1
    have = Counter(form[-k:] for form in single for k in range(1, len(form))[:_LONGEST_ENDING])
    rules: dict[str, Rule] = {}
    for rule, count in endings.most_common():
        # "Gotta" and "outta" are no reason to look for a "ta" in every name.
        fewest = _FEWEST_FOR_LETTERS if rule.written.isalpha() and len(rule.written) < 3 else 2
        if count >= max(fewest, _RAREST_ENDING * have[rule.written]):
            rules.setdefault(rule.written, rule)
    wholes = []
    for form, (words, apart) in sorted(best.items()):
        fitting = (rules[form[k:]] for k in range(1, len(form)) if form[k:] in rules)
        if not any(gives(rule, form) == words for rule in fitting):
            wholes.append(Rule(form, words, True, form not in single, apart))
    return [*sorted(rules.values()), *wholes]


def gives(rule: Rule, folded: str) -> tuple[str, ...]:
    return folded[: len(folded) - len(rule.written)] + rule.words[0], *rule.words[1:]


def rule_table(rules: Sequence[Rule], variants: dict[int, int]) -> Ints:
    values: dict[int, int] = {}
    keys = hashes([rule.written for rule in rules], variants)
    for number, (rule, key) in enumerate(zip(rules, keys, strict=True), 1):
        if not rule.whole:
            key = ENDING_SEED
            for char in encode([rule.written], variants)[0][-2:0:-1].tolist():
                key = mix(key, char & LETTER)
                values.setdefault(key, GO_ON)
        values[key] = 2 * number + rule.sure
    return table_of(values)
