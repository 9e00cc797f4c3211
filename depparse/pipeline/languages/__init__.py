"""Which language a document is in: `detection`, `checking` it against a model, `choosing` one."""
