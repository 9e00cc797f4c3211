"""What the model remembers of a constituent, and the choices that each step makes.

Training and parsing take the same steps through `unary` and `attach`: one counts the events, and
the other multiplies their probabilities.
"""

from __future__ import annotations

from typing import NamedTuple

from depparse.constituency.treebank.lexicalized.derivation import BASE_NP, LEFT, RIGHT, phrase_of

STOP = START = ""


class Item(NamedTuple):
    """A constituent, finished or growing. Two that are equal behave alike in any larger one."""

    label: str
    tag: str  # of the head word
    word: str
    has_verb: bool
    side: str = ""  # on which it is growing; the fields below matter only while it does
    head: str = ""  # the head child's label
    previous: str = START  # the last modifier's label on this side: none means adjacency
    past_verb: bool = False  # whether a verb stands between the head and this side's edge


class Context(NamedTuple):
    """All that the next modifier depends on."""

    side: str
    label: str
    head: str
    previous: str
    distance: str
    tag: str
    word: str


class Head(NamedTuple):
    """The event that a phrase with this head word has a head child labelled `head`."""

    label: str
    tag: str
    word: str
    head: str


class Modifier(NamedTuple):
    """The event that a phrase takes a modifier with this label and head word, or stops."""

    context: Context
    label: str
    tag: str = ""
    word: str = ""


def leaf(tag: str, word: str) -> Item:
    """Return a tagged word."""
    return Item(tag, tag, word, tag.startswith(("VB", "MD")))


def unary(symbol: str, child: Item) -> tuple[Item, Head | Modifier]:
    """Take the step from `child` to the node labelled `symbol`: start a phrase, or stop a side."""
    label, tag, word, has_verb, side, head, _, _ = child
    if not side:
        parent = phrase_of(symbol)
        started = Item(parent, tag, word, has_verb, RIGHT, label)
        return started, Head(parent, tag, word.lower(), label)
    stop = Modifier(context(child), STOP)
    if side == RIGHT:
        return Item(label, tag, word, has_verb, LEFT, head), stop
    return Item(label, tag, word, has_verb), stop


def attach(phrase: Item, modifier: Item) -> Item:
    """Return a growing phrase once it has taken a finished constituent."""
    label, tag, word, has_verb, side, head, _, past_verb = phrase
    verb = modifier.has_verb and label != BASE_NP
    return Item(label, tag, word, has_verb or verb, side, head, modifier.label, past_verb or verb)


def context(phrase: Item) -> Context:
    """Return what a growing phrase's next modifier depends on."""
    label, tag, word, _, side, head, previous, past_verb = phrase
    return Context(side, label, head, previous, "verb" if past_verb else "", tag, word.lower())


def sentence(top: Item) -> Modifier:
    """Return the first event of all: the sentence's head word."""
    return Modifier(Context("", "", "", START, "", "", ""), top.label, top.tag, top.word)
