"""The last step: from what was predicted and decoded to the words of a sentence."""

from depparse.formats.comments import without_analysis
from depparse.models.interface import Prediction
from depparse.pipeline.labelling import LabelledTree
from depparse.sentence import Sentence


def annotate(
    sentence: Sentence, prediction: Prediction, tree: LabelledTree, misc: list[str] | None = None
) -> Sentence:
    """Fill a sentence in place, and return it. `misc` holds items to add to each word's MISC."""
    fill_tags(sentence, prediction)
    fill_tree(sentence, tree)
    if misc:
        for word, items in zip(sentence.words, misc, strict=True):
            word.misc = items if word.misc == "_" else f"{word.misc}|{items}"
    if len(sentence.comments) > 2:  # the id and the text are always there
        sentence.comments = without_analysis(sentence.comments)
    return sentence


def fill_tags(sentence: Sentence, prediction: Prediction) -> None:
    """Set LEMMA, UPOS, XPOS and FEATS."""
    for word, tag, lemma in zip(sentence.words, prediction.tags, prediction.lemmas, strict=True):
        word.upos, word.xpos, word.feats = tag
        word.lemma = lemma


def fill_tree(sentence: Sentence, tree: LabelledTree) -> Sentence:
    """Set HEAD and DEPREL, and return the sentence."""
    heads, deprels = tree.heads.tolist(), tree.deprels
    for position, word in enumerate(sentence.words, 1):
        word.head = heads[position]
        word.deprel = deprels[position]
    return sentence
