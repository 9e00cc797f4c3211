"""The stated limits. Each sits well above real use; docs/limits.md lists them for users."""

# Characters in one line of any line-based file. Running text has no such limit.
MAX_LINE_LENGTH = 10_000_000
# Lines, comments included, in one sentence of a CoNLL file.
MAX_SENTENCE_LINES = 100_000
# Words in one sentence given to a dependency parser or its training.
MAX_SENTENCE_WORDS = 2_000
# Bytes in a model archive once unpacked.
MAX_MODEL_BYTES = 2_000_000_000
# Bytes in one JSON member of a model archive, which grows many times over when it is read.
MAX_MODEL_JSON_BYTES = 100_000_000
