"""Lemmas from outside a model: a language's dictionary, and the user's own lexicon."""
