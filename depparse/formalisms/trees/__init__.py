"""Grammars whose pieces are trees: tree substitution and tree adjoining grammars."""
