"""The recipe of the bundled English grammar. docs/english-grammar.md describes it."""
