"""Choose each phrase's head by a table of rules, and count the labels that the table lacks."""

from collections import Counter
from collections.abc import Sequence

from depparse.errors import warn
from depparse.heads.categories import PENN_LABELS, penn_category
from depparse.heads.labels import BARE_WORD, Phrase
from depparse.heads.rules import HeadRules
from depparse.word_lists.tagsets import PENN_TAGS

# The phrase that a kind of word heads. Small grammars write N -> N N, with no name for it.
_PHRASE_OF_TAG = {"NN": "NX", "VB": "VP", "JJ": "ADJP", "RB": "ADVP", "IN": "PP"}
# The tag of a phrase's head word, which is the start of every other such tag.
_TAG_OF_PHRASE = {
    "NP": "NN", "NX": "NN", "VP": "VB", "S": "VB", "ADJP": "JJ", "ADVP": "RB", "PP": "IN",
    "SBAR": "IN",
}  # fmt: skip
# A table that names more Penn tags than this was written for them. Other tagsets share a few.
_SHARED_TAGS = 10
_MOST_NAMED = 20


class HeadChooser:
    """Applies a table of rules to the phrases of any number of trees."""

    def __init__(self, rules: HeadRules) -> None:
        self.rules = rules
        self.is_penn = len(rules._labels & PENN_TAGS) > _SHARED_TAGS
        #: How often each label that no rule knows stood where a head had to be chosen.
        self.unknown: Counter[str] = Counter()

    def category(self, written: str) -> str:
        """Return the category that the rules and the dependency labels go by."""
        return penn_category(written) if self.is_penn else written.upper()

    def choose(self, written: str, category: str, children: list[Phrase]) -> int:
        """Return the index of a phrase's head. `children` get the categories that context shows."""
        if len(children) == 1:
            return 0
        if self.is_penn:
            category = _PHRASE_OF_TAG.get(category, category)
            children[:] = _in_context(category, children)
        parent = self._for_rules(written, category)
        labels = [self._for_rules(child.written, child.category) for child in children]
        if self.is_penn:
            labels = _as_in_textbooks(parent, labels, children)
        self._count_unknown(written, parent, labels, children)
        return self.rules.head(parent, labels)

    def is_punctuation(self, written: str) -> bool:
        """Whether the table lists a label as punctuation."""
        return self.rules._spelling(written) in self.rules.punctuation

    def _knows(self, label: str) -> bool:
        return self.rules._spelling(label) in self.rules._labels

    def _finds_nothing(self, parent: str, labels: list[str]) -> bool:
        """Whether a parent's rules all look for labels, and find none of these."""
        steps = self.rules.steps.get(parent, ())
        return bool(steps) and all(step.labels and step.labels.isdisjoint(labels) for step in steps)

    def _for_rules(self, written: str, category: str) -> str:
        """A table's own rule for a label comes before any other reading of that label."""
        is_own = self._knows(written) and written.upper() not in PENN_LABELS
        return self.rules._spelling(written if is_own or not self.is_penn else category)

    def _count_unknown(
        self, written: str, parent: str, labels: list[str], children: list[Phrase]
    ) -> None:
        rules = self.rules
        choices = [
            (label, child.written)
            for label, child in zip(labels, children, strict=True)
            if label not in rules.punctuation
        ]
        if len(choices) < 2:
            return
        if parent not in rules.steps:
            self.unknown[written or "(no label)"] += 1
        # A table for another tagset need not name the labels that are never heads.
        if self.is_penn or self._finds_nothing(parent, labels):
            for label, name in choices:
                is_known = self._knows(label) or (self.is_penn and label in PENN_LABELS)
                if not is_known and name != BARE_WORD:
                    self.unknown[name] += 1

    def warn(self) -> None:
        """Warn of the labels that no rule knew, if there were any."""
        if not self.unknown:
            return
        commonest = self.unknown.most_common(_MOST_NAMED)
        listed = ", ".join(f"{label[:40]} ({count:,})" for label, count in commonest)
        if len(self.unknown) > _MOST_NAMED:
            listed += f" and {len(self.unknown) - _MOST_NAMED:,} more"
        warn(
            f"no head rule knows these labels, so heads there may be wrong: {listed}; "
            "give rules for them with `convert --rules FILE`, or `load_rules` in Python"
        )


def _in_context(parent: str, children: list[Phrase]) -> list[Phrase]:
    """Find the head word of a phrase that lacks one: a word with no tag, or PRP before an NP."""
    tag = _TAG_OF_PHRASE.get(parent)
    categories = [child.category for child in children]
    if tag is None or any(each.startswith(tag) or each == parent for each in categories):
        return children
    if parent == "PP" and "TO" not in categories and categories[:2] == ["PRP", "NP"]:
        return [children[0]._replace(category=tag, tag=tag), *children[1:]]
    if (parent == "S" and "VP" in categories) or (tag == "NN" and "NX" in categories):
        return children
    bare = [place for place, category in enumerate(categories) if category == BARE_WORD]
    if not bare:
        return children
    head = bare[-1] if tag in ("NN", "JJ", "RB") else bare[0]
    tagged = children[head]._replace(category=tag, tag=tag)
    return [*children[:head], tagged, *children[head + 1 :]]


def _as_in_textbooks(parent: str, labels: list[str], children: Sequence[Phrase]) -> list[str]:
    """Respell the children of two kinds of phrase that small grammars have and treebanks lack."""
    if parent == "S" and not {"VP", "S"} & set(labels):  # a clause with no verb phrase
        return [
            "VP" if label.startswith("VB") and child.written.upper() not in PENN_TAGS else label
            for label, child in zip(labels, children, strict=True)
        ]
    if [parent, *labels] == ["NP"] * 3 and all(child.is_textbook_noun for child in children):
        return ["NX", "NX"]  # a compound. In a treebank this is apposition, with its head first
    return labels
