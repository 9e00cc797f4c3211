"""The recipe of the bundled English model. docs/english-model.md describes it."""
