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
# Words given to the O(n⁵) decoder `lexicalized_cky`, which takes seconds at this length.
MAX_LEXICALIZED_CKY_WORDS = 200
# Characters of one paragraph tokenized at once. A longer one is cut at sure sentence breaks.
MAX_PASSAGE_LENGTH = 50_000
# Gold words times system words in one run of overlapping multiword tokens, when scoring.
MAX_ALIGNMENT_PAIRS = 4_000_000
# Samples in a paired bootstrap test.
MAX_BOOTSTRAP_SAMPLES = 1_000_000
# Levels of brackets in one constituency tree in a file.
MAX_TREE_DEPTH = 100_000
# Phrases, tagged words and bare words in one constituency tree in a file.
MAX_TREE_NODES = 1_000_000
# Words that a latent grammar parses at once; a longer sentence is parsed in pieces.
MAX_LATENT_WORDS = 200
# Split-merge cycles of a latent grammar. Each one makes its rules up to eight times as large.
MAX_LATENT_CYCLES = 6
# Latent grammars in one product.
MAX_LATENT_PRODUCT = 32
