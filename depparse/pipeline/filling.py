"""The last step: from what was predicted and decoded to the words of a sentence."""

from depparse.formats.comments import without_analysis
from depparse.models.batch import UNTAGGED, Batch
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


def join_split_words(given: Batch, prediction: Prediction, tree: LabelledTree) -> Prediction:
    """Give the parts of a word that was split by mistake ("goeswith") the columns that UD asks for.

    The first part has the whole word's lemma and Typo=Yes, and the others have only the tag X.
    What is `given`, in a batch of this one sentence, stays.
    """
    tags, lemmas = list(prediction.tags), list(prediction.lemmas)
    for row, label in enumerate(tree.deprels[1:]):
        first = int(tree.heads[row + 1]) - 1
        if label != "goeswith" or first < 0:
            continue
        if given.lemmas[first] == "_" and first < row and "_" not in (lemmas[first], lemmas[row]):
            start = "".join(given.forms[first:row])
            lemmas[first] = (start.lower() if lemmas[first].islower() else start) + lemmas[row]
        lemmas[row] = given.lemmas[row]
        if given.tags[first] == UNTAGGED:
            tags[first] = *tags[first][:2], with_feature(tags[first][2], "Typo", "Yes")
        if given.tags[row] == UNTAGGED:
            tags[row] = "X", tags[row][1], "_"
    return prediction._replace(tags=tags, lemmas=lemmas)


def with_feature(feats: str, name: str, value: str) -> str:
    """Return FEATS with one feature set, in UD's order."""
    others = [each for each in feats.split("|") if each.partition("=")[0] not in ("_", name)]
    features = [*others, f"{name}={value}"]
    return "|".join(sorted(features, key=str.lower))
