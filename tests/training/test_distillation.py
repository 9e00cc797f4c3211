"""What the teacher is given to parse."""

import depparse
from depparse import Sentence
from depparse.training.distillation import teacher_sentences


def test_no_held_out_sentence_is_labelled_in_any_spelling():
    teacher = depparse.load()
    gold = teacher.parse([["Dogs", "bark", "."], ["Cats", "sleep", "."]] * 30)
    text = [["We", "do", "n't", "know", "."], ["They", "know", "."]]

    def labelled(held_out):
        found = teacher_sentences(teacher, gold, text, map(Sentence.from_words, held_out), 0)
        return {" ".join(word.form for word in sentence) for sentence in found}

    assert labelled([]) == {"Dogs sleep .", "Cats bark .", "We do n't know .", "They know ."}
    assert labelled([["dogs", "sleep"], ["We", "don’t", "know!"]]) == {"Cats bark .", "They know ."}
