"""Clauses. Noun phrases and negations take scope in word order, with the predicate innermost."""

from collections.abc import Callable, Sequence
from functools import partial

from depparse.semantics.discourse import Scope, key, relation
from depparse.semantics.predicates import OBJECT, SUBJECT, Argument, Context, Predicates
from depparse.sentence import Word
from depparse.word_lists import english
from depparse.word_lists.english import Force


class Clauses(Predicates):
    """The rules for coordination, conditions and scope."""

    def utterance(self, head: Word, scope: Scope) -> None:
        """Build a main clause or a fragment."""
        self.use(*(w for w in self.children(head, "cc") if key(w) in ("and", "but")))
        if self.is_clause(head) or head.upos in ("ADJ", "ADV"):
            self.clause(head, scope, Context())
        elif head.upos not in ("PUNCT", "INTJ"):
            self.noun_phrase(head, scope, lambda *_: None)

    def clause(self, head: Word, scope: Scope, context: Context) -> None:
        with self.phrase():
            # A conjunct with no subject of its own shares that of the one before.
            groups = {head.id: [head]}
            group = groups[head.id]
            for word in self.children(head, "conj"):
                if self.subject(word):
                    group = groups[word.id] = [word]
                elif self.is_clause(word) or not self.is_verb(group[0]):
                    group.append(word)
            opening = [w for w in self._conditions(head) if w.id < head.id]
            for condition in opening:
                scope = self._suppose(condition, scope, context.subject)
            self.coordinate(
                [group[0] for group in groups.values()],
                scope,
                lambda first, inner: self._group(groups[first.id], inner, context, opening),
            )

    def _group(self, heads: list[Word], scope: Scope, context: Context, done: list[Word]) -> None:
        """Predicates of one subject. What they share takes scope over their coordination."""
        first, others = heads[0], heads[1:]
        shared = [word for word in self._scope_takers(first) if word not in done]
        if others:
            shared = [word for word in shared if self._is_shared(word, heads)]
        arguments = []
        if context.subject and not self.subject(first):
            arguments.append(Argument(SUBJECT, first, context.subject))
        elif "Mood=Imp" in first.feats and not self.subject(first):
            self.note(first, "a command, read as a statement")
            arguments.append(Argument(SUBJECT, first, self.constant("you", first)))

        def each(found: list[Argument], head: Word, inner: Scope) -> None:
            own = [w for w in self._scope_takers(head) if w not in shared and w not in done]
            self._scoped(own, head, partial(self.predicate, head, first, context), found, inner)

        def rest(found: list[Argument], inner: Scope) -> None:
            negated = any(map(self.is_negation, shared))
            self.coordinate(heads, inner, partial(each, found), negated=negated)

        self._scoped(shared, first, rest, arguments, scope)

    def _is_shared(self, word: Word, heads: list[Word]) -> bool:
        first, others = heads[0], heads[1:]
        if not self.is_negation(word):
            before = word.id < first.id and relation(word) != "advcl"
            return before or word is self.subject(first) or word.id > others[-1].id
        # "Does not sing or dance", but not "does not sing but dances".
        joiner = self.conjunction(heads, 1)
        name = key(joiner) if joiner else "and"
        for other in others:
            if self.children(other, "aux", "cop") or any(
                map(self.is_negation, self.children(other))
            ):
                return False
        finite = any("VerbForm=Fin" in other.feats for other in others)
        return name in ("or", "nor") or (name == "and" and not finite)

    def _scope_takers(self, head: Word) -> list[Word]:
        """The dependents that open boxes or bring referents, the widest in scope first."""
        subject, conditions = self.subject(head), self._conditions(head)
        helpers = [head, *self.children(head, "aux", "cop")]
        words = [w for helper in helpers for w in self.children(helper) if self.is_negation(w)]
        words += [w for w in self.children(head, "obj", "iobj", "obl") if self.is_argument(w)]
        words += [subject] if subject else []
        # A condition covers its whole clause. Only "every" can stand outside it and mean the same,
        # and there a pronoun in the condition can reach it.
        force = subject and self.determiner(subject)
        place = subject.id + 0.5 if subject and force and force[0] is Force.EVERY else 0
        return sorted(words + conditions, key=lambda w: place if w in conditions else w.id)

    def _scoped(
        self,
        words: Sequence[Word],
        head: Word,
        rest: Callable[[list[Argument], Scope], None],
        found: list[Argument],
        scope: Scope,
    ) -> None:
        """Build `words`, each in the scope of those before it, and then the `rest`."""
        if not words:
            rest(found, scope)
            return
        word, go_on = words[0], partial(self._scoped, words[1:], head, rest)
        subject = next((each.referent for each in found if each.function == SUBJECT), None)
        kind = relation(word)
        with self.phrase():
            if kind == "advmod":
                go_on(found, self.negate(word, scope))
            elif kind == "advcl":
                go_on(found, self._suppose(word, scope, subject))
            elif kind == "csubj":
                referent = self.proposition(word, scope, Context())
                go_on([*found, Argument(SUBJECT, word, referent)], scope)
            elif word.deprel == "nsubj" and key(word) == "it" and self._is_weather(head):
                self.use(word)
                go_on(found, scope)
            else:

                def take(conjunct: Word, referent: str, inner: Scope) -> None:
                    function = {"nsubj": SUBJECT, "obj": OBJECT}.get(kind, kind)
                    name = self.preposition(conjunct) or self.preposition(word)
                    go_on([*found, Argument(function, conjunct, referent, name)], inner)

                self.neighbours = [*filter(None, [subject]), *(each.referent for each in found)]
                self.noun_phrase(word, scope, take)

    def _is_weather(self, head: Word) -> bool:
        """Also "it started to rain"."""
        verbs = [head, *self.children(head, "xcomp")]
        return any(key(v) in english.WEATHER and not self.children(v, "obj") for v in verbs)

    def _conditions(self, head: Word) -> list[Word]:
        return [word for word in self.children(head, "advcl") if self.is_condition(word)]

    def _suppose(self, condition: Word, scope: Scope, subject: str | None) -> Scope:
        """Build the "if" half of an implication, and return the other."""
        markers = self.markers(condition)
        for marker in markers:
            self.use(marker, *self.children(marker, "fixed"))
        supposed, consequence = scope.imply(markers[0])
        if self.marker(condition) == "unless":
            supposed = supposed.negate(markers[0])
        self.clause(condition, supposed, Context(subject))
        main = self.sentence[(condition.head or 1) - 1]
        self.use(*(word for word in self.children(main, "advmod") if key(word) == "then"))
        return consequence
