"""Learning a tokenizer. The kernels that scan also log their features, so the two cannot differ."""
