"""Attachments that a parser gets wrong in ways that Universal Dependencies rules out, or nearly."""

from collections import defaultdict

from depparse.semantics import vocabulary
from depparse.semantics.discourse import key, relation
from depparse.sentence import Sentence, Word

_PAIRS = {"either": "or", "neither": "nor", "both": "and"}


def repaired(sentence: Sentence) -> Sentence:
    """Return a copy of a tree with those attachments mended."""
    tree = _Tree(sentence.copy())
    for word in tree.sentence:
        tree.mend_tag(word)
    for word in tree.sentence:
        if word.upos == "VERB":
            tree.mend_subject(word)
            tree.mend_agent(word)
        if word.deprel == "ccomp":
            tree.mend_condition(word)
        elif word.deprel == "conj":
            tree.mend_conjunct(word)
    for word in tree.sentence:
        if key(word) in _PAIRS:
            tree.mend_pair(word)
    return tree.sentence


class _Tree:
    def __init__(self, sentence: Sentence) -> None:
        self.sentence = sentence
        self._children: dict[int | None, list[Word]] = defaultdict(list)
        for word in sentence:
            self._children[word.head].append(word)

    def _under(self, head: Word, *relations: str) -> list[Word]:
        return [w for w in self._children[head.id] if {w.deprel, relation(w)} & {*relations}]

    def _move(self, word: Word, head: Word, deprel: str) -> None:
        self._children[word.head].remove(word)
        self._children[head.id].append(word)
        word.head, word.deprel = head.id, deprel

    def _has_by(self, noun: Word) -> bool:
        return any(word.form.lower() == "by" for word in self._under(noun, "case"))

    def mend_tag(self, word: Word) -> None:
        """Make a verb of "It is raining", and of a participle that was taken for an adjective."""
        weather = vocabulary.WEATHER_FORMS.get(word.form.lower())
        if weather and [*map(key, self._under(word, "nsubj", "expl"))] == ["it"]:
            word.lemma, word.upos = weather, "VERB"
        if word.upos != "ADJ" or not word.form.endswith(("ed", "en")):
            return
        has_agent = any(map(self._has_by, self._under(word, "obl")))
        for copula in self._under(word, "cop"):
            if has_agent or key(word) != word.form.lower():
                word.upos, word.xpos, copula.deprel = "VERB", "VBN", "aux:pass"

    def mend_subject(self, verb: Word) -> None:
        subjects = self._under(verb, "nsubj")
        # In "the man who Mary loves", only one of the two is the subject.
        if len(subjects) == 2 and key(subjects[0]) in vocabulary.RELATIVES:
            subjects.pop(0).deprel = "iobj" if self._under(verb, "obj") else "obj"
        if not subjects and verb.deprel == "acl:relcl" and not self._under(verb, "csubj", "expl"):
            for word in self._under(verb, "obj", "mark")[:1]:
                if key(word) in ("who", "that", "which") and word.id < verb.id:
                    word.deprel = "nsubj:pass" if self._under(verb, "aux:pass") else "nsubj"
        for subject in subjects:
            # A verb has no determiner, and the "or" before a clause is not its subject's.
            for word in self._under(verb, "det"):
                if word.id < subject.id and not self._under(subject, "det"):
                    self._move(word, subject, word.deprel)
            # "No boy in the garden sings"
            between = [w for w in self._children[verb.id] if subject.id < w.id < verb.id]
            if subject.upos == "NOUN" and all(word.upos != "PUNCT" for word in between):
                for word in between[:1]:
                    if word.deprel == "obl" and self._under(word, "case"):
                        self._move(word, subject, "nmod")
            for word in self._under(subject, "cc"):
                if word.deprel == "cc" and verb.deprel == "conj" and not self._under(verb, "cc"):
                    self._move(word, verb, "cc")

    def mend_condition(self, clause: Word) -> None:
        """Only after a verb such as "ask" does "if" mean "whether"."""
        head, markers = self.sentence.parent(clause), [*map(key, self._under(clause, "mark"))]
        if (
            head is not None
            and key(head) not in vocabulary.ASKING
            and markers in (["if"], ["unless"])
        ):
            clause.deprel = "advcl"

    def mend_conjunct(self, clause: Word) -> None:
        """A whole clause is joined to the one before, and not to its object."""
        head = self.sentence.parent(clause)
        if head is not None and head.deprel == "obj" and self._under(clause, "nsubj"):
            verb = self.sentence.parent(head)
            if verb is not None and not self._under(head, "nsubj", "cop", "acl"):
                self._move(clause, verb, "conj")

    def mend_agent(self, verb: Word) -> None:
        """In "Mary was given a book by John", John is the giver and not the author."""
        obliques = self._under(verb, "obl")
        if self._under(verb, "aux:pass") and not any(map(self._has_by, obliques)):
            named = [w for w in obliques if w.id > verb.id and self._is_recipient(w, verb)]
            for noun in (*self._under(verb, "obj"), *named):
                for word in filter(self._has_by, self._under(noun, "nmod")):
                    self._move(word, verb, "obl:agent")

    def _is_recipient(self, noun: Word, verb: Word) -> bool:
        given = key(verb) in vocabulary.TRANSFERS and "to" in map(key, self._under(noun, "case"))
        return given or noun.upos in ("PROPN", "PRON")

    def mend_pair(self, opener: Word) -> None:
        """Hang "either" on the first of the conjuncts that "or" joins, wherever that is."""
        head = self.sentence.parent(opener)
        if self._children[opener.id] or (key(opener) == "both" and relation(opener) != "cc"):
            return
        for _ in range(2):
            if head is None:
                return
            joiners = [w for each in self._under(head, "conj") for w in self._under(each, "cc")]
            if opener.id < head.id and _PAIRS[key(opener)] in map(key, joiners):
                self._move(opener, head, "cc:preconj")
                return
            # In "Neither dog barks nor bites" it is a determiner, which a name cannot have.
            if relation(opener) == "det" and head.upos == "NOUN":
                return
            head = self.sentence.parent(head)
