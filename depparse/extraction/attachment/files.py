"""Attachment decisions from a file of any kind."""

from depparse.errors import InputError
from depparse.extraction.attachment.treebank import find_attachments
from depparse.extraction.sources import sniff
from depparse.formats.attachments import Quadruple, parse_tuples
from depparse.formats.conll import parse_lines
from depparse.formats.files import Source, source_name, split_lines
from depparse.tree import scan


def read_attachments(
    source: Source, *, labelled: bool = True, encoding: str | None = None
) -> tuple[list[Quadruple], list[str]]:
    """Return the tuples and labels of a file of tuples, a CoNLL file or bracketed trees.

    With ``labelled=False``, a file of tuples may lack labels, and the second list is then empty.
    """
    name = source_name(source)
    kind, pieces = sniff(source, encoding)
    lines = split_lines(pieces, name)
    if kind == "conllu":
        tuples, labels = find_attachments(parse_lines(lines, name))
    elif kind == "brackets":
        tuples, labels = [], []
        for line, tree in scan(lines, name):
            try:
                found = find_attachments([tree])
            except InputError as error:
                raise type(error)(error.cause, name, line) from None
            tuples += found[0]
            labels += found[1]
    else:
        rows = list(parse_tuples(lines, name, labelled=labelled))
        tuples, labels = [words for words, _ in rows], [label for _, label in rows if label]
    if not tuples:
        raise InputError("found no (verb, noun, preposition, noun) tuples", name)
    return tuples, labels
